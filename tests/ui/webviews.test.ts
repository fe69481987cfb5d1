import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import {
  ModalDialog,
  AbstractElement,
  BottomBarPanel,
  By,
  CustomEditor,
  EditorView,
  Key,
  SideBarView,
  StatusBar,
  waitFor,
  WebView,
  WebviewView,
} from 'extest-ui';
import { browser, openFile, openView, tidyUp, writeWorkspaceFile } from '../support/editor';
import { messageOf } from '../support/errors';
import { isDesktop } from '../support/system';

const headingOf = (view: WebView | WebviewView) =>
  view.within(async () => (await view.findWebElement(By.css('h1'))).getText());
const isInWorkbench = () => browser.driver.executeScript('return window === top');

describe('WebView', () => {
  afterEach(tidyUp);

  it('is entered and left, and the workbench works meanwhile', async () => {
    await browser.runCommand('fixture.webview', 'Only');
    const view = new WebView();
    await view.switchToFrame();
    const button = await view.findWebElement(By.id('count'));
    await button.click();
    expect(await new EditorView().getOpenEditorTitles()).to.deep.equal(['Only']);
    expect(await new StatusBar().isDisplayed()).to.equal(true);
    expect([await button.getText(), await isInWorkbench()]).to.deep.equal(['1', false]);
    expect(await view.findWebElements(By.css('h2'))).to.deep.equal([]);
    await view.switchBack();
    expect(await isInWorkbench()).to.equal(true);
  });

  it('clicks once, and reports a miss, where scripts are not enabled', async () => {
    await browser.evaluate((vscode) => {
      vscode.window.createWebviewPanel('plain', 'Plain', 1).webview.html = '<input type="checkbox">';
    });
    class Checkbox extends AbstractElement {}
    const view = new WebView();
    const checkbox = await view.within(() => new Checkbox(By.css('input')));
    await checkbox.click();
    await checkbox.waitForStable();
    expect(await checkbox.isSelected()).to.equal(true);
    expect(await messageOf(view.within(() => view.findWebElement(By.css('h1'))))).to.contain(
      'No such element in the webview',
    );
  });

  for (let round = 1; round <= 10; round++) {
    it(`renders a script of several megabytes, every time (${round} of 10)`, async () => {
      await browser.evaluate((vscode, round) => {
        const script = `${'window.sum = (window.sum ?? 0) + 1;'.repeat(100_000)} document.write('<h1>${round} ' + sum + '</h1>')`;
        vscode.window.createWebviewPanel('large', 'Large', 1, { enableScripts: true }).webview.html =
          `<body><script>${script}</script>`;
      }, round);
      expect(await headingOf(new WebView())).to.equal(`${round} 100000`);
      await new EditorView().closeAllEditors();
    });
  }

  it('clicks the element itself, chooses an option, and clicks nothing that lies over the frame', async () => {
    await browser.evaluate((vscode) => {
      const { webview } = vscode.window.createWebviewPanel('own', 'Own', 1, { enableScripts: true });
      webview.html = `<select><option>a<option id="b">b</select><p style="height: 3000px"></p><button onclick="this.textContent++">0</button>`;
    });
    const view = new WebView();
    await view.within(async () => {
      const button = await view.findWebElement(By.css('button'));
      await button.click();
      await (await view.findWebElement(By.id('b'))).click();
      expect([
        await button.getText(),
        await (await view.findWebElement(By.css('select'))).getAttribute('value'),
      ]).to.deep.equal(['1', 'b']);
      await browser.evaluate((vscode) => void vscode.window.showWarningMessage('In the way', { modal: true }));
      await new ModalDialog().wait();
      expect(await messageOf(button.click())).to.contain('intercepted');
      await new ModalDialog().close();
      expect(await button.getText()).to.equal('1');
    });
  });

  it('waits for the browser to check for an update of its service worker only on the desktop', async () => {
    await browser.runCommand('fixture.webview');
    const first = await new WebView().within(async () => {
      await browser.driver.switchTo().parentFrame();
      return browser.driver.executeScript(`return navigator.serviceWorker.ready.then((registration) =>
        Promise.race([registration.update().then(() => 'check'), new Promise((done) => setTimeout(done, 0, 'timer'))]))`);
    });
    expect(first).to.equal(isDesktop ? 'timer' : 'check');
  });

  it('comes back from within() when the function throws', async () => {
    await browser.runCommand('fixture.webview');
    expect(await messageOf(new WebView().within(() => Promise.reject(new Error('mine'))))).to.equal('mine');
    expect(await isInWorkbench()).to.equal(true);
  });

  it('enters its own frame among those of two groups, a walkthrough, the side bar and the panel', async () => {
    await browser.runCommand('workbench.action.openWalkthrough');
    await browser.runCommand('fixture.webview', 'Left', 1);
    await browser.runCommand('fixture.webview', 'Right', 2);
    const section = await (await openView('Garden')).getContent().getSection('Side Page');
    await section.expand();
    await new BottomBarPanel().openTab('Fixture Panel');
    const editors = new EditorView();
    const views = [
      (await editors.openEditor('Right', 1)) as WebView,
      new WebView(await editors.getEditorGroup(0)),
      new WebviewView(section),
      new WebviewView(new SideBarView()),
      new WebviewView(new BottomBarPanel()),
    ];
    const headings = [];
    for (const view of views) headings.push(await headingOf(view));
    await section.collapse();
    expect(headings).to.deep.equal(['Right', 'Left', 'At the side', 'At the side', 'At the bottom']);
  });

  it('throws when its editor has none, and says where there are some', async () => {
    await openFile('plain.txt');
    await new BottomBarPanel().openTab('Fixture Panel');
    expect(await headingOf(new WebviewView())).to.equal('At the bottom');
    expect(await messageOf(new WebView().switchToFrame(500)))
      .to.contain('No webview in')
      .and.contain('the panel');
    expect([await new WebView().getViewToSwitchTo(), await isInWorkbench()]).to.deep.equal([undefined, true]);
  });
});

