import { expect } from 'chai';
import { NotificationType, VSBrowser, Workbench } from 'extest-ui';

describe('Hello World', () => {
  it('greets with an information message', async () => {
    const workbench = new Workbench();
    await workbench.executeCommand('Hello World');

    const notification = await VSBrowser.instance.driver.wait(async () => {
      const [newest] = await workbench.getNotifications();
      return newest;
    }, 5000);

    expect(await notification.getMessage()).to.equal('Hello World!');
    expect(await notification.getType()).to.equal(NotificationType.Info);
  });
});
