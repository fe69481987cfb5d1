import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest, importExtest, loopbackOnly, type Run } from '../support/cli';
import { manifest } from '../support/files';
import { makeProject, readResults } from '../support/project';

const commands = [
  ['demo.saveAll', 'Ledger', 'Store All'],
  ['demo.saveSome', 'Ledger', 'Store Some'],
  ['demo.reload', 'Ledger', 'Recount'],
  ['demo.otherReload', 'Diary', 'Recount'],
].map(([command, category, title]) => ({ command, category, title }));

const extension = {
  'package.json': manifest({
    contributes: { commands, configuration: { properties: { 'demo.size': { type: 'number', maximum: 9 } } } },
  }),
  'main.js': `const vscode = require('vscode');
exports.activate = () => {
  for (const { command } of require('./package.json').contributes.commands) vscode.commands.registerCommand(command, () => {});
  vscode.commands.registerCommand('demo.pick', (items) => void vscode.window.showQuickPick(items));
  vscode.commands.registerCommand('demo.pickNever', () => void vscode.window.showQuickPick(new Promise(() => {})));
  vscode.commands.registerCommand('demo.say', (text) => void vscode.window.showInformationMessage(text));
  vscode.commands.registerCommand('demo.form', () => {
    vscode.window.createWebviewPanel('form', 'Form', 1, { enableScripts: true }).webview.html =
      '<button disabled><span>Send</span></button> <button id="free">Free</button>';
  });
};`,
};

const helpers = `${importExtest}
const pick = async (items) => (await browser.runCommand('demo.pick', items), extest.InputBox.create());
const open = async (name) => (await browser.openResources('ledger/' + name), new extest.EditorView().openEditor(name.split('/').pop()));
const view = async (name) => (await new extest.ActivityBar().getViewControl(name)).openView();
const tree = async () => (await view('Explorer')).getContent().getSection('ledger');
const form = async (work) => (await browser.runCommand('demo.form'), new extest.WebView().within(work));
const repository = async () => { const scm = await view('Source Control'); await extest.waitFor(() => scm.getProvider(), 30000); return scm; };
const run = (title) => new extest.Workbench().executeCommand(title);
const search = async (section) => { const item = await section.findItem('absent'); return item; };
module.exports = { ...extest, assert, browser, pick, open, view, tree, form, repository, run, search, workbench: new extest.Workbench() };`;

/** Each test is one line, with what it is told. */
const doubtful: Record<string, [code: string, problem: string]> = {
  'part of a title': [`await run('Ledger: Store')`, '"Ledger: Store" fits 2 things: "Ledger: Store '],
  'a title in two categories': [`await run('Recount')`, '"Recount" fits 2 things'],
  'an id that the palette lacks': [`await run('workbench.action.closeQuickOpen')`, 'The palette has no command'],
  'part of a pick': [`await (await pick(['red fox', 'red hen'])).selectQuickPick('red')`, '"red fox", "red hen"'],
  'duplicate picks': [
    `await (await pick([{ label: 'a', description: 'one' }, { label: 'a', description: 'two' }])).selectQuickPick('a')`,
    '"a · one", "a · two"',
  ],
  'a list that never loads': [
    `await browser.runCommand('demo.pickNever'); assert.equal(await (await InputBox.create()).findQuickPick('a'), undefined)`,
    'was still loading',
  ],
  'no checkboxes': [`await (await pick(['a'])).toggleAllQuickPicks(true)`, 'no checkboxes'],
  'part of a notification': [
    `for (const text of ['Sent one', 'Sent two']) await browser.runCommand('demo.say', text); await workbench.waitForNotification('Sent')`,
    '"Sent" fits 2 things',
  ],
  'a notification once more': [
    `await browser.runCommand('demo.say', 'Done'); await workbench.waitForNotification('Done'); await view('Search'); await workbench.waitForNotification('Done')`,
    'has not been raised again',
  ],
  'a disabled button': [
    `await form(async () => (await new WebView().findWebElement(By.css('span'))).click())`,
    'is disabled',
  ],
  'a disabled element': [
    `await form(() => browser.driver.findElement(By.css('button')).click())`,
    '"Send" is disabled',
  ],
  'an occurrence too many': [
    `await (await open('a.txt')).selectText('one', 3)`,
    'no occurrence 3 of "one": it occurs 2',
  ],
  'a closed editor': [
    `const editor = await open('a.txt'); await open('b.txt'); await new EditorView().closeEditor('a.txt'); await editor.getText()`,
    'The editor "a.txt" is no longer open',
  ],
  'duplicate tabs': [`await open('a.txt'); await open('deep/a.txt')`, '"a.txt" fits 2 things'],
  'a leaf': [`await (await (await tree()).findItem('b.txt')).expand()`, 'cannot be expanded'],
  'another repository': [`await (await repository()).getProvider('diary')`, 'No repository is known as "diary"'],
  'a refused value': [
    `await (await (await workbench.openSettings()).findSettingByID('demo.size')).setValue('10')`,
    'has refused the value',
  ],
  'a helper in waitFor': [
    `const files = await tree(); await waitFor(() => search(files), 2000)`,
    'waitFor cannot tell',
  ],
  'a call not awaited': [`new ModalDialog().pushButton('OK')`, 'nobody awaited has failed: No dialog'],
  'a wait not awaited': [`workbench.waitForNotification('never', 1500)`, 'nobody awaited has failed: No notification'],
};

