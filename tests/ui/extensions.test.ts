import { expect } from 'chai';
import { By, waitFor, ExtensionEditorDetailsSection, ExtensionEditorView, type ExtensionsViewSection } from 'extest-ui';
import { browser, commandsRun, fixtureId, openView, tidyUp, titlesOf } from '../support/editor';
import { messageOf } from '../support/errors';

describe('The Extensions view', () => {
  let section: ExtensionsViewSection;
  before(async () => {
    section = await (await openView('Extensions')).getContent().getSection('Installed');
  });
  after(async () => {
    await section.clearSearch();
    await tidyUp();
  });

  it('lists and finds an installed extension', async () => {
    expect(await titlesOf(await section.getVisibleItems())).to.deep.equal(['Fixture']);
    const item = (await section.findItem('@installed Fixture'))!;
    expect([
      await item.getVersion(),
      await item.getAuthor(),
      await item.getDescription(),
      await item.isInstalled(),
    ]).to.deep.equal(['1.0.0', 'extest-tests', 'The extension that the UI tests run against.', true]);
    const menu = await item.manage();
    expect(await menu.hasItem('Uninstall')).to.equal(true);
    await menu.close();
  });

  it('takes no list for empty while the view is still loading', async () => {
    expect(await section.findItem('@installed nothing of the kind')).to.equal(undefined);
    await browser.evaluate(({ window }) => {
      const loading = new Promise((resolve) => setTimeout(resolve, 3000)).then(() => (globalThis['hasLoaded'] = true));
      void window.withProgress({ location: { viewId: 'workbench.view.extensions' } }, () => loading);
    });
    await waitFor(() => browser.driver.findElement(By.css('.sidebar .monaco-progress-container.active')));
    expect(await section.getVisibleItems()).to.deep.equal([]);
    expect(await browser.evaluate(() => globalThis['hasLoaded'])).to.equal(true);
  });

  it("reads the extension's page", async () => {
    await section.openItem('@installed Fixture');
    const page = new ExtensionEditorView();
    expect([await page.getName(), await page.getPublisher(), await page.getVersion()]).to.deep.equal([
      'Fixture',
      'extest-tests',
      '1.0.0',
    ]);
    const details = new ExtensionEditorDetailsSection();
    expect(await details.getCategories()).to.deep.equal(['Testing', 'Other']);
    expect(await details.getMoreInfoItem('Identifier')).to.equal(fixtureId);
    expect(await details.getMoreInfo()).to.include({ Version: '1.0.0' });
    // Only a gallery supplies these.
    expect([await details.getResources(), await page.getCount()]).to.deep.equal([[], '']);
    expect(await details.getReadmeContent()).to.contain('Fixture');
    expect((await page.getTabs()).join()).to.match(/^details,features$/i);
    expect([await page.switchToTab('Features'), await page.switchToTab('Gossip')]).to.deep.equal([true, false]);
    expect(await page.getActiveTab()).to.match(/^features$/i);
  });
});

describe('openUri', () => {
  it('hands a link to the extension that it names', async () => {
    await commandsRun();
    await browser.openUri(`vscode://${fixtureId}/water?plant=rose`);
    expect(await commandsRun()).to.deep.equal(['/water?plant=rose']);
    expect(await messageOf(browser.openUri('vscode://no.body/x'))).to.contain('"no.body", which is not installed');
  });
});
