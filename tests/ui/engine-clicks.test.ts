import { expect } from 'chai';
import { AbstractElement, By, error, Key, ModalDialog, StatusBar, waitFor, Workbench } from 'extest-ui';
import { browser, commandsRun, showQuickPick, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

class Part extends AbstractElement {}

const inPage = <T>(script: (...args: any[]) => T, ...args: unknown[]) =>
  browser.driver.executeScript<T>(script, ...args);

/** Lays something over an element, or over its left part, that counts the clicks it gets. */
function cover(element: unknown, share = 1) {
  return inPage(
    (element: Element, share: number) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const sheet = Object.assign(document.createElement('div'), { className: 'sheet', textContent: 'Please wait' });
      sheet.style.cssText = `position:fixed;z-index:9999;overflow:hidden;left:${x}px;top:${y}px;width:${width * share}px;height:${height}px`;
      sheet.dataset.testProp = '';
      sheet.addEventListener('mousedown', () => (window as any).strayClicks++);
      Object.assign(window, { strayClicks: 0 });
      document.body.append(sheet);
    },
    element,
    share,
  );
}

const uncover = () => inPage(() => document.querySelector('.sheet')!.remove());
const strayClicks = () => inPage(() => (window as any).strayClicks);

/** Runs `disturb` once, after the engine has aimed and just before the nth mouse event reaches the page. */
async function disturbing(nth: number, disturb: () => Promise<unknown>, act: () => Promise<unknown>) {
  const driver = browser.driver as any;
  const send = driver.sendDevToolsCommand;
  let seen = 0;
  driver.sendDevToolsCommand = async (method, parameters) => {
    if (/Pressed|Released/.test(parameters.type) && ++seen === nth) await disturb();
    return send.call(driver, method, parameters);
  };
  try {
    await act();
  } finally {
    delete driver.sendDevToolsCommand;
  }
  expect(seen, 'mouse events sent').to.be.at.least(nth);
}

