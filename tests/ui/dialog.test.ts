import { expect } from 'chai';
import { error, ModalDialog, until } from 'extest-ui';
import { browser, each } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

function ask(message: string, detail?: string) {
  return browser.evaluate(
    (vscode, message, detail) =>
      vscode.window.showWarningMessage(message, { modal: true, detail }, 'Delete All', 'Delete'),
    message,
    detail,
  );
}

describe('ModalDialog', () => {
  it('reads its texts and pushes the button with the exact title', async () => {
    const answer = ask('Delete it?', 'For good.');
    const dialog = await new ModalDialog().wait();
    expect([await dialog.getMessage(), await dialog.getDetails()]).to.deep.equal(['Delete it?', 'For good.']);
    expect(await each(await dialog.getButtons(), (button) => button.getText())).to.have.members([
      'Delete All',
      'Delete',
      'Cancel',
    ]);
    expect(await messageOf(dialog.pushButton('Remove'))).to.match(
      /^No button "Remove" in the dialog after N s\.\n {2}Its buttons: .*"Delete All"/,
    );
    await dialog.pushButton('Delete');
    expect(await answer).to.equal('Delete');
  });

  it('does not take the next dialog for the one that has closed', async () => {
    const answers = Promise.all([ask('First'), ask('Second')]);
    const first = await new ModalDialog().wait();
    await first.close();
    const second = await new ModalDialog().wait();
    expect(await second.getMessage()).to.equal('Second');
    await browser.driver.wait(until.stalenessOf(first), 5000);
    expect(await failureOf(first.pushButton('Delete'))).to.be.instanceOf(error.StaleElementReferenceError);
    await second.pushButton('Delete All');
    expect(await answers).to.deep.equal([undefined, 'Delete All']);
  });

  it("tells a test that probes for it that there is none, within Mocha's default time limit", async () => {
    expect(await failureOf(new ModalDialog().getMessage())).to.be.instanceOf(error.NoSuchElementError);
  }).timeout(2000);
});
