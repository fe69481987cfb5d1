import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectExit, extest, importExtest, loopbackOnly, type Run } from '../support/cli';
import { extensionFiles } from '../support/files';
import { makeProject, readResults } from '../support/project';

// It keeps its extension host busy for as long as a message says, and for 4 s when it starts in the folder "slow".
const extension = `const vscode = require('vscode');
const work = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
exports.activate = () => {
  if (vscode.workspace.name === 'slow') work(4000);
  vscode.commands.registerCommand('demo.flag', () => process.env.VSCODE_MY_FLAG);
  vscode.commands.registerCommand('demo.show', () => {
    const { webview } = vscode.window.createWebviewPanel('demo', 'Demo', 1, { enableScripts: true });
    webview.onDidReceiveMessage((ms) => webview.postMessage(work(ms)));
    webview.html = '<button onclick="editor.postMessage(4000)">0</button><input><script>const editor = acquireVsCodeApi();' +
      'onmessage = () => document.querySelector("button").textContent++;</script>';
  });
};`;

const tests = `${importExtest}
const { By, WebView } = extest, { driver } = browser, forEver = () => new Promise(() => {});
it('has the variable', async () => assert.equal(await browser.runCommand('demo.flag'), 'on'));
describe('webview', () => {
  let view, button;
  before(async () => {
    await browser.runCommand('demo.show');
    await (view = new WebView()).switchToFrame();
    button = await view.findWebElement(By.css('button'));
  });
  it('times out', () => new extest.Workbench().waitForNotification('never')).timeout(300);
  it('is still entered', async () => assert.equal(await driver.findElement(By.css('button')).getText(), '0'));
  it('waits for its extension', async () => { await button.click(); assert.equal(await button.getText(), '1'); }).timeout(3000);
  it('hangs after a wait', () => button.click().then(forEver)).timeout(3000);
  it('acts for ever', async () => { for (;;) await driver.findElement(By.css('input')).sendKeys('x'); }).timeout(300);
  it('times out within', () => view.switchBack().then(() => view.within(forEver))).timeout(3000);
  it('has been left', async () => assert.equal(await driver.executeScript('return window === top'), true));
});
describe('list', () => {
  before(async () => {
    await browser.evaluate((vscode) => void vscode.window.showQuickPick(Array.from({ length: 100 }, (_, row) => 'row ' + row)));
    await (await extest.InputBox.create()).findQuickPick('row 0');
    await driver.executeScript('addEventListener("wheel", () => { for (const end = Date.now() + 4000; Date.now() < end; ); }, { capture: true, once: true })');
  });
  after(() => new extest.InputBox().cancel());
  it('is slow to scroll', async () => assert.ok(await new extest.InputBox().findQuickPick('row 99'))).timeout(3000);
});
describe('window', () => {
  let home;
  before(async () => { home = await driver.getWindowHandle(); await driver.switchTo().newWindow('window'); });
  after(() => driver.close().then(() => driver.switchTo().window(home)));
  it('times out', forEver).timeout(300);
  it('is still the chosen one', async () => assert.equal(await driver.getCurrentUrl(), 'about:blank'));
});
const ask = async (script) => fetch((await extest.startMockModel(script)).url + '/chat/completions', { method: 'POST', body: '{ "messages": [] }' });
it('asserts in a reply', () => ask(({ messages }) => assert.equal(messages.length, 1)));
it('throws in a reply', () => ask(() => { throw new Error('Overloaded'); }));
it('opens a folder', function () {
  // From when the folder shows, there is less time than its extension takes to start.
  const began = Date.now();
  return browser.openResources('slow', () => this.timeout(Date.now() - began + 1500));
});`;

describe('a suite that was written for ExTester', function () {
  this.timeout(240_000);
  let run: Run, cwd: string, results;

  before(async () => {
    const mocharc = { 'timeout': 60_000, 'reporter': 'json', 'reporter-option': { output: 'out.json' } };
    const files = { 'main.js': extension, 'a.js': tests, 'slow/a.txt': '', '.mocharc.json': mocharc };
    cwd = makeProject({ ...extensionFiles(), ...files }, { mocha: 'mocha-11' });
    const args = ['setup-and-run', 'a.js', '--from_source', '-s', 'store', loopbackOnly];
    run = await extest(args, { cwd, env: { VSCODE_MY_FLAG: 'on' } });
    expectExit(run, 1);
    results = readResults(path.join(cwd, 'store', 'report'));
  });

  const expectPassed = (...titles: string[]) => {
    for (const title of titles) expect(results.states[title], results.failureOf(title)?.message).to.equal('passed');
  };

  it("gives the extension the caller's own VSCODE_ variable", () => expectPassed('has the variable'));

  it('gives the reporter an object of options', () => {
    expect([JSON.parse(readFileSync(path.join(cwd, 'out.json'), 'utf8')).stats.tests, run.stdout]).to.deep.equal([
      14,
      '',
    ]);
  });

  it("fails once for an assertion in a mock model's script, and lists a plain error there as a leniency", () => {
    expect(results.tests['asserts in a reply'].failures.map(({ message }) => message)).to.deep.equal([
      'AssertionError: 0 == 1',
    ]);
    expect(
      JSON.parse(readFileSync(path.join(cwd, 'out.json'), 'utf8')).failures.filter(({ title }) => /reply/.test(title)),
    ).to.have.length(1);
    expectPassed('throws in a reply');
    expect(run.stderr).to.match(/\(throws in a reply\) The mock model's script has thrown "Overloaded"/);
  });

  it('keeps the frame that it chose when a test times out, unless that was within()', () => {
    for (const title of ['webview times out', 'webview times out within'])
      expect(results.failureOf(title).message).to.match(/Timeout of 3000?ms exceeded/);
    expectPassed('webview is still entered', 'webview has been left');
  });

  it('keeps the window that it chose when a test times out, and looks for no workbench there', () => {
    expect(results.failureOf('window times out').gaps.join()).to.contain('shows no workbench');
    expectPassed('window is still the chosen one');
  });

  it('is not charged for the waits that ExTester does not make', () => {
    expectPassed('webview waits for its extension', 'list is slow to scroll', 'opens a folder');
  });

  it('still runs out of time after such a wait, and between them', () => {
    expect(results.failureOf('webview hangs after a wait').message).to.match(
      /Timeout of 3000ms exceeded, not counting \d{4}ms/,
    );
    expect(results.failureOf('webview acts for ever').message).to.contain('Timeout of 300ms exceeded');
  });
});