describe('a page object that a webview lies over', () => {
  afterEach(tidyUp);

  const recorder = `<body style="margin: 0"><input style="width: 99vw; height: 95vh" onclick="this.value += '!'">`;
  const showRecorder = (column = 1) =>
    browser.evaluate(
      (vscode, html, column) => {
        vscode.window.createWebviewPanel('recorder', 'Recorder', column, { enableScripts: true }).webview.html = html;
      },
      recorder,
      column,
    );
  const recordOf = (view: WebView) =>
    view.within(async () => (await view.findWebElement(By.css('input'))).getAttribute('value'));
  const listenIn = (view: WebView | WebviewView) =>
    view.within(() =>
      browser.driver.executeScript(`window.heard = '';
        addEventListener('click', () => (heard += '!'));
        addEventListener('keypress', ({ key }) => (heard += key));`),
    );
  const heardIn = (view: WebView | WebviewView) => view.within(() => browser.driver.executeScript('return heard'));

  it('takes one click as soon as it has been opened, and keys where its own focus is', async () => {
    await showRecorder();
    const view = new WebView();
    await view.click();
    await view.sendKeys('ab', Key.BACK_SPACE, 1);
    await browser.driver.executeScript('document.querySelector(".statusbar").focus()');
    await view.sendKeys(Promise.resolve('é'));
    expect([await recordOf(view), await isInWorkbench()]).to.deep.equal(['!a1é', true]);
  });

  it('takes one click as a group, a section or a plain element', async () => {
    await showRecorder();
    await recordOf(new WebView());
    await (await new EditorView().getEditorGroup(0)).click();
    await new EditorView().findElement(By.css('.editor-instance')).click();
    await waitFor(async () => expect(await recordOf(new WebView())).to.equal('!!'));

    const section = await (await openView('Garden')).getContent().getSection('Side Page');
    await section.expand();
    const view = new WebviewView(section);
    await listenIn(view);
    await section.click();
    await view.click();
    await new WebviewView().click();
    await view.sendKeys('k');
    const heard = await heardIn(view);
    await section.collapse();
    expect([heard, await recordOf(new WebView())]).to.deep.equal(['!!!k', '!!']);
  });

  it('takes a click and keys as a custom editor', async () => {
    await browser.openResources(await writeWorkspaceFile('goats.tally'));
    const editor = new CustomEditor();
    await listenIn(editor.getWebView());
    await editor.click();
    await editor.sendKeys('k');
    expect(await heardIn(editor.getWebView())).to.equal('!k');
  });

  it("is covered by a dialog, a toast and another view's frame", async () => {
    await showRecorder(1);
    await showRecorder(2);
    const groups = await new EditorView().getEditorGroups();
    const [left, right] = groups.map((group) => new WebView(group));
    for (const view of [left, right]) await recordOf(view);
    const refusal = (act: () => Promise<void>) => messageOf(waitFor(act, 700));

    await browser.evaluate((vscode) => void vscode.window.showWarningMessage('In the way', { modal: true }));
    await new ModalDialog().wait();
    expect(await messageOf(left.click())).to.contain('covered by the dialog');
    expect(await messageOf(left.sendKeys('k'))).to.contain('covered by the dialog');
    await new ModalDialog().close();

    const layOverLeft = async (cover: unknown, style: string) => {
      const { x, y, width, height } = await left.getRect();
      const place = `position: fixed; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px; z-index: 99`;
      const script = `const [cover, style] = arguments, before = cover.style.cssText;
        cover.style.cssText += style;
        window.putBack = () => (cover.style.cssText = before);`;
      await browser.driver.executeScript(script, cover, `${place}; ${style}`);
    };
    await browser.runCommand('fixture.greet');
    const { height } = await left.getRect();
    await layOverLeft(
      await waitFor(() => browser.driver.findElement(By.css('.notifications-toasts.visible'))),
      `height: 40px; margin-top: ${height / 2 - 20}px`,
    );
    expect(await refusal(() => left.click())).to.contain('covered by');
    await browser.driver.executeScript('putBack()');
    await browser.runCommand('notifications.clearAll');

    await layOverLeft(await (await right.getViewToSwitchTo())!.findElement(By.xpath('..')), '');
    expect(await refusal(() => left.click())).to.contain('covered by <iframe');
    expect(await messageOf(groups[0].findElement(By.css('.editor-instance')).click())).to.contain('<iframe');
    await browser.driver.executeScript('putBack()');
    expect([await recordOf(left), await recordOf(right)]).to.deep.equal(['', '']);
  });
});

describe('CustomEditor', () => {
  afterEach(tidyUp);

  it('is edited through its webview, and saved', async () => {
    const file = await writeWorkspaceFile('sheep.tally');
    await browser.openResources(file);
    const editor = new CustomEditor();
    const view = editor.getWebView();
    await view.within(async () => (await view.findWebElement(By.id('count'))).click());
    await waitFor(() => editor.isDirty());
    await editor.save();
    expect([await editor.isDirty(), readFileSync(file, 'utf8')]).to.deep.equal([false, '|']);
    const dialog = await editor.saveAs();
    expect(await dialog.getText()).to.contain('sheep.tally');
    await dialog.cancel();
  });
});
