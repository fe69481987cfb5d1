import { expect } from 'chai';
import {
  ActivityBar,
  BottomBarPanel,
  type CustomTreeSection,
  SecondarySideBar,
  SideBarView,
  StatusBar,
  until,
  waitFor,
  Workbench,
} from 'extest-ui';
import {
  browser,
  commandsRun,
  fixtureId,
  found,
  labelsOf,
  setContext,
  showTree,
  tidyUp,
  titlesOf,
} from '../support/editor';
import { messageOf } from '../support/errors';

/** Sets properties of one of the fixture's tree views. */
function setOn(view: string, properties: object) {
  return browser.evaluate(
    (vscode, id, view, properties) =>
      void Object.assign(vscode.extensions.getExtension(id)!.exports.views[view], properties),
    fixtureId,
    view,
    properties,
  );
}

async function resizeSecondarySideBar(wanted: number) {
  const bar = new SecondarySideBar();
  await bar.toggle(true);
  const { x, y, width, height } = await bar.getRect();
  const edge = (left: number) => ({ x: Math.round(left), y: Math.round(y + height / 2), duration: 0 });
  await browser.driver
    .actions()
    .move(edge(x))
    .press()
    .move(edge(x + width - wanted))
    .release()
    .perform();
  await waitFor(async () => expect((await bar.getRect()).width).to.be.closeTo(wanted, 8));
}

describe('views outside the side bar', () => {
  before(async () => {
    await browser.waitForExtension(fixtureId);
    await setContext('fixture.spread', true);
    // A test that has made the window smaller has squeezed it, and a reset leaves it so.
    await resizeSecondarySideBar(300);
    await new SecondarySideBar().toggle(false);
  });
  after(async () => {
    await new SecondarySideBar().toggle(false);
    await setContext('fixture.spread', false);
    await tidyUp();
  });

  for (const [title, row, part] of [
    ['Dock', 'Barge', () => new BottomBarPanel()],
    ['Annex', 'Trunk', () => new Workbench().getSecondarySideBar()],
  ] as const)
    it(`reaches the rows, the buttons, the menu and the badge of "${title}"`, async () => {
      await part().openTab(title);
      const section = await part().getContent().getSection<CustomTreeSection>(title);
      expect(await labelsOf(await section.getVisibleItems())).to.deep.equal([row]);
      await (await section.getAction('Stamp'))!.click();
      await (await section.moreActions())!.select('Greet Everyone');
      expect(await commandsRun()).to.deep.equal(['stamp', 'greetAll']);

      expect(await part().getTabBadge(title)).to.equal(undefined);
      await setOn(title.toLowerCase(), { badge: { value: 4, tooltip: 'Four' } });
      expect(await part().getTabBadge(title)).to.equal('4');
    });

  it('clicks a button that a narrow heading has moved into its menu', async () => {
    const bar = new SecondarySideBar();
    await bar.openTab('Annex');
    await resizeSecondarySideBar(171);
    // Its tab no longer fits either.
    await bar.openTab('Annex');
    const section = await bar.getContent().getSection('Annex');
    expect(await labelsOf(await section.getActions())).to.include('Stamp');
    await (await section.getAction('Stamp'))!.click();
    expect(await commandsRun()).to.deep.equal(['stamp']);
  });
});

describe('an activity bar with more icons than fit', () => {
  const control = async (name: string) => (await new ActivityBar().getViewControl(name))!;
  const shownTitle = async () => (await new SideBarView().getTitlePart().getTitle()).toLowerCase();
  before(async () => {
    await browser.waitForExtension(fixtureId);
    await setContext('fixture.crowded', true);
    await found(() => new ActivityBar().getViewControl('Bed 1'));
  });
  after(async () => {
    await (await control('Explorer')).openView();
    await setContext('fixture.crowded', false);
  });

  it('has the views of its menu too, and follows one that moves there and back', async () => {
    expect(await titlesOf(await new ActivityBar().getViewControls())).to.include.members(['Bed 1', 'Bed 12']);
    expect(await new ActivityBar().getViewControl('Bed 13')).to.equal(undefined);
    await setOn('lastBed', { badge: { value: 7, tooltip: 'Seven' } });
    const last = await control('Bed 12');
    expect(await messageOf(last.getBadge())).to.contain('no room for its icon');
    await last.openView();
    expect([await shownTitle(), await last.getBadge()]).to.deep.equal(['bed 12', '7']);
    await (await control('Bed 11')).click();
    expect(await shownTitle()).to.equal('bed 11');
    await last.closeView();
    await last.openView();
    expect(await shownTitle()).to.equal('bed 12');
  });
});

describe('what a view and the window say of their state', () => {
  /** Resolves to the function that ends it. */
  async function showProgress(location: unknown) {
    await browser.evaluate((vscode, location: any) => {
      void vscode.window.withProgress({ location, title: 'Digging' }, (progress) => {
        progress.report({ message: 'deep', increment: 40 });
        return new Promise((resolve) => (globalThis['endProgress'] = resolve));
      });
    }, location);
    return () => browser.evaluate(() => void globalThis['endProgress']());
  }
  afterEach(tidyUp);

  it("reads a view's message, description and progress", async () => {
    const section = await showTree(['Oak']);
    const state = () => Promise.all([section.getViewMessage(), section.getViewDescription(), section.hasProgress()]);
    expect(await state()).to.deep.equal([undefined, undefined, false]);
    await setOn('plants', { message: 'Dry soil', description: 'north' });
    const end = await showProgress({ viewId: 'fixture.tree' });
    await waitFor(async () => expect(await state()).to.deep.equal(['Dry soil', 'north', true]));
    await end();
    await setOn('plants', { message: undefined, description: undefined });
    await waitFor(async () => expect(await state()).to.deep.equal([undefined, undefined, false]));
  });

  it('reads progress in the status bar and in a notification', async () => {
    const inWindow = 10;
    const inNotification = 15;
    let end = await showProgress(inWindow);
    await waitFor(async () => expect(await new StatusBar().getProgress()).to.equal('Digging: deep'));
    await end();
    await waitFor(async () => expect(await new StatusBar().getProgress()).to.equal(undefined));
    end = await showProgress(inNotification);
    const toast = await new Workbench().waitForNotification('Digging');
    await waitFor(async () => expect(await toast.getProgress()).to.equal(40));
    await end();
    // VS Code shows it for 800 ms at least and lets nothing clear it, so the next test would find it.
    await browser.driver.wait(until.stalenessOf(toast), 10_000);
  });
});
