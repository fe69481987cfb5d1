import { expect } from 'chai';
import {
  ActivityBar,
  By,
  ContextMenu,
  EditorActionDropdown,
  EditorView,
  MacTitleBar,
  PlatformNotSupportedError,
  TitleBar,
  waitFor,
} from 'extest-ui';
import { browser, commandsRun, each, labelsOf, openFile, showTree, tidyUp, titlesOf } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';
import { isDesktop, isMac, isWindows } from '../support/system';

describe('TitleBar', () => {
  const bar = new TitleBar();
  afterEach(tidyUp);

  it('has a title', async () => {
    await openFile('titled.txt');
    expect(await bar.getTitle()).to.contain('work space');
  });

  if (isDesktop && isMac) {
    it('has no menus on macOS, where MacTitleBar runs an item of the system', async () => {
      expect([await bar.getItems(), await bar.hasItem('File')]).to.deep.equal([[], false]);
      MacTitleBar.select('File', 'New Text File');
      await waitFor(async () => expect(await new EditorView().getOpenEditorTitles()).to.deep.equal(['Untitled-1']));
      expect(() => MacTitleBar.select('File', 'No Such Item')).to.throw('No Such Item');
    });
  } else {
    it('has menus, and MacTitleBar has none', async () => {
      expect(await labelsOf(await bar.getItems())).to.include.members(['File', 'Edit']);
      expect([await bar.hasItem('File'), await bar.hasItem('Fil')]).to.deep.equal([true, false]);
      expect(() => MacTitleBar.select('File')).to.throw(PlatformNotSupportedError);
    });

    it('runs an item along a path', async () => {
      expect(await bar.select('File', 'New Text File')).to.equal(undefined);
      expect(await new EditorView().getOpenEditorTitles()).to.deep.equal(['Untitled-1']);
    });

    it('gives the submenu that a path ends on', async () => {
      const menu: any = await bar.select('File', 'Preferences');
      expect(await labelsOf(await menu.getItems())).to.include('Settings');
      await menu.close();
      expect(await messageOf(menu.getItems())).to.contain('The open menu is gone');
    });
  }

  it("has the window's buttons only in Electron on Linux and Windows", async () => {
    const controls = bar.getWindowControls();
    const isElectron = await browser.evaluate(({ env, UIKind }) => env.uiKind === UIKind.Desktop);
    if (!isElectron || isMac) {
      expect(await messageOf(controls.maximize())).to.contain('The web host and macOS have no such buttons');
    } else if (isWindows) {
      // Each of the two buttons shows only once the other has had its effect.
      await controls.maximize();
      await waitFor(() => controls.restore());
      await waitFor(() => controls.findElement(By.css('.codicon-chrome-maximize')));
    } else {
      // A virtual screen has no window manager, so nothing would come of a click.
      const buttons = await controls.findElements(By.css('.window-minimize, .codicon-chrome-maximize, .window-close'));
      expect(await each(buttons, (button) => button.isDisplayed())).to.deep.equal([true, true, true]);
      expect(await messageOf(controls.restore())).to.contain('No restore button');
    }
  });

  it('says where the buttons are when the page has no place for them, as on macOS', async () => {
    const rename = (from: string, to: string) =>
      browser.driver.executeScript(
        `document.querySelectorAll('.${from}').forEach((node) => node.classList.replace('${from}', '${to}'))`,
      );
    await rename('window-controls-container', 'set-aside');
    const message = await messageOf(bar.getWindowControls().maximize());
    await rename('set-aside', 'window-controls-container');
    expect(message).to.contain('The web host and macOS have no such buttons');
  });
});

describe('ContextMenu', () => {
  const openMenu = async () => (await (await showTree(['Oak'])).findItem('Oak'))!.openContextMenu();
  afterEach(tidyUp);

  it('runs an item on the row that it was opened for', async () => {
    const menu = await openMenu();
    expect(await labelsOf(await menu.getItems())).to.deep.equal(['Pluck', 'Greetings']);
    await menu.select('Pluck');
    expect(await commandsRun()).to.deep.equal(['pluck', 'Oak']);
  });

  it('runs an item of a menu that the driver has only just opened', async () => {
    const row = (await (await showTree(['Oak'])).findItem('Oak'))!;
    for (let round = 0; round < 3; round++) {
      await browser.driver.actions().move({ origin: row, duration: 0 }).contextClick().perform();
      await new ContextMenu(row).select('Pluck');
    }
    expect(await commandsRun()).to.deep.equal(Array(3).fill(['pluck', 'Oak']).flat());
  });

  it('tells an item from one that starts the same, in a submenu', async () => {
    await (await openMenu()).select('Greetings', 'Greet Everyone');
    await (await openMenu()).select('Greetings', 'Greet');
    expect(await commandsRun()).to.deep.equal(['greetAll', 'greet']);
  });

  it('lists its items when one is missing', async () => {
    const menu = await openMenu();
    const error = await failureOf(menu.select('Uproot'));
    await menu.close();
    expect(error.message).to.contain('No item "Uproot"').and.contain('"Pluck", "Greetings"');
  });

  it("opens from an editor's text, selection and drop-down action", async () => {
    const editor = await openFile('menu.txt', 'one two three');
    await editor.selectText('two');
    await (await (await editor.getSelection())!.openContextMenu()).select('Stamp');
    expect(await editor.getSelectedText()).to.equal('two');
    await (await editor.openContextMenu()).select('Stamp');
    const action = (await new EditorView().getAction('Greetings')) as EditorActionDropdown;
    await (await action.open()).select('Greet Everyone');
    expect(await commandsRun()).to.deep.equal(['stamp', 'stamp', 'greetAll']);
  });

  it('opens from the arrow of a split button, and does not run the button', async () => {
    await openFile('program.run');
    await (await (await new EditorView().getAction('Run or Debug...'))!.open()).select('Greet Everyone');
    expect(await commandsRun()).to.deep.equal(['greetAll']);
  });
});

describe('ActivityBar', () => {
  const bar = new ActivityBar();

  it('opens and closes a view, whatever its state', async () => {
    expect((await titlesOf(await bar.getViewControls())).join())
      .to.contain('Explorer')
      .and.contain('Garden');
    const control = (await bar.getViewControl('Garden'))!;
    await control.openView();
    const view = await control.openView();
    expect(await view.getTitlePart().getTitle()).to.match(/^garden$/i);
    await control.closeView();
    await control.closeView();
    expect(await view.isDisplayed()).to.equal(false);
    expect(await bar.getViewControl('Orchard')).to.equal(undefined);
  });

  it('opens the menu of a global action', async () => {
    expect((await titlesOf(await bar.getGlobalActions())).join()).to.contain('Manage');
    const menu = await (await bar.getGlobalAction('Manage'))!.openActionMenu();
    expect(await menu.hasItem('Settings')).to.equal(true);
    await menu.close();
  });
});
