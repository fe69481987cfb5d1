import { expect } from 'chai';
import { error, NotificationType, until, waitFor, Workbench } from 'extest-ui';
import { browser, each, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

function show(message: string, ...actions: string[]) {
  return browser.evaluate(
    (vscode, message, actions) => vscode.window.showWarningMessage(message, ...actions),
    message,
    actions,
  );
}

describe('notifications', () => {
  const workbench = new Workbench();
  afterEach(tidyUp);

  it('has none at first', async () => {
    expect(await workbench.getNotifications()).to.deep.equal([]);
  });

  it('reads message, type and source', async () => {
    await workbench.executeCommand('Fixture: Greet');
    const [toast] = await workbench.getNotifications();
    expect(await toast.getMessage()).to.equal('Greetings!');
    expect(await toast.getType()).to.equal(NotificationType.Info);
    expect(await toast.hasProgress()).to.equal(false);
    expect(await toast.getSource()).to.equal('Source: Fixture');
  });

  it('takes the action with the exact title', async () => {
    const answer = show('Todo added', 'Show All', 'Show');
    const toast = await workbench.waitForNotification(/added/);
    expect(await each(await toast.getActions(), (action) => action.getTitle())).to.deep.equal(['Show All', 'Show']);
    await toast.takeAction('Show');
    expect(await answer).to.equal('Show');
  });

  it('names the toasts that came and went while it waited for another', async () => {
    void show('Todo added');
    const toast = await workbench.waitForNotification('Todo added');
    const message = messageOf(workbench.waitForNotification('Todo adedd', 3000));
    // Calls take turns, so by the end of this one the wait has had a look.
    await workbench.waitForNotification('Todo added');
    await toast.dismiss();
    expect(await message).to.match(/It has no notifications\.\n {2}Shown meanwhile: "Todo added"$/);
  });

  it('lists the actions there are, and the line that asked, when one is missing', async () => {
    void show('Todo added', 'Show', 'Undo');
    const toast = await workbench.waitForNotification('Todo added');
    const failure = await failureOf(toast.takeAction('Shwo'));
    expect(failure.message).to.match(
      /^No action "Shwo" in notification "Todo added" after [\d.]+ s\.\n {2}Its actions: "Show", "Undo"$/,
    );
    expect(failure.stack?.split('\n')[2]).to.match(/^\s+at .*notifications\.test\.ts:\d+/);
    expect(failure.stack).not.to.contain('page-objects');
  });

  it('dismisses the one that was meant', async () => {
    void show('First');
    void show('Second');
    const first = await workbench.waitForNotification('First');
    await workbench.waitForNotification('Second');
    await first.dismiss();
    await browser.driver.wait(until.stalenessOf(first), 5000);
    expect(await each(await workbench.getNotifications(), (toast) => toast.getMessage())).to.deep.equal(['Second']);
    expect(await messageOf(first.getMessage())).to.equal('Notification "First" is gone after N s.');
  });

  it('follows a progress notification whose text changes', async () => {
    const done = browser.evaluate((vscode) =>
      vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title: 'Working' }, (progress) => {
        return new Promise((finish) => Object.assign(globalThis, { job: { progress, finish } }));
      }),
    );
    const toast = await workbench.waitForNotification('Working');
    expect(await toast.hasProgress()).to.equal(true);
    await browser.evaluate(() => (globalThis as any).job.progress.report({ message: 'nearly' }));
    await waitFor(async () => expect(await toast.getMessage()).to.equal('Working: nearly'));
    expect(await messageOf(toast.dismiss())).to.contain('A notification that shows progress cannot be closed.');
    await browser.evaluate(() => (globalThis as any).job.finish());
    await done;
    // VS Code shows it for 800 ms at least and lets nothing clear it, so the next test would find it.
    await browser.driver.wait(until.stalenessOf(toast), 10_000);
  });

  it('waits for a notification that a later call brings about', async () => {
    const [toast] = await Promise.all([
      workbench.waitForNotification('Greetings'),
      workbench.executeCommand('Fixture: Greet'),
    ]);
    expect(await toast.getMessage()).to.equal('Greetings!');
  });

  it('says what is showing when the wait runs out', async () => {
    void show('Something else');
    await workbench.waitForNotification('Something else');
    const failure = await failureOf(workbench.waitForNotification(/saved/, 300));
    expect(failure).to.be.instanceOf(error.TimeoutError);
    expect(failure.message).to.match(
      /^No notification \/saved\/ in the workbench after [\d.]+ s\.\n {2}Its notifications: "Something else"$/,
    );
  });

  describe('center', () => {
    it('lists every notification, in view or not, and filters by type', async () => {
      await browser.evaluate((vscode) => {
        for (let count = 0; count < 60; count++)
          void vscode.window[count % 20 ? 'showInformationMessage' : 'showErrorMessage'](`Note ${count}`);
      });
      const center = await workbench.openNotificationsCenter();
      const all = await center.getNotifications(NotificationType.Any);
      expect(await each(all, (row) => row.getMessage())).to.deep.equal(
        Array.from({ length: 60 }, (_, row) => `Note ${59 - row}`),
      );
      const errors = await center.getNotifications(NotificationType.Error);
      expect(await each(errors, (row) => row.getMessage())).to.deep.equal(['Note 40', 'Note 20', 'Note 0']);

      await errors[1].dismiss();
      await errors[2].dismiss();
      expect(
        await each(await center.getNotifications(NotificationType.Error), (row) => row.getMessage()),
      ).to.deep.equal(['Note 40']);
    });

    it('is where waitForNotification looks while it is open', async () => {
      await workbench.openNotificationsCenter();
      const answer = show('Inside', 'Yes');
      await (await workbench.waitForNotification('Inside')).takeAction('Yes');
      expect(await answer).to.equal('Yes');
    });

    it('clears and closes', async () => {
      void show('Old news');
      await workbench.waitForNotification('Old news');
      const center = await workbench.openNotificationsCenter();
      await center.clearAllNotifications();
      expect(await center.isDisplayed()).to.equal(false);

      await workbench.openNotificationsCenter();
      expect(await center.getNotifications(NotificationType.Any)).to.deep.equal([]);
      await center.clearAllNotifications();
      await center.close();
      expect(await center.isDisplayed()).to.equal(false);
      expect(await failureOf(center.getNotifications(NotificationType.Any))).to.be.instanceOf(
        error.StaleElementReferenceError,
      );
    });
  });
});
