import { expect } from 'chai';
import { By, WebView, Workbench } from 'extest-ui';

describe('The counter', () => {
  it('counts a click, and tells the extension', async () => {
    const workbench = new Workbench();
    await workbench.executeCommand('Show Counter');

    const view = new WebView();
    const shown = await view.within(async () => {
      await (await view.findWebElement(By.css('button'))).click();
      return (await view.findWebElement(By.css('output'))).getText();
    });

    expect(shown).to.equal('1');
    await workbench.waitForNotification('The count is 1');
  });
});
