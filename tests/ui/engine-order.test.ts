import { promises, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { TestScope } from '@extest-ui/page-objects/engine';
import { expect } from 'chai';
import { AbstractElement, By, EditorView, error, Key, StatusBar, until, type WebElement, Workbench } from 'extest-ui';
import { browser, commandsRun, found, openFile, openView, tidyUp, workspaceFolder } from '../support/editor';
import { failureOf } from '../support/errors';
import { setHtml, showWebview } from '../support/webview';

class Part extends AbstractElement {}

const { driver } = browser;
const isInWorkbench = () => driver.executeScript('return window === top');
const countOf = async (css: string) => (await driver.findElements(By.css(css))).length;

/** One that timed out by itself would change the status bar in the middle of a later test. */
const clearStatusMessage = () => browser.evaluate(() => void globalThis['message'].dispose());

describe('engine: one order for page objects, elements and the driver', () => {
  afterEach(tidyUp);

  it('reads an element after a click that was not awaited', async () => {
    const view = await showWebview('<input type="checkbox">');
    await view.switchToFrame();
    for (const box of [await view.findWebElement(By.css('input')), await driver.findElement(By.css('input'))]) {
      const seen = [];
      for (let round = 0; round < 4; round++) {
        void box.click();
        seen.push(await box.isSelected());
      }
      expect(seen).to.deep.equal([true, false, true, false]);
    }
  });

  it('keeps the order of every kind of call, with none awaited', async () => {
    const view = await showWebview('<input>');
    void view.switchToFrame();
    const field = new Part(By.css('input'));
    void driver.findElement(By.css('input')).sendKeys('a');
    void driver.executeScript('arguments[0].value += "b"', field);
    void field.sendKeys(Promise.resolve('c'));
    void driver.actions().sendKeys('d').perform();
    const typed = field.getAttribute('value');
    void view.switchBack();
    expect([await isInWorkbench(), await typed]).to.deep.equal([true, 'abcd']);
  });

  it("runs the driver's command after a page object's, and after a function in the extension host", async () => {
    void new Workbench().executeCommand('Fixture: Greet');
    expect(await driver.executeScript('return document.body.textContent')).to.contain('Greetings!');
    void browser.runCommand('fixture.stamp');
    expect(await commandsRun()).to.deep.equal(['greet', 'stamp']);
    void browser.evaluate((vscode) => void (globalThis['message'] = vscode.window.setStatusBarMessage('In order')));
    expect(await driver.executeScript('return document.querySelector("footer").innerText')).to.contain('In order');
    await clearStatusMessage();
  });

  it('lets the editor hear of a change that the test has made to a file', async () => {
    const file = path.join(await workspaceFolder(), 'watched.note');
    await browser.evaluate((vscode) => {
      const item = vscode.window.createStatusBarItem('heard');
      const watcher = vscode.workspace.createFileSystemWatcher('**/*.note');
      const show = (text: string) => () => Object.assign(item, { text }).show();
      watcher.onDidCreate(show('created'));
      watcher.onDidChange(show('changed'));
      watcher.onDidDelete(show('deleted'));
      Object.assign(globalThis, { heard: vscode.Disposable.from(item, watcher) });
    });
    const heard = [];
    for (const change of [() => writeFileSync(file, ''), () => promises.appendFile(file, 'more'), () => rmSync(file)]) {
      await Promise.resolve(change());
      heard.push(await driver.executeScript('return document.querySelector(`[id$=heard]`)?.innerText.trim()'));
    }
    await browser.evaluate(() => (globalThis as any).heard.dispose());
    expect(heard).to.deep.equal(['created', 'changed', 'deleted']);
  });

  it('lets a call wait for an element that only later calls will find', async () => {
    const view = await showWebview('<p>Soon</p>');
    await view.switchToFrame();
    const awaited = () => driver.wait(until.elementLocated(By.css('button')), 20_000);
    const calls = [awaited().click(), new Part(awaited()).click(), driver.executeScript('return 1', awaited())];
    await driver.executeScript('document.body.innerHTML = `<button onclick="this.textContent++">0</button>`');
    await Promise.all(calls);
    expect(await driver.findElement(By.css('button')).getText()).to.equal('2');
  });

  it("runs the calls of a test's predicate inside the call that was given it, in the test's frame", async () => {
    const content = (await openView('Garden')).getContent();
    await (await showWebview('<h1>Seeds</h1>')).switchToFrame();
    const section = await content.getSection(async (candidate) => {
      const [title, wanted] = await Promise.all([candidate.getTitle(), driver.findElement(By.css('h1')).getText()]);
      return title === wanted;
    });
    expect(await section.getTitle()).to.equal('Seeds');
  });

  it('reports a miss of the driver as Selenium does, and goes on', async () => {
    const missing = failureOf(new StatusBar().findElement(By.css('.none')));
    const count = countOf('footer');
    expect(await missing).to.be.instanceOf(error.NoSuchElementError);
    expect([(await missing).message.split(':')[0], await count]).to.deep.equal(['no such element', 1]);
    expect((await missing).stack).to.contain('engine-order.test.ts');
    expect(await failureOf(new StatusBar().findElements(By.css('a[')))).to.be.instanceOf(error.InvalidSelectorError);
  });

  it("keeps to the driver's implicit wait in page objects and webviews", async () => {
    const view = await showWebview('<p>Soon</p>');
    await view.switchToFrame();
    await driver.manage().setTimeouts({ implicit: 30_000 });
    try {
      const addLater = (tag: string) =>
        driver.executeScript(`setTimeout(() => (document.body.innerHTML += '<${tag}>Here</${tag}>'), 1500)`);
      await addLater('h1');
      expect(await (await view.findWebElement(By.css('h1'))).getText()).to.equal('Here');
      await addLater('h2');
      expect(await new Part(By.css('h2')).getText()).to.equal('Here');
    } finally {
      await driver.manage().setTimeouts({ implicit: 0 });
    }
  });
});

describe('engine: the frame and window that the test chose', () => {
  afterEach(tidyUp);

  it('stays in the webview while calls on page objects are under way', async () => {
    const view = await showWebview('<h1>Inside</h1>');
    await view.switchToFrame();
    const counts = [];
    for (let round = 0; round < 3; round++) {
      const others = Promise.allSettled([view.findElement(By.css('h1')), new StatusBar().getText(), view.wait()]);
      for (let read = 0; read < 3; read++) counts.push(await countOf('h1'));
      await others;
    }
    expect(counts).to.deep.equal(Array(9).fill(1));
  });

  it('follows a webview to the frame of its new HTML, and leaves it when it is closed', async () => {
    await (await showWebview('<h1>Loading</h1>')).switchToFrame();
    await setHtml('<h1>Ready</h1><button onclick="send(`close`)">Close</button>');
    expect(await driver.findElement(By.css('h1')).getText()).to.equal('Ready');
    await driver.findElement(By.css('button')).click();
    expect([await isInWorkbench(), await new EditorView().getOpenEditorTitles()]).to.deep.equal([true, []]);
  });

  it('is left by within() when its test is cancelled', async () => {
    const view = await showWebview('<h1>Inside</h1>');
    const scope = new TestScope();
    await new Promise(
      (entered) => void scope.run(() => view.within(() => view.within(() => new Promise(() => entered(0))))),
    );
    expect(await isInWorkbench()).to.equal(false);
    scope.cancel();
    expect(await isInWorkbench()).to.equal(true);
  });

  it('acts in a window that shows no workbench, and comes back', async () => {
    const home = await driver.getWindowHandle();
    // Electron has no new window for WebDriver, but VS Code lets its page open a blank one.
    await driver.executeScript('open("about:blank")');
    const other = await found(async () => (await driver.getAllWindowHandles()).find((handle) => handle !== home));
    await driver.switchTo().window(other);
    try {
      // It inherits the workbench's policy, which on the desktop refuses HTML as text.
      await driver.executeScript(`const [input, button] = ['input', 'button'].map((tag) => document.createElement(tag));
        document.body.append(input, Object.assign(button, { textContent: 'Go', onclick: () => (document.title = 1) }));`);
      await driver.findElement(By.css('input')).sendKeys('typed');
      await driver.findElement(By.css('button')).click();
      const value = await driver.findElement(By.css('input')).getAttribute('value');
      expect([await driver.getTitle(), value]).to.deep.equal(['1', 'typed']);
    } finally {
      await driver.close();
      await driver.switchTo().window(home);
    }
    expect(await new StatusBar().isDisplayed()).to.equal(true);
  });
});

describe('engine: an action through a plain element returns when its effects are in place', () => {
  afterEach(tidyUp);

  // The page shows a number only once it has been to the extension and back twice, and a frame has been drawn.
  const page = `<p id="form"><button>Go</button><input value="x"></p><p id="out">0</p><script>
    let count = 0;
    const start = () => requestAnimationFrame(() => send({ count: ++count }));
    document.querySelector('button').onclick = document.querySelector('input').oninput = start;
    onmessage = ({ data }) => data.last ? requestAnimationFrame(() => (out.textContent = data.count)) : send({ ...data, last: true });
  </script>`;
  const button = By.css('button');
  const ways: Record<string, (form: WebElement) => Promise<unknown>> = {
    'a click on a child of what findWebElement gave': (form) => form.findElement(button).click(),
    'a click on what the driver found': () => driver.findElement(button).click(),
    'keys': (form) => form.findElement(By.css('input')).sendKeys('x'),
    'actions': async (form) =>
      driver
        .actions()
        .move({ origin: await form.findElement(button), duration: 0 })
        .click()
        .perform(),
    'a click by script': (form) => driver.executeScript('arguments[0].click()', form.findElement(button)),
  };
  for (const [name, act] of Object.entries(ways)) {
    it(`has the extension's answer in the webview after ${name}`, async () => {
      const view = await showWebview(page);
      const form = await view.findWebElement(By.id('form'));
      const out = await view.findWebElement(By.id('out'));
      const shown = [];
      for (let round = 0; round < 6; round++) shown.push(await act(form).then(() => out.getProperty('textContent')));
      expect(shown.join('')).to.equal('123456');
    });
  }

  it('has the new HTML that the extension answers with', async () => {
    const view = await showWebview('<button onclick="send({ html: `<button>Second</button>` })">First</button>');
    const first = await view.findWebElement(button);
    await first.click();
    expect([await driver.findElement(button).getText(), await first.getText()]).to.deep.equal(['Second', 'Second']);
  });

  it("has an extension's reaction on the page after keys in the workbench", async () => {
    await (await openFile('keys.txt')).focus();
    await browser.evaluate((vscode) => {
      const listener = vscode.workspace.onDidChangeTextDocument(({ document }) => {
        listener.dispose();
        for (const endsAt = Date.now() + 300; Date.now() < endsAt;);
        globalThis['message'] = vscode.window.setStatusBarMessage(`Now ${document.lineCount} lines`);
      });
    });
    await driver.actions().sendKeys(Key.ENTER).perform();
    expect(await driver.executeScript('return document.querySelector("footer").innerText')).to.contain('Now 2 lines');
    await clearStatusMessage();
  });
});
