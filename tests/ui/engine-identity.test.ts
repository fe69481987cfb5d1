import { expect } from 'chai';
import { AbstractElement, By, EditorView, error, StatusBar, until, WebElement, Workbench } from 'extest-ui';
import { browser, each, openFile, showQuickPick, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

class Part extends AbstractElement {}

describe('engine: an object stands for a thing', () => {
  afterEach(tidyUp);

  it('is a real Selenium element', async () => {
    const bar = new StatusBar();
    expect(bar).to.be.instanceOf(WebElement);
    expect(await browser.driver.executeScript('return arguments[0].id', bar)).to.equal('workbench.parts.statusbar');
    expect(await WebElement.equals(bar, await browser.driver.findElement(By.id('workbench.parts.statusbar')))).to.equal(
      true,
    );
    await browser.driver.wait(until.elementIsVisible(bar), 5000);
    await browser.driver.actions().move({ origin: bar, duration: 0 }).perform();
    expect(await browser.driver.executeScript('return arguments[0].matches(":hover")', bar)).to.equal(true);
    expect(await bar.findElements(By.css('.statusbar-item'))).not.to.deep.equal([]);
    expect(await new Workbench().getEnclosingElement().getTagName()).to.equal('html');
  });

  it('finds its thing again when the node is replaced, where a plain element goes stale', async () => {
    await openFile('first.txt');
    const encoding = (await new StatusBar().getItem('UTF-8'))!;
    const plain = await browser.driver.findElement(By.id('status.editor.encoding'));
    await new EditorView().closeAllEditors();
    expect(await failureOf(encoding.getText())).to.be.instanceOf(error.StaleElementReferenceError);

    await openFile('second.txt');
    expect(await failureOf(plain.getText())).to.be.instanceOf(error.StaleElementReferenceError);
    expect(await encoding.getText()).to.equal('UTF-8');
  });

  it('follows a tab when VS Code gives its node to another', async () => {
    for (const name of ['a.txt', 'b.txt', 'c.txt']) await openFile(name);
    const view = new EditorView();
    const [a, b] = await view.getOpenTabs();
    const nodeOfA = await a.getId();
    await view.closeEditor('a.txt');
    expect(await b.getId()).to.equal(nodeOfA);

    await b.select();
    expect(await (await view.getActiveTab())!.getTitle()).to.equal('b.txt');
    expect(await messageOf(a.select())).to.equal('Tab "a.txt" is gone after N s.\n  In its place: "b.txt", "c.txt"');
  });

  it('tells apart files of the same name', async () => {
    await openFile('one/same.txt', 'one');
    await openFile('two/same.txt', 'two');
    const editor = await openFile('three/same.txt', 'three');
    const tabs = await new EditorView().getOpenTabs();
    await new EditorView().closeEditor('same.txt');
    await tabs[1].select();
    expect(await editor.getText()).to.equal('two');
  });

  it('follows a row when filtering gives its node to another', async () => {
    const { input, picked } = await showQuickPick(['Apple', 'Banana', 'Cherry']);
    const [apple, , cherry] = await input.getQuickPicks();
    await input.setText('ch');
    expect(await failureOf(apple.select())).to.be.instanceOf(error.StaleElementReferenceError);
    await cherry.select();
    expect(await picked).to.equal('Cherry');
  });

  describe("a page object of the user's own", () => {
    it('is found by CSS, XPath, a function or an element, within its parent', async () => {
      const bar = new StatusBar();
      const bell = 'status.notifications';
      const parts = [
        new Part(By.id(bell), bar),
        new Part({ id: bell }, By.css('footer')),
        new Part(By.xpath(`.//*[@id="${bell}"]`), bar),
        new Part(By.js(`return document.getElementById("${bell}")`)),
        new Part(browser.driver.findElement(By.id(bell))),
      ];
      expect(await each(parts, (part) => part.getAttribute('id'))).to.deep.equal(Array(5).fill(bell));
      expect(parts[0].getEnclosingElement()).to.equal(bar);
      expect(parts[0].getLocatorInfo()).to.deep.equal({ locator: By.id(bell), enclosingLocator: bar });
      expect(await (await parts[0].waitForStable()).isEnabled()).to.equal(true);
      expect(await parts[0].isSelected()).to.equal(false);
    });

    it('fails at first use when its element is missing, with its name and locator', async () => {
      const byLocator = new Part(By.css('.no-such-thing'), new StatusBar());
      const byElement = new Part(browser.driver.findElement(By.css('.no-such-thing')));
      expect(await messageOf(byLocator.click())).to.equal(
        'No Part in the status bar after N s.\n  Looked for: .no-such-thing',
      );
      expect(await failureOf(byElement.getText())).to.be.instanceOf(error.NoSuchElementError);
    });

    it('does not keep a row whose node now shows another', async () => {
      const { input } = await showQuickPick(['Apple', 'Banana']);
      const apple = new Part(By.css('.monaco-list-row[aria-label="Apple"]'), input);
      expect(await apple.getText()).to.equal('Apple');
      await input.setText('ban');
      expect(await failureOf(apple.getText())).to.be.instanceOf(error.StaleElementReferenceError);
    });
  });
});

describe('engine: virtual lists', () => {
  afterEach(tidyUp);
  const rows = (count: number) => Array.from({ length: count }, (_, row) => `Row ${row}`);

  it('finds an exact match far down rather than a partial one in view', async () => {
    const { input, picked } = await showQuickPick([...rows(1500).map((row) => `${row} of Goal`), 'Goal']);
    await input.selectQuickPick('Goal');
    expect(await picked).to.equal('Goal');
  });

  it('jumps to an index, and scrolls back to a row that was found before', async () => {
    const { input, picked } = await showQuickPick(rows(10_000));
    const early = await input.findQuickPick('Row 3');
    const late = await input.findQuickPick(9876);
    expect([await late!.getLabel(), late!.getIndex(), await early!.getLabel()]).to.deep.equal([
      'Row 9876',
      9876,
      'Row 3',
    ]);
    await late!.select();
    expect(await picked).to.equal('Row 9876');
  });

  it('copes with rows of different heights', async () => {
    const { input, picked } = await showQuickPick(
      rows(600).map((label, row) => ({ label, detail: row > 100 && row % 3 ? 'taller' : undefined })),
    );
    await input.selectQuickPick(555);
    expect(await picked).to.equal('Row 555');
  });

  it('tells rows with the same label apart', async () => {
    const { input, picked } = await showQuickPick(rows(200).map((id) => ({ label: 'Same', id })));
    const [, second] = await input.getQuickPicks();
    await (await input.findQuickPick(150))!.getLabel();
    await second.select();
    expect(await picked).to.equal('Row 1');
  });

  it('leaves the list where it was after a search that finds nothing', async () => {
    const { input } = await showQuickPick(rows(300));
    await input.findQuickPick(150);
    const inView = async () => (await input.getQuickPicks()).map((pick) => pick.getIndex());
    const before = await inView();
    expect(await input.findQuickPick('Row 300')).to.equal(undefined);
    expect(await inView()).to.deep.equal(before);
  });

  for (const [key, value] of [
    ['workbench.list.smoothScrolling', true],
    ['workbench.list.mouseWheelScrollSensitivity', 3],
  ] as const) {
    it(`skips no row with ${key} set to ${value}`, async () => {
      await browser.setSetting(key, value);
      try {
        const { input } = await showQuickPick(rows(70));
        expect(await messageOf(input.selectQuickPick('Missing'))).to.contain('"Row 11" and 58 more');
      } finally {
        await browser.setSetting(key, undefined);
      }
    });
  }
});
