import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectError, expectExit, expectNothingLeft, importExtest, startExtest } from '../support/cli';
import { extensionFiles } from '../support/files';
import { farAddress, gridUrl, kill, ownAddress, sessionCount, startHub, startNode, stopGrid } from '../support/grid';
import { eventually } from '../support/processes';
import { makeProject, readResults } from '../support/project';

const suite = (name: string) => `${importExtest}
const showsWebview = async () => {
  await browser.evaluate((vscode) => {
    const { webview } = vscode.window.createWebviewPanel('demo', 'Demo', 1, { enableScripts: true, localResourceRoots: [vscode.Uri.file('/')] });
    const script = webview.asWebviewUri(vscode.Uri.joinPath(vscode.extensions.getExtension('tests.demo').extensionUri, 'page.js'));
    webview.html = '<button></button><script src="' + script + '"></script>';
  });
  const view = new extest.WebView();
  await view.within(async () => {
    await extest.waitFor(async () => assert.equal(await (await view.findWebElement(extest.By.css('button'))).getText(), 'secure: true'));
  });
};
describe('${name}', () => {
  it('shows a webview', showsWebview);
  it('serves the editor only to the holder of the secret', async () => {
    const { origin, hostname } = new URL(await browser.driver.getCurrentUrl());
    assert.equal(hostname, '${ownAddress}');
    assert.equal((await fetch(origin + '/vscode-remote-resource?path=' + __filename)).status, 401);
  });
  it('is there when a node dies', async () => {
    console.log('${name} is waiting');
    await extest.waitFor(() => require('node:fs').existsSync('killed'), 200000);
    await new extest.Workbench().executeCommand('View: Close All Editors');
  });
  it('goes on', showsWebview);
});`;

describe('a Selenium Grid, with one node in a network of its own', function () {
  this.timeout(400_000);
  let farNode;
  const cwd = makeProject({
    ...extensionFiles(),
    'page.js': 'document.querySelector("button").textContent = "secure: " + isSecureContext;',
    'a.js': suite('a'),
    'b.js': suite('b'),
    'hangs.js': `it('hangs', () => new Promise(() => console.log('now hanging')));`,
  });
  const onGrid = (...args: string[]) => {
    // In this namespace, the nodes run as root.
    const flags = ['--grid', gridUrl, '--from_source', '--timeout=5m', '-s', 'store', '--launch_arg=--no-sandbox'];
    return startExtest(['setup-and-run', ...args, ...flags], { cwd });
  };

  before(async () => {
    await startHub();
    farNode = await startNode(farAddress);
  });
  after(stopGrid);

  it('keeps the editor on loopback unless told otherwise, and says why the node cannot reach it', async () => {
    const run = await onGrid('a.js').finished;
    expectError(run, /cannot reach the editor at http:\/\/127\.0\.0\.1:\d+\/\.\n.*--expose/);
    expect(await sessionCount()).to.equal(0);
    expectNothingLeft(run);
  });

  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    it(`gets its browser back after ${signal}`, async () => {
      const run = onGrid('hangs.js', '--expose', ownAddress);
      await run.printed('now hanging');
      expect(await sessionCount()).to.equal(1);
      run.child.kill(signal);
      await run.finished;
      await eventually(async () => expect(await sessionCount()).to.equal(0));
      await eventually(() => expectNothingLeft(run));
    });
  }

  it('runs webviews on both nodes, fails the one test whose node dies, and goes on on the other', async () => {
    await startNode(ownAddress);
    const run = onGrid('a.js', 'b.js', '--workers=2', '--expose', '0.0.0.0', '--exposed_as', ownAddress);
    for (const name of ['a', 'b']) await run.printed(`${name} is waiting`);
    expect(await sessionCount()).to.equal(2);
    kill(farNode);
    writeFileSync(path.join(cwd, 'killed'), '');
    expectExit(await run.finished, 1);

    const { states, failureOf } = readResults(path.join(cwd, 'store', 'report'));
    const notPassed = Object.keys(states).filter((title) => states[title] !== 'passed');
    expect([Object.keys(states).length, notPassed.map((title) => title.slice(2))], run.stdout).to.deep.equal([
      8,
      ['is there when a node dies'],
    ]);
    expect(failureOf(notPassed[0]).message).to.match(/^Error: The editor's window is gone: /);
    expectNothingLeft(run);
  });
});
