import { expect } from 'chai';
import { BottomBarPanel, By, EditorView, Key, ModalDialog, TextEditor, waitFor, Workbench } from 'extest-ui';
import { readFileSync } from 'node:fs';
import { browser, openFile, openView, writeWorkspaceFile } from '../support/editor';
import { failureOf } from '../support/errors';
import { isDesktop } from '../support/system';

async function state() {
  const inPage = await browser.driver.executeScript(`
    const shown = (css) => [...document.querySelectorAll(css)].filter((node) => node.checkVisibility());
    return {
      layout: [...document.querySelector('.monaco-workbench').classList].sort(),
      view: shown('.part.sidebar .viewlet').map(({ id }) => id),
      overlays: shown('.monaco-dialog-box, .quick-input-widget, .notification-toast, .monaco-menu-container, .centered-layout-margin').length,
      size: [outerWidth, outerHeight, document.querySelector('.part.sidebar').offsetWidth],
    };`);
  const inHost = await browser.evaluate((vscode) => ({
    tabs: vscode.window.tabGroups.all.map(({ tabs }) => tabs.length),
    ofJson: vscode.workspace.getConfiguration('editor', { languageId: 'json' }).tabSize,
    terminals: vscode.window.terminals.length,
    settings: ['editor.fontSize', 'editor.tabSize', 'window.dialogStyle'].map((key) =>
      vscode.workspace.getConfiguration().get(key),
    ),
  }));
  return { ...(inPage as object), ...inHost };
}

describe('VSBrowser.reset', () => {
  let atStart;
  before(async () => {
    await browser.reset();
    atStart = await state();
    expect(atStart).to.deep.include({ tabs: [0], overlays: 0, terminals: 0, view: ['workbench.view.explorer'] });
  });

  // VS Code takes several times as long to get into this state as the reset takes to undo it, so each part has its own hook.
  describe('of a window in which everything has changed', () => {
    let file;
    before('edit in two groups', async () => {
      file = await writeWorkspaceFile('kept.txt', 'on disk');
      await (await openFile('kept.txt', 'on disk')).setText('unsaved');
      await browser.runCommand('workbench.action.splitEditor');
      await browser.runCommand('workbench.action.files.newUntitledFile');
      await new TextEditor(await new EditorView().getEditorGroup(1)).setText('untitled');
    });
    before('change settings', async () => {
      await browser.runCommand('workbench.action.openSettingsJson');
      await browser.setSetting('editor.fontSize', 30);
      await browser.setSetting('[json]', { 'editor.tabSize': 3 });
      await browser.setSetting('editor.tabSize', 7, 'workspace');
    });
    before('open other views', async () => {
      await openView('Search');
      await new BottomBarPanel().openTerminalView();
    });
    before('change the layout', async () => {
      for (const id of [
        'positionPanelLeft',
        'toggleAuxiliaryBar',
        'toggleCenteredLayout',
        'toggleStatusbarVisibility',
        'toggleMaximizedPanel',
      ])
        await browser.runCommand(`workbench.action.${id}`);
      const resizing = browser.driver.manage().window().setRect({ width: 1000, height: 700 });
      // Electron lacks the commands with which the driver resizes a window.
      if (isDesktop) expect((await failureOf(resizing)).message).to.contain("wasn't found");
      else await resizing;
    });
    before('open dialogs', async () => {
      await browser.evaluate((vscode) => {
        void vscode.window.showErrorMessage('A toast');
        for (const text of ['First', 'Second']) void vscode.window.showWarningMessage(text, { modal: true });
      });
      await new ModalDialog().wait();
    });

    it('drops unsaved changes in every group, and restores settings and layout, from behind a dialog', async () => {
      await browser.reset();
      expect(await state()).to.deep.equal(atStart);
      expect(readFileSync(file, 'utf8')).to.equal('on disk');
    });
  });

  it('closes a menu, leaves Zen mode and shows the side bar again', async () => {
    await browser.runCommand('workbench.action.closeSidebar');
    await browser.runCommand('workbench.action.toggleZenMode');
    await (await openFile('kept.txt')).openContextMenu();
    await browser.reset();
    expect(await state()).to.deep.equal(atStart);
  });

  it('closes a picker, leaves a webview and lets go of keys', async () => {
    await browser.evaluate((vscode) => void (vscode.window.createWebviewPanel('any', 'Any', 1).webview.html = '<p>'));
    await new Workbench().openCommandPrompt();
    await browser.driver.actions().keyDown(Key.SHIFT).perform();
    await browser.driver.switchTo().frame(await waitFor(() => browser.driver.findElement(By.css('iframe.webview'))));
    await browser.reset();
    expect(await state()).to.deep.equal(atStart);
    const editor = await openFile('kept.txt');
    await browser.driver.actions().sendKeys('a').perform();
    await waitFor(async () => expect(await editor.getText()).to.equal('a'));
    await browser.reset();
  });
});
