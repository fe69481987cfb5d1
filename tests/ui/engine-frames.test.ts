import { expect } from 'chai';
import { AbstractElement, By, EditorView, error, StatusBar, until, Workbench } from 'extest-ui';
import { browser, commandsRun, tidyUp } from '../support/editor';
import { failureOf } from '../support/errors';

class Part extends AbstractElement {}

describe('engine: frames', () => {
  const { driver } = browser;

  beforeEach(async () => {
    await new Workbench().executeCommand('Fixture: Show a Webview');
    await commandsRun();
    await driver.wait(until.ableToSwitchToFrame(By.css('iframe.webview.ready')), 30_000);
    await driver.wait(until.ableToSwitchToFrame(By.id('active-frame')), 30_000);
    await driver.wait(until.elementLocated(By.id('count')), 30_000);
  });
  afterEach(tidyUp);

  it('lets workbench objects work from inside a webview, and leaves the driver there', async () => {
    const heading = await driver.findElement(By.css('h1'));
    await heading.click();
    await new Workbench().executeCommand('Fixture: Greet');
    await (await new Workbench().waitForNotification('Greetings!')).dismiss();
    expect(await new StatusBar().getAttribute('id')).to.equal('workbench.parts.statusbar');
    expect(await commandsRun()).to.deep.equal(['greet']);
    expect([await heading.getText(), await driver.findElement(By.id('count')).getText()]).to.deep.equal([
      'Inside',
      '0',
    ]);
  });

  it('keeps an object in the frame where it was made', async () => {
    const counter = new Part(By.id('count'));
    await counter.click();
    await driver.switchTo().parentFrame();
    await counter.click();
    expect(await driver.findElements(By.id('active-frame'))).to.have.length(1);
    await driver.switchTo().defaultContent();
    await counter.click();
    expect(await counter.getText()).to.equal('3');
    expect(await driver.findElements(By.css('.monaco-workbench'))).to.have.length(1);
  });

  it('finds a replaced node again inside a frame', async () => {
    const counter = new Part(By.id('count'));
    await counter.click();
    await driver.executeScript('count.replaceWith(count.cloneNode(true))');
    await counter.click();
    expect(await counter.getText()).to.equal('2');
  });

  it('says that a thing is gone when its frame is, and returns to the workbench', async () => {
    const counter = await new Part(By.id('count')).wait();
    await new EditorView().closeEditor('Fixture View');
    expect(await failureOf(counter.click())).to.be.instanceOf(error.StaleElementReferenceError);
    expect(await driver.findElements(By.css('.monaco-workbench'))).to.have.length(1);
  });
});
