// Everyday calls. `act` is timed until it has given `expected`, or else until `result` has.
const assert = require('node:assert/strict');
const path = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const ours = require('extest-ui');
const playwright = require('./playwright.cjs');
const { browser, lib, orchard, record, start, timed, until, writeFile } = require('./setup.cjs');

const { ActivityBar, BottomBarPanel, By, EditorView, InputBox, SideBarView, TextEditor, WebView, Workbench } = lib;
const text = Array.from({ length: 200 }, (_, line) => `line ${line + 1}`).join('\n');
const last = () => orchard('last');
const labelsOf = (items) => Promise.all(items.map((item) => item.getLabel()));
const section = (title) => new SideBarView().getContent().getSection(title);
const ownSection = (title) => new ours.SideBarView().getContent().getSection(title);
const open = (name, content) => browser.openResources(writeFile(name, content));
const documentText = () => browser.evaluate((vscode) => vscode.window.activeTextEditor.document.getText());

async function showTrees() {
  await browser.runCommand('orchard.trees.focus');
  await (await (await ownSection('Trees')).findItem('Nursery')).collapse();
  await browser.runCommand('list.focusFirst');
}

async function showToast() {
  await start('orchard.report');
  await new ours.Workbench().waitForNotification('crates');
  // VS Code drops toasts that come too fast, as those of repeated rounds do. This sits out that limit.
  await browser.evaluate(() => undefined);
}

