// A walk through every area that names only the fixture's own texts, so that it can run in any language and layout.
// It lies outside any project when it runs, and imports packages that no project declares.
const { deepEqual, equal, ok, rejects } = require('node:assert/strict');
const path = require('node:path');
const objects = require('@redhat-developer/page-objects');
const { By } = require('selenium-webdriver');
const extest = require(process.env.EXTEST_ROOT);

const { ActivityBar, BottomBarPanel, EditorView, TextEditor, waitFor, WebView, Workbench } = objects;
const browser = extest.VSBrowser.instance;
const fixture = 'extest-tests.fixture';
const openView = async (name) => (await new ActivityBar().getViewControl(name)).openView();
const open = (name) => browser.openResources(path.join(__dirname, 'workspace', name));
const panel = new BottomBarPanel();

extest.before('activates the fixture', () => browser.waitForExtension(fixture));

it('runs in German, with the modern UI', async () => {
  equal(await browser.evaluate((vscode) => vscode.env.language), 'de');
  equal(
    await browser.evaluate((vscode) => vscode.workspace.getConfiguration().get('workbench.experimental.modernUI')),
    true,
  );
});

it('gets our classes from the undeclared imports', () => deepEqual([Workbench, By], [extest.Workbench, extest.By]));

it('runs a command, and dismisses its notification', async () => {
  await new Workbench().executeCommand('Fixture: Greet');
  await (await new Workbench().waitForNotification('Greetings!')).dismiss();
  deepEqual(await new Workbench().getNotifications(), []);
});

it('opens files from the Explorer, edits them and closes an inactive tab', async () => {
  const files = await (await openView('Explorer')).getContent().getSection('workspace');
  await files.openItem('bed.plant');
  await files.openItem('notes.txt');
  await new EditorView().closeEditor('bed.plant');
  deepEqual(await new EditorView().getOpenEditorTitles(), ['notes.txt']);
  const editor = new TextEditor();
  await editor.typeTextAt(1, 1, 'x');
  const find = await editor.openFindWidget();
  await find.setSearchText('note');
  deepEqual([await find.getResultCount(), await editor.isDirty()], [[1, 2], true]);
  await new EditorView().closeAllEditors();
  deepEqual(await new EditorView().getOpenEditorTitles(), []);
});

it('reads problems in a maximised panel', async () => {
  await open('bed.plant');
  const problems = await panel.openProblemsView();
  await panel.maximize();
  await waitFor(async () => equal(await (await problems.getAllMarkers('error'))[0].getLabel(), 'A weed'));
  await panel.restore();
  ok(await new TextEditor().isDisplayed());
});

it('uses the terminal', async () => {
  const terminal = await panel.openTerminalView();
  await terminal.executeCommand('echo $((6 * 7))');
  ok((await terminal.getText()).includes('\n42\n'));
  await terminal.killTerminal();
  await panel.toggle(false);
});

it("uses a tree and a row's menu", async () => {
  await browser.evaluate(
    (vscode, id) =>
      vscode.extensions.getExtension(id).exports.setTree([{ label: 'Oak', children: [{ label: 'Acorn' }] }]),
    fixture,
  );
  const [acorn] = await (await (await openView('Garden')).getContent().getSection('Plants')).openItem('Oak');
  await (await acorn.openContextMenu()).select('Pluck');
  equal(await browser.evaluate((vscode, id) => vscode.extensions.getExtension(id).exports.ran.pop(), fixture), 'Acorn');
});

it('searches, and changes a setting', async () => {
  equal((await (await openView('Search')).search('note')).length, 2);
  await (await (await new Workbench().openSettings()).findSetting('Enabled', 'Fixture', 'Tools')).setValue(true);
  equal(await browser.evaluate((vscode) => vscode.workspace.getConfiguration().get('fixture.tools.enabled')), true);
});

it('works on a driver alone after initPageObjects', async () => {
  await open('notes.txt');
  extest.initPageObjects(browser.version, '1.37.0', '', browser.driver, 'vscode');
  await rejects(new TextEditor().getText(), /needs the vscode API/);
  await new Workbench().executeCommand('Fixture: Show a Webview');
  const view = new WebView();
  equal(await view.within(async () => (await view.findWebElement(By.css('h1'))).getText()), 'Inside');
  ok(await (await panel.openProblemsView()).isDisplayed());
});
