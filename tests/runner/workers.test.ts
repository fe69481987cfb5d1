import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import {
  expectExit,
  expectNothingLeft,
  extest,
  importExtest,
  loopbackOnly,
  type Run,
  startExtest,
} from '../support/cli';
import { extensionFiles, listFiles, manifest } from '../support/files';
import { eventually } from '../support/processes';
import { makeProject, readResults } from '../support/project';

const source = `import { commands } from 'vscode';
import { pick } from './pick';
export function activate(): void {
  commands.registerCommand('demo.pick', pick);
}`;

const pick = `export function pick(which: string): string {
  if (which === 'before') {
    return 'before the reload';
  }
  if (which === 'after') {
    return 'after the reload';
  }
  if (which === 'other') {
    return 'in the other worker';
  }
  return 'never';
}`;

/** Neither of the first two files ends before both have begun, so they have to be in different workers. */
const prelude = `${importExtest} const fs = require('node:fs');
const note = (name, value = '') => fs.writeFileSync('seen/' + name, JSON.stringify(value));
const meet = (own, other) => { note(own); return extest.waitFor(() => fs.existsSync('seen/' + other), 120000); };
const observe = async (name) => note(name, { storage: process.env.TEST_RESOURCES, ...await browser.evaluate((vscode) => ({
  server: process.ppid, folder: vscode.workspace.workspaceFolders[0].uri.fsPath, size: vscode.workspace.getConfiguration('editor').inspect('fontSize').globalValue,
  tabs: vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).length })), picker: await new extest.InputBox().isDisplayed().catch(() => false) });
const makeMess = async () => {
  await browser.openResources('fixture/note.txt');
  const editor = new extest.TextEditor();
  await editor.setText('changed');
  await editor.save();
  assert.equal(fs.readFileSync(browser.resolveResource('fixture/note.txt'), 'utf8'), 'changed');
  await editor.setText('dirty');
  await browser.setSetting('editor.fontSize', 30);
  await new extest.Workbench().openCommandPrompt();
};`;

const files = {
  'test/a.js': `${prelude} describe('a', () => {
    it('meets b', () => meet('a began', 'b began'));
    it('reloads', async () => {
      await browser.runCommand('demo.pick', 'before');
      await browser.runCommand('workbench.action.reloadWindow');
      await browser.runCommand('demo.pick', 'after');
      await observe('a'); await makeMess();
    });
  });`,
  'test/b.js': `${prelude} describe('b', () => {
    it('meets a', () => meet('b began', 'a began'));
    it('picks', async () => { await browser.runCommand('demo.pick', 'other'); await observe('b'); await makeMess(); });
    describe('inner', () => { it('differs', () => assert.deepStrictEqual([1], [2])); it('is pending'); });
  });`,
  'test/c.js': `${prelude} describe('c', () => { it('observes', () => observe('c')); });`,
  'test/d.js': `${prelude} describe('d', () => {
    it('observes', () => observe('d'));
    it('kills its worker', () => new Promise(() => setImmediate(() => process.kill(process.pid, 'SIGKILL'))));
  });`,
};

const hooks = `import { appendFileSync } from 'node:fs';
const log = (what: string) => appendFileSync('seen/hooks', what + '\\n');
export const mochaGlobalSetup = function (this: any) { log((this.word = 'setup')); };
export const mochaGlobalTeardown = function (this: any) { log('after ' + this.word); };
export const mochaHooks = { beforeAll: () => log('root') };`;

