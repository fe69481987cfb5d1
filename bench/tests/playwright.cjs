// The same everyday calls as a Playwright user would write them: locators, real input and no sleeps.
const { createRequire } = require('node:module');
const path = require('node:path');

let page;

/** Playwright joins the browser that the run has started, so that each library has the same editor. */
exports.connect = async () => {
  const { chromium } = createRequire(path.join(process.env.BENCH_PLAYWRIGHT, 'package.json'))('playwright-core');
  const connection = await chromium.connectOverCDP(`http://127.0.0.1:${process.env.BENCH_DEBUGGING_PORT}`);
  [page] = connection.contexts()[0].pages();
  page.setDefaultTimeout(10_000);
};

const exactly = (text) => ({ has: page.getByText(text, { exact: true }) });
const quickInput = () => page.locator('.quick-input-box input');
const focusedPick = (text) => page.locator('.quick-input-list .monaco-list-row.focused', { hasText: text });
const sideBarRows = () => page.locator('.part.sidebar .monaco-list-row');
const toast = () => page.locator('.notification-toast');

async function goTo(line, column) {
  await page.keyboard.press('Control+g');
  await quickInput().fill(`:${line}:${column}`);
  await focusedPick(String(line)).waitFor();
  await page.keyboard.press('Enter');
}

/** Reading a whole document is not among them: only the lines in view are in the DOM. */
exports.actsFor = (text) => ({
  async 'run a palette command'() {
    await page.keyboard.press('F1');
    await quickInput().fill('>Orchard: Water the Trees');
    await focusedPick('Orchard: Water the Trees').waitFor();
    await page.keyboard.press('Enter');
  },
  async 'choose a quick pick'() {
    await quickInput().fill('Fruit 30');
    await focusedPick('Fruit 30').waitFor();
    await page.keyboard.press('Enter');
  },
  async 'answer an input box'() {
    await quickInput().fill('Long Meadow');
    await page.keyboard.press('Enter');
  },
  'read the notifications': () => toast().locator('.notification-list-item-message').allTextContents(),
  "take a notification's action": () => toast().getByRole('button', { name: 'Sell' }).click(),
  'open a view': () => page.locator('.activitybar [aria-label="Orchard"].action-label').click(),
  'read a tree': async () => (await sideBarRows().locator('.label-name').allTextContents()).slice(0, 3),
  async 'find row 1,000 of a tree'() {
    const row = sideBarRows().locator('.label-name', { hasText: '1000.txt' });
    await page.locator('.explorer-folders-view .monaco-list').press('End');
    return row.textContent();
  },
  async 'use a context menu'() {
    await sideBarRows().filter(exactly('Tree 2')).click({ button: 'right' });
    // A menu ignores a click in its first 100 ms.
    await page.getByRole('menuitem', { name: 'Prune' }).click({ delay: 100 });
  },
  async 'open a file from the Explorer'() {
    await sideBarRows().filter(exactly('notes')).click();
    await sideBarRows().filter({ hasText: 'plan.txt' }).click();
  },
  'move the cursor': () => goTo(11, 4),
  async "set an editor's text"() {
    await page.keyboard.press('Control+a');
    await page.keyboard.insertText(text);
  },
  async 'type at a position'() {
    await goTo(3, 1);
    await page.keyboard.type('apples ');
  },
  async 'list completions'() {
    const labels = page.locator('.suggest-widget.visible .monaco-list-row .label-name');
    await page.keyboard.press('Control+Space');
    await labels.first().waitFor();
    return labels.allTextContents();
  },
  async 'close all editors'() {
    await page.keyboard.press('Control+k');
    await page.keyboard.press('Control+w');
  },
  async 'open the Problems view'() {
    await page.keyboard.press('Control+Shift+m');
    await page.locator('.markers-panel').waitFor();
    return true;
  },
  async 'read an output channel'() {
    await page.keyboard.press('Control+k');
    await page.keyboard.press('Control+h');
    await page.getByRole('toolbar', { name: 'Output actions' }).getByLabel('Switch Output').selectOption('Orchard');
    await page.locator('.output-view .view-line', { hasText: 'nothing' }).first().waitFor();
    return true;
  },
  async 'run a terminal command'() {
    await page.locator('.terminal-wrapper.active .xterm-helper-textarea').focus();
    await page.keyboard.insertText('echo crate-$((6 * 7))');
    await page.keyboard.press('Enter');
    await page.locator('.terminal-wrapper.active .xterm-rows', { hasText: 'crate-42' }).waitFor();
    return true;
  },
  async 'read a setting'() {
    await page.keyboard.press('Control+,');
    await page.locator('.settings-header .monaco-editor.focused').waitFor();
    await page.keyboard.insertText('Orchard: Owner');
    return page.locator('[data-key="orchard.owner"] .setting-item-control input').inputValue();
  },
  async 'click in a webview'() {
    const button = page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('button');
    await button.click();
    return button.textContent();
  },
});
