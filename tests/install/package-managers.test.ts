import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { listFiles, makeFolder, root, writeFiles } from '../support/files';

// These use the npm registry. No editor is started.
describe("a suite that has locked ExTester 8.5 and Selenium's typings of its time", function () {
  this.timeout(900_000);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_prefix|user_agent)$/.test(name),
  );
  const tools = makeFolder();
  const packed = makeFolder();
  const typings = '@types/selenium-webdriver';
  const cli = path.join(root, 'out', 'cli.js');
  const tarball = () => path.join(packed, listFiles(packed)[0]);

  function run(cwd: string, env: object, command: string, ...args: string[]) {
    const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, encoding: 'utf8' } as const;
    const { status, stdout, stderr } = spawnSync(command, args, options);
    expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).to.equal(0);
    return stdout.trim();
  }

  before(() => run(root, {}, 'npm', 'pack', '--pack-destination', packed));

  const viaMigrate = () => [process.execPath, cli, 'migrate', tarball()];
  const viaAlias = () => ['npm', 'install', '--save-dev', `vscode-extension-tester@file:${tarball()}`];
  const cases = [
    { title: "npm's own command", manager: 'npm', switchOver: viaAlias, isDeclared: false },
    { title: 'npm', manager: 'npm', switchOver: viaMigrate, isDeclared: true },
    { title: 'pnpm', manager: 'pnpm', from: 'pnpm@10', switchOver: viaMigrate, isDeclared: false },
    { title: 'Yarn 1', manager: 'yarn', from: 'yarn@1', switchOver: viaMigrate, isDeclared: false },
    { title: 'Yarn 4', manager: 'yarn', from: '@yarnpkg/cli-dist@4', switchOver: viaMigrate, isDeclared: true },
  ];
  for (const { title, manager, from, switchOver, isDeclared } of cases) {
    it(`compiles after the switch with ${title}, ${isDeclared ? 'declaring' : 'not declaring'} the typings`, () => {
      const prefix = path.join(tools, title);
      if (from) run(tools, {}, 'npm', 'install', '--prefix', prefix, from);
      const env = {
        PATH: `${path.join(prefix, 'node_modules', '.bin')}${path.delimiter}${process.env.PATH}`,
        YARN_NPM_REGISTRY_SERVER: run(tools, {}, 'npm', 'config', 'get', 'registry'),
        YARN_NODE_LINKER: 'node-modules',
        YARN_ENABLE_TELEMETRY: '0',
        YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
        // ExTester's dependencies download programs in their scripts, and some want a newer Node.js.
        YARN_ENABLE_SCRIPTS: 'false',
        npm_config_ignore_scripts: 'true',
        ...(from === 'yarn@1' && { YARN_IGNORE_SCRIPTS: 'true', YARN_IGNORE_ENGINES: 'true' }),
        npm_config_frozen_lockfile: manager === 'pnpm' ? 'false' : undefined,
      };
      const project = makeFolder({
        'tsconfig.json': {
          compilerOptions: { strict: true, noEmit: true, module: 'commonjs', target: 'es2020', lib: ['es2020'] },
        },
        'a.ts': `import { Workbench } from '@redhat-developer/page-objects';
          import { VSBrowser, WebElement } from 'vscode-extension-tester';
          import { CodeUtil } from 'vscode-extension-tester/out/util/codeUtil';
          export const idOf = (element: WebElement): Promise<string> => element.getAttribute('id');
          export const classes = [Workbench, VSBrowser, CodeUtil];`,
      });
      const install = (declared: object, more = {}) => {
        const own = {
          'vscode-extension-tester': '8.5.0',
          'typescript': '~4.9.5',
          '@types/node': '16',
          '@types/mocha': '9',
        };
        writeFiles(project, { 'package.json': { name: 'suite', devDependencies: { ...own, ...declared }, ...more } });
        run(project, env, manager, 'install');
      };
      const old = { [typings]: '4.1.25' };
      install(old, manager === 'yarn' ? { resolutions: old } : {});
      install(isDeclared ? old : {});
      // The others go on with the version that the first install has locked.
      if (title === 'Yarn 4') run(project, env, 'yarn', 'set', 'resolution', `${typings}@npm:^4.1.24`, 'npm:4.1.25');

      const [command, ...args] = switchOver();
      run(project, env, command, ...args);
      const installed = path.join(project, 'node_modules', 'vscode-extension-tester');
      expect(JSON.parse(readFileSync(path.join(installed, 'package.json'), 'utf8')).name).to.equal('extest-ui');
      run(project, env, process.execPath, 'node_modules/typescript/bin/tsc');
      expect(run(project, env, path.join(project, 'node_modules', '.bin', 'extest'), '--help')).to.contain('migrate');
    });
  }
});
