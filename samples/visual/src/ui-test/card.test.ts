import { By, expectScreenshot, VSBrowser, WebView, Workbench } from 'extest-ui';

describe('The task card', () => {
  before(() => new Workbench().executeCommand('Task Card: Show'));

  for (const theme of ['dark', 'light']) {
    it(`looks right in the ${theme} theme`, async () => {
      await VSBrowser.instance.setTheme(theme);
      const view = new WebView();
      await view.within(async () => {
        const card = await view.findWebElement(By.css('.card'));
        await expectScreenshot(card, `card/${theme}`, { mask: [By.css('time')] });
      });
    });
  }

  it('says when it is done', async () => {
    const view = new WebView();
    await view.within(async () => (await view.findWebElement(By.css('button'))).click());
    await expectScreenshot(await new Workbench().waitForNotification(/Done/), 'done');
  });
});
