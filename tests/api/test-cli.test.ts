import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, expectNothingLeft, extest, startExtest } from '../support/cli';
import { manifest, writeFiles, zipOf } from '../support/files';
import { makeProject, readResults } from '../support/project';
import { onStandalone } from '../support/standalone';

describe('a project of @vscode/test-cli', function () {
  this.timeout(240_000);
  const extension = {
    'package.json': manifest({ browser: 'main.js' }),
    'main.js': 'exports.activate = () => {};\nexports.unused = () => {\n  return 1;\n};',
  };
  const outcomes = (project: string) =>
    JSON.parse(readFileSync(path.join(project, 'report/results.json'), 'utf8')).tests.map(
      ({ configuration, titles, state }) => `${configuration} ${titles.join(' ')}: ${state}`,
    );

  it('runs each configuration in its own editor, with one report and one coverage, and then what has failed', async () => {
    const project = makeProject({
      ...extension,
      '.mocharc.json': { require: 'not-for-these-tests' },
      '.vscode-test.mjs': `export default { coverage: { reporter: { lcovonly: { file: 'all.info' } }, output: 'measured', exclude: ['**/t/**'], includeAll: true }, tests: [
        { label: 'plain', files: 't/*.js', mocha: { require: './t/setup.cjs' }, installExtensions: ['third.vsix'], env: { WORD: 'plain', GONE: undefined } },
        { label: 'folder', files: 't/*.js', mocha: { bail: true }, workspaceFolder: 'work', extensionDevelopmentPath: ['.', 'second'], env: { WORD: 'folder' },
          launchArgs: ['--user-data-dir=prepared', '--disable-extension=vscode.git', '--disable-gpu'] },
      ] };`,
      'work/a.txt': '',
      'src/never.js': 'exports.loaded = false;',
      'third.vsix': await zipOf({
        'extension/package.json': JSON.stringify(manifest({ name: 'third' })),
        'extension/main.js': '',
      }),
      'second/package.json': manifest({ name: 'second' }),
      'second/main.js': '',
      'prepared/User/settings.json': { 'editor.tabSize': 7 },
      't/setup.cjs': `exports.mochaGlobalSetup = () => void (globalThis.prepared = true);`,
      't/a.js': `const vscode = require('vscode');
const setting = (key) => vscode.workspace.getConfiguration().get(key);
suite('it', () => {
  test('tells', () => console.log('facts:', JSON.stringify([process.env.WORD, process.env.GONE, process.cwd(), globalThis.prepared,
    vscode.workspace.name, ['second', 'third'].filter((name) => vscode.extensions.getExtension('tests.' + name)).join(), setting('editor.tabSize'), setting('workbench.editor.enablePreview')])));
  test('has a folder', () => require('assert').ok(vscode.workspace.name));
});`,
    });
    const flags = ['--report_dir=report', '--host=web'];
    const run = await extest(['api-tests', '--coverage', ...flags], { cwd: project, env: { GONE: 'there' } });
    expectExit(run, 1);
    expect([...run.stdout.matchAll(/facts: (.*)/g)].map(([, facts]) => JSON.parse(facts))).to.deep.equal([
      ['plain', null, project, true, null, 'third', 4, true],
      ['folder', 'there', project, null, 'work', 'second', 7, true],
    ]);
    expect(run.stderr)
      .to.contain('"launchArgs: --disable-extension=vscode.git" has no effect')
      .and.not.contain('disable-gpu');
    expect(outcomes(project)).to.deep.equal([
      'plain it tells: passed',
      'plain it has a folder: failed',
      'folder it tells: passed',
      'folder it has a folder: passed',
    ]);
    expect(readFileSync(path.join(project, 'measured/all.info'), 'utf8'))
      .to.match(/SF:main\.js[^]*DA:3,0/)
      .and.contain('SF:src/never.js')
      .and.not.contain('a.js');
    expect(existsSync(path.join(project, 'prepared/User/globalStorage'))).to.equal(false);
    expectNothingLeft(run);

    const again = await extest(['api-tests', '--last_failed', '--repeat_each=2', ...flags], { cwd: project });
    expectExit(again, 1);
    expect(outcomes(project)).to.deep.equal(['plain it has a folder: failed', 'plain it has a folder: failed']);
    expect(again.stderr).to.contain('t/a.js:6 [plain] it › has a folder: failed 2 of 2 times');
  });

  it('lists, takes a line and watches, in a web worker', async () => {
    const project = makeProject({
      ...extension,
      '.vscode-test.json': { files: 't/*.ts', workspaceFolder: 'work', env: { A: 'b' } },
      'work/a.txt': '',
      't/a.ts': `import * as vscode from 'vscode';\nsuiteSetup(() => console.log('set up'));\ntest('one', () => console.log('has', vscode.workspace.workspaceFolders?.length));\ntest('two', () => {});`,
    });
    const listed = await extest(['api-tests', '--dry-run', ...onStandalone], { cwd: project });
    expectExit(listed, 0);
    expect(listed.stdout).to.equal('t/a.ts:3 one\nt/a.ts:4 two\n');
    expect(listed.stderr).to.contain('"env" has no effect');

    const run = startExtest(['api-tests', 't/a.ts:3', '-w', '--report_dir=report', ...onStandalone], { cwd: project });
    await run.printed('Watching for changes');
    expect([run.stdout.includes('has 1'), readResults(path.join(project, 'report')).states]).to.deep.equal([
      true,
      { one: 'passed' },
    ]);
    writeFiles(project, { 't/a.ts': `\n\ntest('changed', () => {});` });
    await run.printed(' changed');
    run.child.kill();
    expectNothingLeft(await run.finished);
  });
});
