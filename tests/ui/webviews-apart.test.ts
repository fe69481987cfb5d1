import { pictures, Recorder } from '@extest-ui/page-objects/capture';
import { asStep } from '@extest-ui/page-objects/engine';
import { expect } from 'chai';
import { By, EditorView, error, Key, StatusBar, waitFor, type WebElement, WebView } from 'extest-ui';
import { PNG } from 'pngjs';
import { browser, openFile, tidyUp } from '../support/editor';
import { failureOf } from '../support/errors';
import { separateWebviews } from '../support/separate-webviews';
import { setHtml, showWebview } from '../support/webview';

const { driver } = browser;
const isInWorkbench = () => driver.executeScript('return window === top');
const button = By.css('button');

describe('a webview with an origin and a process of its own, as on the desktop', () => {
  let restore: (() => Promise<void>) | undefined;
  before(async () => {
    const isElectron = await browser.evaluate(({ env, UIKind }) => env.uiKind === UIKind.Desktop);
    if (!isElectron) restore = await separateWebviews();
  });
  afterEach(tidyUp);
  after(() => restore?.());

  it('is a target of its own for the driver, and no window', async () => {
    const view = await showWebview('<p>');
    const origin = await view.within(() => driver.executeScript<string>('return origin'));
    const { targetInfos } = await (driver as any).sendAndGetDevToolsCommand('Target.getTargets', {});
    expect(targetInfos.some(({ type, url }) => type === 'iframe' && url.startsWith(origin))).to.equal(true);
    expect(await driver.getAllWindowHandles()).to.have.length(1);
  });

  it('takes the first click exactly once, on an element or on the whole', async () => {
    const page = '<button style="position: fixed; inset: 0" onclick="this.textContent++">0</button>';
    for (const isOnWhole of [true, false, true, false]) {
      const view = await showWebview(page);
      await (isOnWhole ? view : await view.findWebElement(button)).click();
      expect(await (await view.findWebElement(button)).getText()).to.equal('1');
      await tidyUp();
    }
  });

  it("has its extension's answer when a click or a key returns", async () => {
    const view = await showWebview(`<button>Go</button><input><p>0</p><script>
      let count = 0;
      onclick = oninput = () => requestAnimationFrame(() => send({ count: ++count }));
      onmessage = ({ data }) => data.last ? (document.querySelector('p').textContent = data.count) : send({ ...data, last: true });
    </script>`);
    const find = (css: string) => view.findWebElement(By.css(css));
    const go = await find('button');
    const field = await find('input');
    const out = await find('p');
    const shown = [];
    for (let round = 0; round < 6; round++) {
      await (round % 2 ? go.click() : field.sendKeys('x'));
      shown.push(await out.getProperty('textContent'));
    }
    expect(shown.join('')).to.equal('123456');
  });

  it('is followed to its new HTML', async () => {
    const view = await showWebview('<h1>Loading</h1>');
    await view.switchToFrame();
    await setHtml('<button onclick="send({ html: `<button>Second</button>` })">First</button>');
    await driver.findElement(button).click();
    expect(await driver.findElement(button).getText()).to.equal('Second');
  });

  const closings: Record<string, (element: WebElement) => Promise<unknown>> = {
    'a click': (element) => element.click(),
    'a key': (element) => element.sendKeys(Key.ENTER),
    'its tab': () => new EditorView().closeEditor('Echo'),
    'a reload': () => browser.runCommand('workbench.action.reloadWindow'),
  };
  for (const [name, close] of Object.entries(closings)) {
    it(`is left when ${name} ends it, and its process with it`, async () => {
      const view = await showWebview('<button onclick="send(`close`)">Close</button>');
      const element = await view.findWebElement(button);
      await close(element);
      expect([await isInWorkbench(), await new StatusBar().isDisplayed()]).to.deep.equal([true, true]);
      expect(await failureOf(element.getText())).to.be.instanceOf(error.StaleElementReferenceError);
    });
  }

  const inputs: Record<string, [event: string, send: (element: WebElement) => Promise<unknown>]> = {
    'a click': ['click', (element) => element.click()],
    'a key': ['keydown', (element) => element.sendKeys(Key.ENTER)],
    'a key of the Actions API': ['keyup', () => driver.actions().sendKeys('x').perform()],
    'a click on the whole': ['click', () => new WebView().click()],
  };
  for (const [name, [event, sendInput]] of Object.entries(inputs)) {
    it(`is closed by ${name} before it has finished with that`, async () => {
      const stayBusy = 'for (const end = Date.now() + 700; Date.now() < end; );';
      const view = await showWebview(
        `<button style="position: fixed; inset: 0" on${event}="send('close'); ${stayBusy}">Close</button>`,
      );
      const element = await view.findWebElement(button);
      await view.within(() => driver.executeScript('document.querySelector("button").focus()'));
      await sendInput(element);
      expect(await new EditorView().getOpenEditorTitles()).to.deep.equal([]);
      expect(await driver.findElements(By.css('iframe.webview'))).to.deep.equal([]);
    });
  }

  it('leaves its parent when it is removed during a click, and stays where it is then put', async () => {
    await showWebview('<button>Moved</button>');
    await driver.executeScript(`addEventListener('mousedown', () => {
      const frame = document.querySelector('iframe.webview');
      const parent = frame.parentElement;
      frame.remove();
      window.moved = { frame, parent, hasLeft: !parent.contains(frame) };
      parent.append(frame);
    }, { capture: true, once: true })`);
    await (await new EditorView().getActiveTab())!.click();
    const places = 'const { frame, parent, hasLeft } = moved; return [hasLeft, parent.contains(frame)]';
    expect(await driver.executeScript(places)).to.deep.equal([true, true]);
  });

  it('takes the focus and keys from an editor, and gives them back', async () => {
    const editor = await openFile('beside.txt');
    await browser.runCommand('workbench.action.splitEditorRight');
    const view = await showWebview('<input autofocus>');
    const field = await view.findWebElement(By.css('input'));
    await field.click();
    await view.sendKeys('é世 a');
    await waitFor(() => driver.executeScript('return document.hasFocus()'));
    await new EditorView().openEditor('beside.txt', 1);
    await editor.typeText('b');
    expect([await field.getAttribute('value'), await editor.getText()]).to.deep.equal(['é世 a', 'b']);
  });

  it('is in a screenshot, just where its element is said to be', async () => {
    const view = await showWebview(
      '<p style="height: 3000px"></p><div style="width: 40px; height: 30px; margin: 20px; background: #f00"></div>',
    );
    const element = await view.findWebElement(By.css('div'));
    const { box, picture } = await asStep(async () => {
      const box = await pictures.reveal(element);
      const framesDrawn = await pictures.inEveryFrame(() => new Promise((done) => requestAnimationFrame(done)));
      expect(framesDrawn).to.have.length(3);
      return { box, picture: PNG.sync.read(await pictures.ofWindow()) };
    });
    // A Mac's screen has a colour profile, which shifts the values.
    const isRed = (x: number, y: number) => {
      const [red, green] = picture.data.subarray(4 * (Math.round(y) * picture.width + Math.round(x)));
      return red > 200 && green < 80;
    };
    const { x, y, width, height } = box;
    const corners = (margin: number) => [isRed(x - margin, y - margin), isRed(x + width + margin, y + height + margin)];
    expect([corners(-2), corners(2)].flat()).to.deep.equal([true, true, false, false]);
  });

  it('is in a snapshot, and is recorded, but for a password that it has uncovered, up to the click that closes it', async () => {
    const view = await showWebview(`<button onclick="send('close')">Close</button>
      <input id=key aria-label=Key type=password><input type=range aria-label=Size>
      <a href=# onclick="key.outerHTML = '<input id=key aria-label=Key>'">Show</a>`);
    expect(await browser.snapshot()).to.contain("findByRole('button', 'Close')");
    const recorder = new Recorder({ packageName: 'extest-ui', syntax: 'esm' }, () => undefined);
    try {
      await recorder.poll();
      await recorder.poll();
      await (await view.findByText('Show')).click();
      await (await view.findByLabel('Key')).sendKeys('hunter2');
      await (await view.findByLabel('Size')).sendKeys(Key.ARROW_RIGHT);
      await (await view.findWebElement(button)).click();
      await recorder.poll();
      recorder.finish();
      const { lines } = recorder.script;
      expect(lines.join('\n'))
        .to.contain('keyField.sendKeys(password)')
        .and.contain("input of the type 'range'")
        .and.not.contain('hunter');
      expect(lines.slice(-2)).to.deep.equal([
        "const closeButton = await echoView.findByRole('button', 'Close');",
        'await closeButton.click();',
      ]);
    } finally {
      // Nothing else takes the recorder out of the page. On the web host, the end of this suite reloads it.
      if (!restore) await browser.runCommand('workbench.action.reloadWindow');
    }
  });
});
