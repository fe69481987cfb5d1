// Run by extest on the standalone host, with the workspace and the flags that tests/api/standalone.test.ts gives it.
const { expect } = require('chai');
const { ActivityBar, By, SearchView, TextEditor, VSBrowser, WebView, Workbench, waitFor } = require('extest-ui');

const browser = VSBrowser.instance;
const readA = () =>
  browser.evaluate(async ({ workspace, Uri }) =>
    new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(workspace.workspaceFolders[0].uri, 'a.txt'))),
  );

describe('the standalone host', () => {
  it('has a worker with the further extensions, cross-origin isolated and with the permission', async () => {
    const facts = await browser.evaluate(({ extensions }) => [
      typeof WorkerGlobalScope,
      globalThis.crossOriginIsolated,
      ...['demo', 'near', 'far'].map((name) => extensions.getExtension(`tests.${name}`)?.packageJSON.version),
    ]);
    expect(facts).to.deep.equal(['function', true, '1.0.0', '1.0.0', '2.0.0']);
    const script = "return navigator.permissions.query({ name: 'clipboard-read' }).then(({ state }) => state)";
    expect(await browser.driver.executeScript(script)).to.equal('granted');
  });

  it('shows a webview with no internet', async () => {
    await browser.evaluate(({ window, extensions, Uri }) => {
      const { webview } = window.createWebviewPanel('demo', 'Demo', 1, {
        enableScripts: true,
        localResourceRoots: [extensions.getExtension('tests.demo').extensionUri],
      });
      const script = webview.asWebviewUri(Uri.joinPath(extensions.getExtension('tests.demo').extensionUri, 'main.js'));
      webview.html = `<script>var exports = {}</script><script src="${script}"></script><button onclick="this.textContent = typeof exports.activate">Go</button>`;
    });
    const view = new WebView();
    await view.switchToFrame();
    const button = await view.findWebElement(By.css('button'));
    await button.click();
    expect(await button.getText()).to.equal('function');
    await view.switchBack();
  });

  it('opens a local file, and keeps what is saved through a reload', async () => {
    await browser.openResources('work/a.txt');
    const editor = new TextEditor();
    await editor.setText('two needles');
    await editor.save();
    await new Workbench().executeCommand('Developer: Reload Window');
    await browser.waitForWorkbench();
    expect(await readA()).to.equal('two needles');
  });

  it('finds text in what has been written', async () => {
    await (await new ActivityBar().getViewControl('Search')).openView();
    const search = new SearchView();
    await search.search('needles');
    await waitFor(async () => expect(await search.getText()).to.match(/1 result in 1 file[^]*a\.txt/));
  });

  it('can be reset', async () => {
    await browser.evaluate(({ workspace }) => workspace.getConfiguration('editor').update('fontSize', 30, true));
    await browser.reset();
    expect(
      await browser.evaluate(({ workspace, window }) => [
        workspace.getConfiguration('editor').get('fontSize'),
        window.visibleTextEditors.length,
      ]),
    ).to.deep.equal([14, 0]);
  });
});
