import { expect } from 'chai';
import { AbstractElement, By, type CustomTreeSection, EditorView, error, until, WebElement } from 'extest-ui';
import { browser, commandsRun, each, fixtureId, openFile, openView, showTree, tidyUp } from '../support/editor';
import { failureOf } from '../support/errors';
import { showWebview } from '../support/webview';

const { driver } = browser;
const isStale = async (promise: Promise<unknown>) =>
  expect(await failureOf(promise)).to.be.instanceOf(error.StaleElementReferenceError);

describe('engine: an element found inside a page object', () => {
  afterEach(tidyUp);

  const setTree = (nodes: object[]) =>
    browser.evaluate(
      (vscode, id, nodes) => vscode.extensions.getExtension(id)!.exports.setTree(nodes),
      fixtureId,
      nodes,
    );

  it('is found again when its row is drawn anew, until that row is gone', async () => {
    const [rose, fern] = ['Rose', 'Fern'].map((label) => ({ label, checkboxState: 1 }));
    const row = (await (await showTree([rose, fern])).findItem('Rose'))!;
    const box = await row.findElement(By.css('[role=checkbox]'));
    const node = await driver.executeScript<WebElement>('return arguments[0]', box);
    expect(box.constructor).to.equal(WebElement);

    await setTree([fern, rose]);
    await driver.wait(until.stalenessOf(node), 10_000);
    expect(await box.getAttribute('aria-checked')).to.equal('true');
    await box.click();
    expect(await commandsRun()).to.deep.equal(['Rose is 0']);
    expect(await driver.executeScript('return arguments[0].ariaChecked', box)).to.equal('false');

    await setTree([fern]);
    await driver.wait(until.stalenessOf(row), 10_000);
    await isStale(box.click());
    expect(await commandsRun()).to.deep.equal([]);
  });

  it('follows its tab when its own node is given to another', async () => {
    for (const name of ['a.txt', 'b.txt', 'c.txt']) await openFile(name);
    const [a, b] = await each(await new EditorView().getOpenTabs(), async (tab) =>
      (await tab.findElement(By.css('.monaco-icon-label'))).findElement(By.css('.monaco-icon-name-container')),
    );
    await new EditorView().closeEditor('a.txt');
    expect(await b.getText()).to.equal('b.txt');
    await isStale(a.getText());
  });

  describe('among several matches', () => {
    const draw = (names: string[]) =>
      driver.executeScript(
        'list.innerHTML = arguments[0].map((name) => `<li>${name} <button onclick="document.title = \'${name}\'">Delete</button>`).join("")',
        names,
      );
    const deleted = () => driver.executeScript('return document.title');

    async function buttonsOf(names: string[]) {
      const view = await showWebview('<ul id="list"></ul>');
      await view.switchToFrame();
      await draw(names);
      return (await view.findWebElement(By.id('list'))).findElements(By.css('button'));
    }

    it('is told from its look-alikes by what stands beside it, and is never taken for one of them', async () => {
      const [ant, bee] = await buttonsOf(['Ant', 'Bee', 'Cat']);
      await draw(['Cat', 'Dog', 'Bee']);
      await bee.click();
      expect(await deleted()).to.equal('Bee');
      await isStale(ant.click());
      expect(await deleted()).to.equal('Bee');
    });

    it('is stale for until.stalenessOf as soon as its node is', async () => {
      const [ant] = await buttonsOf(['Ant', 'Bee']);
      await draw(['Ant', 'Bee']);
      expect(await driver.wait(until.stalenessOf(ant), 5000)).to.equal(true);
      expect(await ant.getTagName()).to.equal('button');
    });
  });

  it('can be a frame, and is then clicked once', async () => {
    const view = await showWebview('<body style="height: 100vh" onclick="document.title += `|`">');
    await view.within(() => undefined);
    await (await view.getViewToSwitchTo())!.findElement(By.xpath('.')).click();
    expect(await view.within(() => driver.executeScript('return document.title.replace(/[^|]/g, "")'))).to.equal('|');
  });
});

describe('isDisplayed() of a page object', () => {
  afterEach(tidyUp);

  it("agrees with the driver's own answer, however the thing is hidden", async () => {
    class Probe extends AbstractElement {}
    const styles = {
      plain: ['', ''],
      transparent: ['', 'opacity: 0'],
      inTransparent: ['opacity: 0', ''],
      invisible: ['', 'visibility: hidden'],
      clipped: ['overflow: hidden', 'position: relative; top: 100px'],
      covered: ['z-index: -1', ''],
      untouchable: ['', 'pointer-events: none'],
    };
    const displayed = [];
    for (const [name, [outer, inner]] of Object.entries(styles)) {
      await driver.executeScript(
        `const [id, outer, inner] = arguments;
        const prop = document.body.appendChild(document.createElement('div'));
        prop.dataset.testProp = '';
        prop.style = 'position: fixed; z-index: 9999; left: 200px; top: 200px; width: 50px; height: 50px;' + outer;
        Object.assign(prop.appendChild(document.createElement('p')), { id, style: 'margin: 0; height: 20px;' + inner })`,
        name,
        outer,
        inner,
      );
      const answer = await new Probe(By.id(name)).isDisplayed();
      expect(answer, name).to.equal(await driver.findElement(By.id(name)).isDisplayed());
      if (answer) displayed.push(name);
      await driver.executeScript('document.querySelector("[data-test-prop]").remove()');
    }
    expect(displayed).to.deep.equal(['plain', 'covered', 'untouchable']);
  });
});

describe("an action of a view's only section", () => {
  afterEach(tidyUp);

  it("gives its command that view's arguments when a script clicks it, also when the view is shown again", async () => {
    await browser.waitForExtension(fixtureId);
    for (const name of ['Shed', 'Explorer']) await openView(name);
    const section = await (await openView('Shed')).getContent().getSection<CustomTreeSection>('Shed');
    const action = (await section.getAction('Sharpen'))!;
    await driver.executeScript('arguments[0].click()', action);
    expect([await commandsRun(), await action.isDisplayed()]).to.deep.equal([['sharpen', 'undefined'], true]);
  });
});