describe('a run with two workers', function () {
  this.timeout(300_000);
  let run: Run, cwd: string, results;
  const seen = (name: string) => JSON.parse(readFileSync(path.join(cwd, 'seen', name), 'utf8'));

  before(async () => {
    const mocha = { require: 'hooks.ts', timeout: 200_000 };
    const project = {
      'src/main.ts': source,
      'src/pick.ts': pick,
      'hooks.ts': hooks,
      'seen/.keep': '',
      'fixture/note.txt': 'as it was',
    };
    const c8 = { 'reporter': ['lcovonly'], 'include': ['src/**'], 'check-coverage': true, 'lines': 100 };
    cwd = makeProject(
      { ...project, ...files, 'package.json': manifest({ main: 'dist/main.js', mocha }), '.c8rc.json': c8 },
      { mocha: 'mocha-10' },
    );
    const build = { entryPoints: ['src/main.ts'], outdir: 'dist', bundle: true, sourcemap: true, external: ['vscode'] };
    buildSync({ ...build, absWorkingDir: cwd, platform: 'node' });
    const flags = [
      '--workers=2',
      '--isolate=reset',
      '--copy_workspace',
      '-C',
      '-s',
      'store',
      loopbackOnly,
      '-r',
      'fixture',
    ];
    run = await extest(['setup-and-run', 'test/*.js', ...flags], { cwd });
    expectExit(run, 1);
    results = readResults(path.join(cwd, 'store', 'report'));
  });

  it('gives each an editor, a profile and a copy of the workspace of its own', () => {
    const [a, b] = ['a', 'b'].map(seen);
    for (const key of ['server', 'storage', 'folder']) expect(a[key], key).not.to.equal(b[key]);
    expect([a.storage, b.storage].map((folder) => path.relative(cwd, folder)).sort()).to.deep.equal([
      'store/workers/1',
      'store/workers/2',
    ]);
    expect(path.basename(a.folder)).to.equal('fixture');
    expect([
      listFiles(path.join(cwd, 'fixture')),
      readFileSync(path.join(cwd, 'fixture/note.txt'), 'utf8'),
    ]).to.deep.equal([['note.txt'], 'as it was']);
  });

  it('resets the editor between two files', () => {
    for (const { server, size, tabs, picker } of ['c', 'd'].map(seen)) {
      expect(server).to.be.oneOf([seen('a').server, seen('b').server]);
      expect([size, tabs, picker]).to.deep.equal([undefined, 0, false]);
    }
  });

  it('has one report, with each file in one piece, diffs and evidence', () => {
    expect(run.stdout).to.match(/\n {2}b\n.*meets a.*\n.*picks.*\n {4}inner\n.*\d\) differs\n.*- is pending\n/);
    expect(run.stdout)
      .to.match(/6 passing.*\s+1 pending\s+2 failing/)
      .and.match(/- {2}1\s+\+ {2}2/);
    expect(results.failureOf('b inner differs')).to.include.keys('screenshot', 'diff');
    expect(readdirSync(path.join(cwd, 'store', 'screenshots'))).to.deep.equal(['b inner differs.png']);
  });

  it('fails the test whose worker dies, with the cause', () => {
    expect(results.failureOf('d kills its worker').message).to.match(
      /Worker \d was ended by SIGKILL in the middle of .*d\.js/,
    );
  });

  it('runs global fixtures once, and root hooks for each file', () => {
    expect(readFileSync(path.join(cwd, 'seen/hooks'), 'utf8')).to.equal(`setup\n${'root\n'.repeat(4)}after setup\n`);
  });

  it("maps the bundle's coverage to its TypeScript, across a reload and both workers, by c8's config", () => {
    const lcov = readFileSync(path.join(cwd, 'coverage', 'lcov.info'), 'utf8');
    const record = lcov.split('end_of_record').find((part) => part.includes('SF:src/pick.ts'))!;
    expect(
      [3, 6, 9, 11].map((line) => new RegExp(`^DA:${line},[1-9]`, 'm').test(record)),
      lcov,
    ).to.deep.equal([true, true, true, false]);
    expect(run.stderr).to.match(/Coverage for lines .* does not meet/);
  });

  it('leaves no process and no temporary folder', () => expectNothingLeft(run));
});

describe('workers that are interrupted', function () {
  this.timeout(300_000);
  const hangs = (name: string) => `it('hangs', () => new Promise(() => { console.log('${name} hangs'); }));`;

  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    it(`leave nothing after ${signal}, even one that is stuck in a loop`, async () => {
      const stuck = `it('spins', () => { require('node:fs').writeSync(1, 'b hangs\\n'); for (;;); });`;
      const cwd = makeProject({ ...extensionFiles(), 'a.js': hangs('a'), 'b.js': stuck });
      const run = startExtest(
        ['setup-and-run', 'a.js', 'b.js', '--workers=2', '--timeout=0', '--from_source', '-s', 'store', loopbackOnly],
        { cwd },
      );
      for (const name of ['a', 'b']) await run.printed(`${name} hangs`);
      run.child.kill(signal);
      await run.finished;
      if (signal === 'SIGINT') expectExit(run, 130);
      await (signal === 'SIGINT' ? expectNothingLeft(run) : eventually(() => expectNothingLeft(run)));
      expect(readResults(path.join(cwd, 'store', 'report')).unfinished).to.match(/interrupted|killed/);
    });
  }
});