const calls = {
  'run a palette command': {
    act: () => new Workbench().executeCommand('Orchard: Water the Trees'),
    result: last,
    expected: 'watered',
  },
  'choose a quick pick': {
    arrange: () => start('orchard.pick').then(() => ours.InputBox.create()),
    act: async () => (await InputBox.create()).selectQuickPick('Fruit 30'),
    result: last,
    expected: 'picked Fruit 30',
  },
  'answer an input box': {
    arrange: () => start('orchard.name').then(() => ours.InputBox.create()),
    async act() {
      const input = await InputBox.create();
      await input.setText('Long Meadow');
      await input.confirm();
    },
    result: last,
    expected: 'named Long Meadow',
  },
  'read the notifications': {
    arrange: showToast,
    act: async () => Promise.all((await new Workbench().getNotifications()).map((toast) => toast.getMessage())),
    expected: ['12 crates'],
  },
  "take a notification's action": {
    arrange: showToast,
    act: async () => (await new Workbench().getNotifications())[0].takeAction('Sell'),
    result: last,
    expected: 'Sell',
  },
  'open a view': {
    // This also takes the time for which the icon ignores clicks after the last round's.
    arrange: () => open('long.txt', text),
    act: async () => void (await (await new ActivityBar().getViewControl('Orchard')).openView()),
    result: () => new ours.SideBarView().getTitlePart().getTitle(),
    expected: 'ORCHARD: TREES',
  },
  'read a tree': {
    arrange: showTrees,
    act: async () => (await labelsOf(await (await section('Trees')).getVisibleItems())).slice(0, 3),
    expected: ['Nursery', 'Tree 1', 'Tree 2'],
  },
  // ExTester does not scroll through an extension's tree, so this is the Explorer's.
  'find row 1,000 of a tree': {
    async arrange() {
      await browser.openResources(path.join(process.env.BENCH_WORKSPACE, 'rows', '0001.txt'));
      await ours.waitFor(async () => Boolean(await (await ownSection('workspace')).findItem('0001.txt')));
    },
    act: async () => (await (await section('workspace')).findItem('1000.txt')).getLabel(),
    expected: '1000.txt',
  },
  'use a context menu': {
    arrange: showTrees,
    act: async () => (await (await (await section('Trees')).findItem('Tree 2')).openContextMenu()).select('Prune'),
    result: last,
    expected: 'pruned Tree 2',
  },
  'open a file from the Explorer': {
    arrange: () => browser.runCommand('workbench.files.action.collapseExplorerFolders'),
    act: async () => (await section('workspace')).openItem('notes', 'plan.txt'),
    result: documentText,
    expected: 'A plan',
  },
  'move the cursor': {
    arrange: () => open('long.txt', text),
    act: () => new TextEditor().moveCursor(11, 4),
    result: () => browser.evaluate((vscode) => vscode.window.activeTextEditor.selection.active),
    expected: { line: 10, character: 3 },
  },
  "read an editor's text": {
    arrange: () => open('long.txt', text),
    act: () => new TextEditor().getText(),
    expected: text,
  },
  "set an editor's text": {
    arrange: () => open('short.txt', 'old'),
    act: () => new TextEditor().setText(text),
    result: documentText,
    expected: text,
  },
  'type at a position': {
    arrange: () => open('long.txt', text),
    act: () => new TextEditor().typeTextAt(3, 1, 'apples '),
    result: async () => (await documentText()).split('\n')[2],
    expected: 'apples line 3',
  },
  'list completions': {
    arrange: () => open('empty.orchard', ''),
    act: async () => labelsOf(await (await new TextEditor().toggleContentAssist(true)).getItems()),
    expected: ['apple', 'cherry', 'pear', 'plum'],
  },
  'close all editors': {
    arrange: () => browser.openResources(...['a', 'b', 'c'].map((name) => writeFile(`${name}.txt`, ''))),
    act: () => new EditorView().closeAllEditors(),
    result: () => browser.evaluate((vscode) => vscode.window.tabGroups.activeTabGroup.tabs.length),
    expected: 0,
  },
  'open the Problems view': {
    act: async () => (await new BottomBarPanel().openProblemsView()).isDisplayed(),
    expected: true,
  },
  'read an output channel': {
    arrange: () =>
      browser.evaluate((vscode) => vscode.window.createOutputChannel('Another').show()).then(() => browser.reset()),
    async act() {
      const output = await new BottomBarPanel().openOutputView();
      await output.selectChannel('Orchard');
      await until(async () => (await output.getText()).startsWith('opened\n'));
      return true;
    },
    expected: true,
  },
  'run a terminal command': {
    arrange: async () => (await new ours.BottomBarPanel().openTerminalView()).executeCommand('true'),
    async act() {
      const terminal = await new BottomBarPanel().openTerminalView();
      await terminal.executeCommand('echo crate-$((6 * 7))');
      await until(async () => (await terminal.getText()).includes('crate-42'));
      return true;
    },
    expected: true,
  },
  'read a setting': {
    act: async () => (await (await new Workbench().openSettings()).findSetting('Owner', 'Orchard')).getValue(),
    expected: 'nobody',
  },
  'click in a webview': {
    async arrange() {
      await start('orchard.map');
      await ours.waitFor(() => new ours.WebView().within(() => true));
      // Our engine leaves a frame only for the next command, and ExTester would begin inside it.
      await browser.driver.executeScript('return 0');
    },
    async act() {
      const view = new WebView();
      await view.switchToFrame();
      const button = await view.findWebElement(By.css('button'));
      await button.click();
      const label = await button.getText();
      await view.switchBack();
      return label;
    },
    expected: 'Zoomed',
  },
};

describe('everyday calls', () => {
  const isPlaywright = Boolean(process.env.BENCH_PLAYWRIGHT);
  if (isPlaywright) before(playwright.connect);

  for (const [name, { arrange, result, expected, ...call }] of Object.entries(calls)) {
    const act = isPlaywright ? playwright.actsFor(text)[name] : call.act;
    if (!act) continue;
    it(name, async () => {
      // The first time, VS Code itself is loading code, and that is left out.
      for (let round = 0; round <= Number(process.env.BENCH_REPEATS); round++) {
        await browser.reset();
        await orchard('note', 'nothing');
        await arrange?.();
        const startedAt = performance.now();
        let [duration, given] = await timed(act);
        // The others may return before the effect is there. None pays for the look that finds it.
        for (let looks = 0; result && looks < 100 && !isDeepStrictEqual(given, expected); looks++) {
          duration = performance.now() - startedAt;
          given = await result().catch(String);
        }
        assert.deepEqual(given, expected);
        if (round > 0) record(name, duration);
      }
    });
  }
});
