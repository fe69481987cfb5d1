import { expect } from 'chai';
import {
  By,
  createWaitHelper,
  ElementNotFoundError,
  error,
  ExTesterError,
  findBestContainingElement,
  fromAttribute,
  fromText,
  hasAttribute,
  hasClass,
  hasNotClass,
  ItemList,
  SideBarView,
  StatusBar,
  TimeoutError,
  Workbench,
  wrapError,
} from 'extest-ui';
import { browser, each, openFile, openView, showTree, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

describe("ExTester's helpers", () => {
  afterEach(tidyUp);

  it('click, park the pointer, and wait for any condition', async () => {
    const helper = createWaitHelper(browser.driver);
    await helper.clickThroughInterception(await browser.driver.findElement(By.id('status.notifications')));
    const center = By.css('.notifications-center.visible');
    expect(await helper.forCondition(async () => (await browser.driver.findElements(center)).length)).to.equal(1);
    const refusal = () => Promise.reject(new Error('mine'));
    expect(await messageOf(helper.clickThroughInterception(new StatusBar(), refusal))).to.equal('mine');
    await helper.parkPointer();
    await helper.forNoElement(browser.driver, By.css('.statusbar :hover'));
  });

  it('wait for an element to come, change and go', async () => {
    const helper = createWaitHelper(browser.driver);
    const toast = By.css('.notification-toast');
    await browser.runCommand('fixture.greet');
    const element = await helper.forElementLocated(browser.driver, toast);
    await helper.forVisible(element);
    await helper.forStable(element);
    await helper.forClickable(element);
    await helper.forTextContent(element, /Greetings/);
    await helper.forTextPresent(element, 'Greetings');
    await helper.forEnabled(element);
    await helper.forAttributeValue(element, 'class', (await element.getAttribute('class'))!);
    await helper.forNoClass(element, 'no-such-class');
    expect(await helper.forElementCount(helper.getDriver(), toast, 1)).to.have.length(1);
    expect(await messageOf(helper.forNoClass(element, 'notification-toast', { timeout: 50 }))).to.contain('still has');
    await helper.forClass(element, 'notification-toast');
    await helper.forAttributeContains(element, 'class', 'toast');
    expect(await helper.forCountStable(async () => (await browser.driver.findElements(toast)).length)).to.equal(1);
    expect(await helper.forAnyCondition([() => Promise.resolve(false), () => element.isDisplayed()])).to.equal(1);
    const failure = await failureOf(helper.forNoElement(browser.driver, toast, { timeout: 100, message: 'It stays' }));
    expect([failure.message, failure instanceof TimeoutError]).to.deep.equal(['It stays', true]);
    await browser.runCommand('notifications.clearAll');
    await helper.forElementRemoved(element);
    await helper.forStable(element);
    expect(await failureOf(helper.forNotVisible(element))).to.be.instanceOf(error.StaleElementReferenceError);
  });

  it('want that very count, that very text, and no trace of a class', async () => {
    const helper = createWaitHelper(browser.driver);
    const briefly = { timeout: 50 };
    const bar = await browser.driver.findElement(By.css('.statusbar'));
    const items = By.css('.statusbar-item');
    for (const count of [0, 1])
      expect(await messageOf(helper.forElementCount(bar, items, count, briefly))).to.match(/^There are \d+ elements/);
    expect(await helper.forElementCount(bar, By.css('.absent'), 0)).to.deep.equal([]);
    await helper.forElementLocated(bar, items);

    await openFile('whole.txt');
    const tab = await browser.driver.findElement(By.css('.tab .label-name'));
    await helper.forTextContent(tab, 'whole.txt');
    expect(await messageOf(helper.forTextContent(tab, 'whole', briefly))).to.contain('is not "whole"');
    await helper.forClass(bar, 'part statusbar');
    for (const name of ['status', '']) await failureOf(helper.forClass(bar, name, briefly));
    for (const name of ['status', 'part statusbar']) await failureOf(helper.forNoClass(bar, name, briefly));
  });

  it('pass on an error that waiting does not cure', async () => {
    const helper = createWaitHelper(browser.driver);
    const failingOnce = (failure: Error) => {
      let calls = 0;
      return () => (calls++ === 0 ? Promise.reject(failure) : Promise.resolve(1));
    };
    const mine = new TypeError('mine');
    const stale = new error.StaleElementReferenceError();
    expect(await failureOf(helper.forCondition(failingOnce(mine)))).to.equal(mine);
    for (const passing of [stale, new error.NoSuchElementError(), new error.TimeoutError()])
      expect(await helper.forCondition(failingOnce(passing), { pollInterval: 1 })).to.equal(1);
    expect(await failureOf(helper.forCountStable(failingOnce(stale)))).to.equal(stale);
    expect(await failureOf(helper.forVisible({ isDisplayed: failingOnce(stale) } as never))).to.equal(stale);
    expect(await failureOf(helper.forEnabled({ isEnabled: failingOnce(stale) } as never))).to.equal(stale);

    let rounds = 0;
    const inner = () =>
      helper.forCondition(() => Promise.resolve(rounds > 1), { timeout: 10, message: `Round ${++rounds}` });
    expect(await messageOf(helper.forCondition(inner))).to.equal('Round 1');
  });

  it('do not look once the time is up', async () => {
    const helper = createWaitHelper(browser.driver);
    for (const timeout of [0, -1, NaN]) await failureOf(helper.forCondition(() => Promise.resolve(true), { timeout }));
    let looks = 0;
    await failureOf(helper.forCondition(() => Promise.resolve(looks++ > 0), { timeout: 50, pollInterval: 200 }));
  });

  it('take for stable only what has stayed the same that many times', async () => {
    const helper = createWaitHelper(browser.driver);
    const counts = [1, 1, 1];
    expect(await helper.forCountStable(() => Promise.resolve(counts.pop() ?? 2), { stabilityInterval: 1 })).to.equal(2);
    let count = 0;
    for (const stableChecks of [0, 1])
      await failureOf(helper.forCountStable(() => Promise.resolve(count++), { stableChecks, timeout: 50 }));
  });

  it('retry what may be retried', async () => {
    let attempts = 0;
    const fail = () => Promise.reject(new error.StaleElementReferenceError(`attempt ${++attempts}`));
    const helper = createWaitHelper(browser.driver);
    expect(await messageOf(helper.withRetry(fail, { maxRetries: 2, retryDelay: 1 }))).to.equal('attempt 3');
    expect(await messageOf(helper.withRetry(fail, { isRetryable: () => false }))).to.equal('attempt 4');
    const assertion = () => Promise.reject(new Error(`attempt ${++attempts}`));
    expect(await messageOf(helper.withRetry(assertion))).to.equal('attempt 5');
  });

  it('read an element', async () => {
    const section = await showTree(['Oak']);
    const bar = new StatusBar();
    const oak = (await section.findItem('Oak'))!;
    expect([await fromAttribute('role')(oak), await fromText(By.css('.label-name'))(oak)]).to.deep.equal([
      'treeitem',
      'Oak',
    ]);
    expect([
      await hasClass('statusbar')(bar),
      await hasNotClass('statusbar')(bar),
      await hasAttribute('role', 'treeitem')(oak),
    ]).to.deep.equal([true, false, true]);
    expect(await hasClass((name) => name !== 'any')(await browser.driver.findElement(By.css('head')))).to.equal(false);
    expect(await findBestContainingElement(await oak.getRect(), [bar, section])).to.equal(section);
  });

  it('act through the "safe" methods, and recover from a stale element', async () => {
    const workbench = new Workbench();
    await openFile('safe.txt');
    const tab = await workbench.getEditorView().getTabByTitle('safe.txt');
    await tab.safeClick();
    expect([await tab.safeGetText(), await tab.safeGetAttribute('role'), tab.canAutoRecover()]).to.deep.equal([
      'safe.txt',
      'tab',
      true,
    ]);
    let attempts = 0;
    const staleOnce = () => (++attempts > 1 ? tab.getTitle() : Promise.reject(new error.StaleElementReferenceError()));
    expect(await tab.withRecovery(staleOnce)).to.equal('safe.txt');
    await openView('Explorer');
    const parts = [
      workbench.getTitleBar(),
      workbench.getActivityBar(),
      workbench.getSideBar(),
      workbench.getBottomBar(),
    ];
    expect(await each(parts, (part) => part.isDisplayed())).to.deep.equal([true, true, true, false]);
  });

  it("catch Selenium's errors under ExTester's classes", async () => {
    const missing = await failureOf(new StatusBar().findElement(By.css('.absent')));
    expect(missing).to.be.instanceOf(error.NoSuchElementError).and.instanceOf(ElementNotFoundError);
    const wrapped = wrapError(missing, { component: 'StatusBar' });
    expect([wrapped.name, wrapped instanceof ExTesterError, wrapped.cause]).to.deep.equal([
      'ElementNotFoundError',
      true,
      missing,
    ]);
    expect(wrapped.toDetailedString()).to.contain('component: StatusBar');
    const others = [error.StaleElementReferenceError, error.ElementClickInterceptedError, error.InvalidSelectorError];
    expect(others.map((type) => wrapError(new type(), {}).name)).to.deep.equal([
      'StaleElementReferenceError',
      'ElementNotInteractableError',
      'ExTesterError',
    ]);
  });
});

describe('ItemList', () => {
  it('reaches rows that are out of view, and lists them when one is missing', async () => {
    const section = await showTree(Array.from({ length: 200 }, (_, index) => `bulb ${index}`));
    const bulbs = new ItemList(section, {
      noun: 'bulb',
      each: By.css('.monaco-list-row'),
      label: By.css('.label-name'),
      virtual: true,
    });
    expect(await bulbs.getLabels()).to.have.length(200);
    expect(await (await bulbs.get('bulb 150')).getText()).to.equal('bulb 150');
    const titles = new ItemList(new SideBarView(), { noun: 'heading', each: By.css('.pane-header .title') });
    expect(await messageOf(titles.get('Weeds'))).to.match(/^No heading "Weeds" in the side bar[^]*"Seeds"/i);
  });
});
