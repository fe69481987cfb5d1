import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findDifferences } from '@extest-ui/cli/out/migrate/differences';
import { expect } from 'chai';
import { expectError, expectExit, extest, startExtest } from '../support/cli';
import { listFiles, makeFolder, root } from '../support/files';

const { version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const alias = `npm:extest-ui@^${version}`;
const suite = (more = {}) => ({ name: 'suite', devDependencies: { 'vscode-extension-tester': '^8.5.0' }, ...more });
const read = (folder: string, name: string) => readFileSync(path.join(folder, name), 'utf8');
const contentsOf = (folder: string) => Object.fromEntries(listFiles(folder).map((name) => [name, read(folder, name)]));

/** Package managers that note how they were called, and then run `script`. `npm test -- install` uses the real ones. */
function fakeManagers(script = '') {
  const program = `#!/bin/sh\necho "$(basename "$0") $1 in $PWD" >> "$(dirname "$0")/calls"\n${script}`;
  const bin = makeFolder({ npm: program, pnpm: program, yarn: program, calls: '' });
  const env = { PATH: `${bin}${path.delimiter}${process.env.PATH}`, npm_config_user_agent: undefined };
  return { env, calls: () => read(bin, 'calls') };
}

describe('extest migrate', function () {
  this.timeout(60_000);

  it('changes one value of the manifest, installs, lists the differences, and does nothing the second time', async () => {
    const text = `\ufeff${JSON.stringify(suite(), undefined, '\t').replaceAll('\n', '\r\n')}`;
    const deepImport = "// A comment\r\nimport 'vscode-extension-tester/out/browser';";
    const cwd = makeFolder({
      'package.json': text,
      'pnpm-lock.yaml': '',
      '.gitignore': 'lib/\r\n',
      'test/a.ts': Buffer.from(`\ufeff${deepImport}`, 'utf16le'),
      'test/latin.ts': Buffer.from('// é', 'latin1'),
      'lib/a.js': deepImport,
      'node_modules/a/a.js': deepImport,
    });
    const { env, calls } = fakeManagers();
    const before = contentsOf(cwd);
    for (let round = 0; round < 2; round++) {
      const run = await extest(['migrate'], { cwd, env });
      expectExit(run, 0);
      expect(run.stdout).to.match(/^test\/a\.ts:2: There is no "out\/browser" here\..*\n$/);
      expect(run.stderr).to.contain('test/latin.ts was not checked');
      expect(contentsOf(cwd)).to.deep.equal({ ...before, 'package.json': text.replace('^8.5.0', alias) });
      expect(calls()).to.equal(`pnpm install in ${cwd}\n`);
    }
  });

  it("has Yarn keep Selenium's older typings, from the root of a monorepo", async () => {
    const entries = [
      '"@types/selenium-webdriver@^4.1.24":\r\n  version "4.1.25"',
      '"@types/selenium-webdriver@npm:^4.1.24":\n  version: 4.1.25',
    ];
    for (const entry of entries) {
      const top = makeFolder({ 'package.json': { workspaces: ['a'] }, 'yarn.lock': entry, 'a/package.json': suite() });
      const { env, calls } = fakeManagers();
      expectExit(await extest(['migrate'], { cwd: path.join(top, 'a'), env }), 0);
      expect(JSON.parse(read(top, 'package.json')).resolutions).to.deep.equal({
        '@types/selenium-webdriver': '4.1.25',
      });
      expect(calls()).to.equal(`yarn install in ${top}\n`);
    }
  });

  it('leaves one copy, from where the project had it, and declares the inner package where nothing else does', async () => {
    const inner = "import { Workbench } from '@redhat-developer/page-objects';";
    const cwd = makeFolder({
      'package.json': { devDependencies: { 'extest-ui': 'file:vendor/a.tgz', 'vscode-extension-tester': '^8.5.0' } },
      'vendor/a.tgz': '',
      'library/tsconfig.json': {},
      'library/src/a.ts': inner,
      'library/src/b/b.ts': inner,
      'test/tsconfig.json': {},
      'test/a.ts': inner,
      'test/b.ts': "import { VSBrowser } from 'vscode-extension-tester';",
    });
    const before = listFiles(cwd);
    expectExit(await extest(['migrate'], { cwd, ...fakeManagers() }), 0);
    expect(JSON.parse(read(cwd, 'package.json')).devDependencies).to.deep.equal({
      'vscode-extension-tester': 'file:vendor/a.tgz',
    });
    const created = listFiles(cwd).filter((name) => !before.includes(name));
    expect(created).to.deep.equal(['library/src/page-objects.extest.d.ts']);
    expect(read(cwd, created[0])).to.contain("import 'vscode-extension-tester';");
  });

  it('puts the manifest and the lockfile back if the install fails or is interrupted', async () => {
    const cwd = makeFolder({ 'package.json': suite(), 'package-lock.json': 'locked' });
    const before = contentsOf(cwd);
    const spoil = 'echo half > package-lock.json';
    const failed = await extest(['migrate'], {
      cwd,
      ...fakeManagers(`${spoil}; echo 'The engine "node" is incompatible'; exit 1`),
    });
    expectError(failed, /npm install exited with code 1[^]*is incompatible[^]*newer Node\.js[^]*are as they were/);
    expect(contentsOf(cwd)).to.deep.equal(before);

    const run = startExtest(['migrate'], { cwd, ...fakeManagers(`${spoil}; kill -INT $PPID; exec sleep 60`) });
    expectExit(await run.finished, 130);
    expect(contentsOf(cwd)).to.deep.equal(before);
  });

  it('fails if ExTester is still what is installed', async () => {
    const installed = { 'node_modules/vscode-extension-tester/package.json': { name: 'vscode-extension-tester' } };
    const cwd = makeFolder({ 'package.json': suite(), ...installed });
    expectError(await extest(['migrate'], { cwd, ...fakeManagers() }), /is not extest-ui[^]*override/);
  });

  const mistakes: [string, Record<string, string | object>, string[], RegExp][] = [
    ['no manifest', {}, [], /package\.json does not exist/],
    ['a broken manifest', { 'package.json': '{\n"a" 1}' }, [], /package\.json:2: colon expected/],
    ['a manifest in UTF-16', { 'package.json': Buffer.from(JSON.stringify(suite()), 'utf16le') }, [], /not UTF-8/],
    ['no ExTester', { 'package.json': {} }, [], /does not depend on vscode-extension-tester/],
    ['a missing tarball', { 'package.json': suite() }, ['a.tgz'], /"a\.tgz" is not a version, a URL or a file/],
    ['two sources', { 'package.json': suite() }, ['1.0.0', '2.0.0'], /takes one source/],
  ];
  for (const [mistake, files, args, message] of mistakes) {
    it(`changes nothing, given ${mistake}`, async () => {
      const cwd = makeFolder(files);
      const { env, calls } = fakeManagers();
      const before = contentsOf(cwd);
      expectError(await extest(['migrate', ...args], { cwd, env }), message);
      expect([contentsOf(cwd), calls()]).to.deep.equal([before, '']);
    });
  }
});

describe('what is known to differ from ExTester', () => {
  const header =
    "import { ExTester } from 'vscode-extension-tester'; import { CodeUtil } from 'vscode-extension-tester/out/util/codeUtil';\n";
  const find = (name: string, text: string) => findDifferences([{ name, text }], new Set(['got']));

  const inCode = {
    "require('vscode-extension-tester/out/suite/runner')": 'no "out/suite/runner"',
    "import '@redhat-developer/page-objects/out/components/WebviewMixin'": 'WebviewMixin" here',
    "import { getLocatorsPath } from '@redhat-developer/locators'": 'AbstractElement.locators',
    "import { type RunOptions,\n getDefaultSettings as a } from 'vscode-extension-tester/out/util/codeUtil'":
      'export getDefaultSettings.',
    "import * as fs from 'fs-extra'": 'fs-extra only came along',
    'code.getCodeFolder()': 'installVSCode()',
    'CodeUtil.prototype.open = () => {}': 'Nothing here calls CodeUtil',
    '(editor as any).moveCursorToLine(1)': '"moveCursorToLine" is a private',
    "browser['storagePath']": '"storagePath" is a private',
    'VSBrowser.instance._driver': '"_driver" is a private',
    'tester.code = new Mine()': '"code" is a private',
    'Mine.locators.Workbench.noSuchKey': 'no locator Workbench.noSuchKey',
    'Mine.locators.CustomTreeItem.constructor': 'no locator CustomTreeItem.constructor',
    "tester.downloadCode('1.90.2')": '1.90.2 is too old',
    "const vscodeVersion = '1.99'": '1.99 is too old',
    "execSync('xsel -b')": 'clipboard',
    "initPageObjects('1.137.0')": 'driver of your own',
  };
  for (const [code, message] of Object.entries(inCode)) {
    it(`includes ${code.replace('\n', '')}`, () => {
      const found = find('a.ts', header + code);
      expect(found.map(({ line }) => line)).to.deep.equal([2]);
      expect(found[0].message).to.contain(message);
    });
  }

  it('includes old versions and patches outside the code', () => {
    const files = {
      'package.json': String.raw`"test": "extest setup-and-run out/*.js -c \"1.85.1\""`,
      'extester.config.json': '"vscodeVersion": "1.85.1"',
      '.github/workflows/ci.yml': 'CODE_VERSION: 1.85.1',
      'test.sh': 'node node_modules/vscode-extension-tester/out/cli.js get-vscode --code_version=1.85.1',
    };
    for (const [name, text] of Object.entries(files))
      expect(
        find(name, text)
          .map(({ message }) => message)
          .join(),
        name,
      ).to.match(/^VS Code 1\.85\.1 is too old/);
    expect(find('patches/@redhat-developer+page-objects+1.3.0.patch', '')).to.have.length(1);
    expect(find('patches/mocha+10.0.0.patch', '')).to.deep.equal([]);
  });

  it("leaves out what works, comments, and the extension's own code", () => {
    const fine = `${header}
      import got from 'got';
      // import 'vscode-extension-tester/out/browser';
      require.resolve('vscode-extension-tester/out/cli.js');
      tester.downloadCode('1.112.0');
      Mine.locators.Workbench.constructor, Mine.locators.Mine.button;
      (error as any).code, error['code'], error.code.startsWith('E');`;
    expect(find('a.ts', fine)).to.deep.equal([]);
    expect(find('extension.ts', "import 'fs-extra'; import 'clipboardy';")).to.deep.equal([]);
  });
});