describe('engine: clicks', () => {
  let item;

  before(async () => {
    await browser.evaluate((vscode) => {
      const tooltip = new vscode.MarkdownString(`${'A large tooltip. '.repeat(40)}[link](https://example.test)`);
      const item = Object.assign(vscode.window.createStatusBarItem('target'), {
        text: 'A target to click',
        tooltip,
        command: 'fixture.stamp',
      });
      item.show();
      Object.assign(globalThis, { item });
    });
    item = await new StatusBar().getItem('A target to click');
  });
  afterEach(tidyUp);
  after(() => browser.evaluate(() => (globalThis as any).item.dispose()));

  it('uses trusted events', async () => {
    await inPage(() =>
      addEventListener('click', (event) => Object.assign(window, { wasTrusted: event.isTrusted }), {
        once: true,
        capture: true,
      }),
    );
    await item.click();
    expect(await inPage(() => (window as any).wasTrusted)).to.equal(true);
    expect(await commandsRun()).to.deep.equal(['stamp']);
  });

  it('clicks with a modifier that the test holds down, and lets go of it for its own keys', async () => {
    await inPage(() =>
      addEventListener('click', (event) => Object.assign(window, { hadAlt: event.altKey }), {
        once: true,
        capture: true,
      }),
    );
    await browser.driver.actions().keyDown(Key.ALT).keyDown(Key.SHIFT).perform();
    await item.click();
    await new Workbench().executeCommand('Fixture: Greet Everyone');
    expect([await inPage(() => (window as any).hadAlt), await commandsRun()]).to.deep.equal([
      true,
      ['stamp', 'greetAll'],
    ]);
  });

  it('waits until what covers the target has gone', async () => {
    await cover(item);
    await inPage(() => void setTimeout(() => document.querySelector('.sheet')!.remove(), 1500));
    await item.click();
    expect([await commandsRun(), await strayClicks()]).to.deep.equal([['stamp'], 0]);
  });

  it('clicks the part of the target that is free', async () => {
    await cover(item, 0.6);
    await item.click();
    expect([await commandsRun(), await strayClicks()]).to.deep.equal([['stamp'], 0]);
  });

  it('names the cover when time runs out, and never clicks afterwards', async () => {
    await cover(item);
    const failure = await failureOf(waitFor(() => item.click(), 400));
    expect(failure).to.be.instanceOf(error.ElementClickInterceptedError);
    expect(failure.message).to.match(
      /^Item "A target to click.* is covered by <div\.sheet> "Please wait" after [\d.]+ s\.\n {2}Close what covers it first\.$/,
    );
    await uncover();
    await new Workbench().executeCommand('Fixture: Greet Everyone');
    expect([await commandsRun(), await strayClicks()]).to.deep.equal([['greetAll'], 0]);
  });

  it('names a dialog that is in the way', async () => {
    const answer = browser.evaluate((vscode) => vscode.window.showWarningMessage('Save first?', { modal: true }));
    const dialog = await new ModalDialog().wait();
    expect(await messageOf(item.click())).to.contain('is covered by the dialog "Save first?"');
    expect(await messageOf(new Part(By.css('.absent')).click())).to.contain('In the way: the dialog "Save first?"');
    await dialog.close();
    await answer;
  });

  it('gets rid of a hover that covers the target', async () => {
    await browser.setSetting('workbench.hover.delay', 10);
    await item.click(); // This cancels a hover that is still waiting out the old delay.
    await browser.driver.actions().move({ x: 0, y: 0, duration: 0 }).move({ origin: item, duration: 0 }).perform();
    const hover = await new Part(By.css('.monaco-hover.workbench-hover')).wait();
    await inPage((hover: Element) => {
      const { x, y } = hover.getBoundingClientRect();
      const button = Object.assign(document.createElement('button'), {
        id: 'under',
        onclick() {
          this.textContent = 'hit';
        },
      });
      button.style.cssText = `position:fixed;z-index:1;left:${x + 30}px;top:${y + 20}px;width:30px;height:20px`;
      button.dataset.testProp = '';
      document.querySelector('.monaco-workbench')!.append(button);
    }, hover);
    const under = new Part(By.id('under'));
    await under.click();
    await browser.setSetting('workbench.hover.delay', 604_800_000);
    expect(await under.getText()).to.equal('hit');
  });

  it('holds back a click when something comes over the target after aiming', async () => {
    const coverBriefly = async () => {
      await cover(await browser.driver.findElement(By.css('[id$=".target"]')));
      await inPage(() => void setTimeout(() => document.querySelector('.sheet')!.remove(), 300));
    };
    await disturbing(1, coverBriefly, () => item.click());
    expect([await commandsRun(), await strayClicks()]).to.deep.equal([['stamp'], 0]);
  });

  for (const [moment, nth] of [
    ['between aiming and pressing', 1],
    ['between pressing and releasing', 2],
  ] as const) {
    it(`picks the right row when the list changes ${moment}`, async () => {
      const { input, picked } = await showQuickPick(['Cherry', 'Apple', 'Apricot', 'Apex']);
      await disturbing(
        nth,
        () => (browser.driver as any).sendAndGetDevToolsCommand('Input.insertText', { text: 'ap' }),
        () => input.selectQuickPick('Apricot'),
      );
      expect(await picked).to.equal('Apricot');
    });
  }

  it('waits for an animation to end', async () => {
    await inPage((element: Element) => {
      const slide = element.animate([{ transform: 'translateX(300px)' }, { transform: 'none' }], 600);
      addEventListener('mousedown', () => Object.assign(window, { stateAtClick: slide.playState }), {
        once: true,
        capture: true,
      });
    }, item);
    await item.click();
    expect([await commandsRun(), await inPage(() => (window as any).stateAtClick)]).to.deep.equal([
      ['stamp'],
      'finished',
    ]);
  });

  it('says that a hidden target is hidden', async () => {
    await new Workbench().openCommandPrompt();
    const failure = await failureOf(new Part(By.css('.quick-input-tree')).click());
    expect(failure).to.be.instanceOf(error.ElementNotInteractableError);
    expect(failure.message).to.match(/^The Part is not visible after/);
  });
});
