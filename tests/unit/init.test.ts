import { readFileSync } from 'node:fs';
import path from 'node:path';
import { givenByConfig } from '@extest-ui/cli/out/config/load';
import { init } from '@extest-ui/cli/out/jobs/init';
import { expect } from 'chai';
import { listFiles, makeFolder, manifest } from '../support/files';
import { captureOutput } from '../support/setup';

const contentsOf = (folder: string) =>
  Object.fromEntries(listFiles(folder).map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]));

describe('extest init', () => {
  const output = captureOutput();
  const { env } = process;
  beforeEach(() => (process.env = { ...env, npm_config_user_agent: undefined }));
  afterEach(() => (process.env = env));

  it('keeps the layout of the files that it adds to, and does nothing the second time', () => {
    const text = `\ufeff${JSON.stringify(manifest({ scripts: { compile: 'x' } }), undefined, '\t').replaceAll('\n', '\r\n')}`;
    const project = makeFolder({ 'package.json': text, '.gitignore': 'out\r\nnode_modules' });
    init(project);
    const files = contentsOf(project);
    expect(
      files['package.json'].replace(/,\r\n\t\t"ui-test": "npm run compile && extest setup-and-run .*"/, ''),
    ).to.equal(text);
    expect(files).to.include({
      '.gitignore': 'out\r\nnode_modules\r\n.extest/\r\n',
      '.vscodeignore': '.extest/**\n**/ui-test/**\nextester.config.json\n',
    });
    expect(files['ui-test/first.test.js']).to.contain("require('extest-ui')");
    expect(output.text).to.contain('npm install --save-dev extest-ui');
    init(project);
    expect(contentsOf(project)).to.deep.equal(files);
  });

  it("overwrites no test or script, and adds no .vscodeignore beside the manifest's files", () => {
    const before = {
      'package.json': JSON.stringify(manifest({ files: ['main.js'], scripts: { 'ui-test': 'mine' } })),
      'ui-test/first.test.js': 'mine',
    };
    const project = makeFolder(before);
    init(project);
    expect(contentsOf(project)).to.include(before).and.not.have.property('.vscodeignore');
    expect(output.text).to.contain('npx extest setup-and-run');
  });

  it('imports the package by the name and in the syntax that the project uses, and picks a command that is always there', () => {
    const commands = [
      { command: 'a', title: '%a%' },
      { command: 'b', title: 'B' },
      { command: 'c', title: 'C' },
    ];
    const contributes = { commands, menus: { commandPalette: [{ command: 'b', when: 'false' }] } };
    const devDependencies = { 'vscode-extension-tester': 'npm:extest-ui@^0.1.0' };
    const project = makeFolder({ 'package.json': manifest({ type: 'module', contributes, devDependencies }) });
    init(project);
    expect(contentsOf(project)['ui-test/first.test.js'])
      .to.contain("from 'vscode-extension-tester'")
      .and.contain("title = 'C'");
  });

  it('names the storage folder and turns strict mode on in a config file, for all commands, unless there is one above that it would hide', async () => {
    const project = makeFolder({ 'package.json': manifest() });
    init(project);
    expect(await givenByConfig(path.join(project, 'extester.config.json'), 'run')).to.deep.equal({
      storage: path.join(project, '.extest'),
      strict: true,
    });
    expect(contentsOf(project)['package.json']).not.to.contain('--storage');

    const inner = path.join(makeFolder({ 'extester.config.json': {}, 'inner/package.json': manifest() }), 'inner');
    init(inner);
    expect(contentsOf(inner)).not.to.have.property('extester.config.json');
    expect(contentsOf(inner)['package.json']).to.contain('--storage .extest --strict');
  });

  it("speaks of the project's package manager", () => {
    const built = { scripts: { compile: 'x' } };
    const projects: [string, Record<string, string | object>, string?][] = [
      ['pnpm add --save-dev', { 'a/pnpm-lock.yaml': '' }, 'npm/11.0.0'],
      ['pnpm add --save-dev', { 'pnpm-workspace.yaml': '', 'pnpm-lock.yaml': '' }],
      ['pnpm add --save-dev', {}, 'pnpm/10.0.0 npm/?'],
      ['yarn add --dev', { 'a/package.json': manifest({ ...built, packageManager: 'yarn@4.0.0' }) }],
      ['yarn add --dev', { 'a/yarn.lock': '' }],
      ['bun add --dev', { 'a/bun.lock': '' }],
      ['npm install --save-dev', { 'a/yarn.lock': '', 'a/package-lock.json': '' }, 'npm/11.0.0'],
      ['npm install --save-dev', { 'pnpm-workspace.yaml': '', 'pnpm-lock.yaml': '', 'a/package-lock.json': '' }],
    ];
    for (const [add, files, agent] of projects) {
      const project = path.join(makeFolder({ 'a/package.json': manifest(built), ...files }), 'a');
      const [name] = add.split(' ');
      process.env.npm_config_user_agent = agent;
      init(project);
      expect(output.text).to.match(new RegExp(`Next:\n  ${add} extest-ui\n  ${name} run ui-test\n$`));
      expect(contentsOf(project)['package.json']).to.contain(`"${name} run compile && extest`);
    }
  });

  it("puts the test where it harms neither the project's build nor its unit tests", () => {
    const rootedIn = (rootDir?: string) => ({
      'tsconfig.json': `// Comment\n${JSON.stringify({ compilerOptions: { rootDir } })}`,
    });
    const using = (name: string) => ({
      ...rootedIn('src'),
      'package.json': manifest({ devDependencies: { [name]: '*' } }),
    });
    const projects: [string, Record<string, string | object>][] = [
      ['src/ui-test/first.test.ts', { ...rootedIn(), 'src/main.ts': '' }],
      ['src/ui-test/first.test.ts', { ...rootedIn('./'), 'src/main.ts': '' }],
      ['source/ui-test/first.test.ts', rootedIn('./source/')],
      ['ui-test/first.test.js', { ...rootedIn(), 'src/client/main.ts': '' }],
      ['ui-test/first.test.js', rootedIn('../elsewhere')],
      ['ui-test/first.test.js', using('@types/jest')],
      ['src/ui-test/first.ui.ts', using('vitest')],
    ];
    for (const [test, files] of projects) {
      const project = makeFolder({ 'package.json': manifest(), ...files });
      init(project);
      expect(listFiles(project)).to.include(test);
      expect(contentsOf(project)['package.json']).to.contain(test.replace('first', '**/*'));
    }
  });

  it("warns that tests cannot run under Plug'n'Play", () => {
    init(makeFolder({ 'package.json': manifest(), 'yarn.lock': '', '.pnp.cjs': '' }));
    expect(output.text).to.contain('nodeLinker: node-modules');
  });

  it('knows this package under an alias for a tarball', () => {
    const project = makeFolder({
      'package.json': manifest({ devDependencies: { 'vscode-extension-tester': 'file:../a.tgz' } }),
      'node_modules/vscode-extension-tester/package.json': { name: 'extest-ui' },
    });
    init(project);
    expect(contentsOf(project)['ui-test/first.test.js']).to.contain("require('vscode-extension-tester')");
  });

  it('changes nothing if a file is not UTF-8', () => {
    const project = makeFolder({ 'package.json': manifest(), '.gitignore': Buffer.from('\ufeffout', 'utf16le') });
    expect(() => init(project)).to.throw('is not UTF-8');
    expect(listFiles(project)).to.deep.equal(['.gitignore', 'package.json']);
  });
});