const sound: Record<string, string> = {
  'whole and unique labels': `await run('Diary: Recount'); await run('Store Al'); await (await pick(['red', 'red hen'])).selectQuickPick('red')`,
  'an enabled button': `await form(() => browser.driver.findElement(By.id('free')).click())`,
  'the last occurrence': `await (await open('a.txt')).selectText('one', 2)`,
  'the repository': `for (const name of ['ledger', 'Git', undefined]) assert.ok(await (await repository()).getProvider(name))`,
  'a failure that is awaited late': `const failed = new ModalDialog().getMessage(); await open('a.txt'); await assert.rejects(failed)`,
  'a call that needs no await': `run('Diary: Recount')`,
};

function testFile(tests: [title: string, code: string][]) {
  const names =
    'assert, browser, By, EditorView, form, InputBox, ModalDialog, open, pick, repository, run, search, tree, view';
  const lines = tests.map(([title, code]) => `it('${title}', async () => { ${code}; });`);
  return `const { ${names}, waitFor, WebView, workbench } = require('./helpers'); beforeEach(() => browser.reset());\n${lines.join('\n')}`;
}

const files = {
  ...extension,
  'helpers.js': helpers,
  'sound.js': testFile(Object.entries(sound)),
  'doubtful.js': testFile(Object.entries(doubtful).map(([title, [code]]) => [title, code])),
  'ledger/a.txt': 'one and one',
  'ledger/b.txt': 'two',
  'ledger/deep/a.txt': 'three',
};

async function runSuite(more: object, ...args: string[]) {
  const cwd = makeProject({ ...files, ...more });
  execFileSync('git', ['init', '--quiet', path.join(cwd, 'ledger')]);
  const flags = ['--from_source', '--timeout=60s', '-s', 'store', '-r', 'ledger', loopbackOnly];
  const run = await extest(['setup-and-run', ...args, ...flags], { cwd });
  const report = (name: string) => readFileSync(path.join(cwd, 'store', 'report', name), 'utf8');
  return { run, report, results: readResults(path.join(cwd, 'store', 'report')) };
}

describe('leniencies', function () {
  this.timeout(400_000);
  const placeOf = (title: string) => `doubtful.js:${Object.keys(doubtful).indexOf(title) + 2}`;

  describe('in a usual run', () => {
    let run: Run, results, report;
    before(async () => ({ run, results, report } = await runSuite({}, 'sound.js', 'doubtful.js')));

    it('fail no test', () => expectExit(run, 0));

    for (const [title, [, problem]] of Object.entries(doubtful)) {
      it(`lists ${title}, with the line of the test`, () => {
        const lines = run.stderr.split('\n').filter((line) => line.includes(`(${title})`));
        expect(lines, run.stderr).to.have.length(1);
        expect(lines[0])
          .to.contain(`  ${placeOf(title)} `)
          .and.contain(problem);
      });
    }

    it('lists nothing else, and has the list in each form of the report', () => {
      expect(results.leniencies.map(({ test }) => test)).to.have.members(Object.keys(doubtful));
      for (const name of ['index.html', 'junit.xml'])
        expect(report(name)).to.contain(placeOf('a leaf')).and.contain('cannot be expanded');
    });
  });

  describe('in strict mode', () => {
    let run: Run, results;
    const config = { 'extester.config.json': { run: { strict: true } } };
    before(async () => ({ run, results } = await runSuite(config, 'sound.js', 'doubtful.js')));

    for (const [title, [, problem]] of Object.entries(doubtful)) {
      it(`fails the test with ${title}`, () => {
        expect(results.states[title], run.stdout).to.equal('failed');
        expect(results.failureOf(title).message).to.contain(problem).and.contain('strict mode');
      });
    }

    it('passes the sound tests', () => {
      expectExit(run, 1);
      const passed = Object.keys(results.states).filter((title) => results.states[title] === 'passed');
      expect(passed, run.stdout).to.deep.equal(Object.keys(sound));
    });
  });

  it('fail a strict run even from its last hook, in a worker', async () => {
    const late = `${importExtest} it('passes', () => {});\nafter(() => void new extest.ModalDialog().close());`;
    const { run, results } = await runSuite({ 'late.js': late }, 'late.js', '--strict', '--workers=2');
    expectExit(run, 1);
    expect(results.states.passes).to.equal('passed');
    expect(run.stderr).to.match(/Error: late\.js:2 \("after all" hook.*nobody awaited has failed: No dialog/);
  });
});
