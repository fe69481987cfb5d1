import { expect } from 'chai';
import { InputBox, StatusBar, waitFor, Workbench } from 'extest-ui';
import { browser, each, openFile, tidyUp } from '../support/editor';
import { messageOf } from '../support/errors';

describe('StatusBar', () => {
  const bar = new Workbench().getStatusBar();
  // After another test has opened a JavaScript file, the language's server shows an item until it has started.
  before(() => waitFor(async () => expect(await bar.getProgress()).to.equal(undefined), 50_000));
  afterEach(tidyUp);

  it("reads the editor's items", async () => {
    await (await openFile('status.txt', 'one\n  two\n')).setCursor(2, 3);
    expect(await bar.getCurrentLanguage()).to.equal('Plain Text');
    expect(await bar.getCurrentLineEnding()).to.equal('LF');
    expect(await bar.getCurrentEncoding()).to.equal('UTF-8');
    expect(await bar.getCurrentIndentation()).to.equal('Spaces: 2');
    expect(await bar.getCurrentPosition()).to.equal('Ln 2, Col 3');
    expect(await each(await bar.getItems(), (item) => item.getText())).to.include.members(['LF', 'UTF-8']);
  });

  const pickers = {
    openLanguageSelection: /Language Mode/,
    openLineEndingSelection: /End of Line/,
    openEncodingSelection: /Action|Encoding/,
    openIndentationSelection: /Action/,
  };
  for (const [method, placeholder] of Object.entries(pickers)) {
    it(`${method} opens its picker`, async () => {
      await openFile('status.txt');
      await bar[method]();
      expect(await new InputBox().getPlaceHolder()).to.match(placeholder);
    });
  }

  it('openLineSelection opens "go to line"', async () => {
    await openFile('status.txt');
    await bar.openLineSelection();
    expect(await new InputBox().getText()).to.equal(':');
  });

  it('says why an item of the editor is missing', async () => {
    expect(await messageOf(new StatusBar().getCurrentLanguage())).to.contain('only while a text editor is active');
  });

  it("finds an extension's item by its text, and keeps it when the text changes", async () => {
    await browser.evaluate((vscode) => {
      const item = Object.assign(vscode.window.createStatusBarItem('counter'), {
        text: '$(zap) Clicks: 0',
        tooltip: 'Counts',
        command: 'test.count',
      });
      let clicks = 0;
      const command = vscode.commands.registerCommand('test.count', () => (item.text = `Clicks: ${++clicks}`));
      item.show();
      Object.assign(globalThis, { counter: vscode.Disposable.from(item, command) });
    });
    const item = await bar.getItem('Clicks: 0');
    await item!.click();
    await item!.click();
    expect(await item!.getText()).to.equal('Clicks: 2');
    await browser.evaluate(() => (globalThis as any).counter.dispose());
    expect(await bar.getItem('Clicks: 2')).to.equal(undefined);
  });

  it('opens and closes the notification center', async () => {
    const center = await bar.openNotificationsCenter();
    await bar.openNotificationsCenter();
    expect(await center.isDisplayed()).to.equal(true);
    await bar.closeNotificationsCenter();
    expect(await center.isDisplayed()).to.equal(false);
  });
});
