// A suite as an extension's author would write it, with nothing but the API that both libraries have, and no sleeps.
const assert = require('node:assert/strict');
const { browser, lib, record, until } = require('./setup.cjs');

const { ActivityBar, BottomBarPanel, By, EditorView, InputBox, MarkerType, ModalDialog, NotificationType } = lib;
const { SideBarView, StatusBar, TextEditor, WebView, Workbench } = lib;
const run = (title) => new Workbench().executeCommand(`Orchard: ${title}`);
const lastIs = (text) => until(async () => (await new StatusBar().getItem(`Last: ${text}`)) !== undefined);
const openView = async (name) => (await new ActivityBar().getViewControl(name)).openView();

async function toast() {
  await until(async () => (await new Workbench().getNotifications()).length > 0);
  return (await new Workbench().getNotifications())[0];
}

describe('a realistic suite', () => {
  let startedAt;
  before(async () => {
    await browser.runCommand('workbench.files.action.collapseExplorerFolders');
    await browser.reset();
    startedAt = performance.now();
  });
  after(() => record('suite', performance.now() - startedAt));

  describe('commands', () => {
    it('waters the trees', () => run('Water the Trees').then(() => lastIs('watered')));
    it('offers its commands', async () => {
      const palette = await new Workbench().openCommandPrompt();
      await palette.setText('>Orchard: Pick');
      assert.equal(await (await palette.getQuickPicks())[0].getLabel(), 'Orchard: Pick a Fruit');
      await palette.cancel();
    });
    for (const fruit of ['Fruit 3', 'Fruit 38']) {
      it(`picks ${fruit}`, async () => {
        await run('Pick a Fruit');
        await (await InputBox.create()).selectQuickPick(fruit);
        await lastIs(`picked ${fruit}`);
      });
    }
    it('asks for a name', async () => {
      await run('Name the Orchard');
      const input = await InputBox.create();
      assert.match(await input.getMessage(), /Its name\?/);
      await input.setText('Long Meadow');
      await input.confirm();
      await lastIs('named Long Meadow');
    });
    it('asks before it fells', async () => {
      await run('Fell the Trees');
      await until(() => new ModalDialog().isDisplayed());
      await new ModalDialog().pushButton('Fell');
      await lastIs('Fell');
    });
  });

  describe('notifications', () => {
    it('reports the harvest', async () => {
      await run('Report the Harvest');
      const report = await toast();
      assert.deepEqual([await report.getMessage(), await report.getType()], ['12 crates', NotificationType.Info]);
    });
    it('sells it', async () => (await toast()).takeAction('Sell').then(() => lastIs('Sell')));
    it('keeps a report in the center', async () => {
      await run('Report the Harvest');
      const center = await new Workbench().openNotificationsCenter();
      assert.equal((await center.getNotifications(NotificationType.Any)).length, 1);
      await center.clearAllNotifications();
    });
  });

  describe('the tree', () => {
    let trees;
    it('has a view', async () => {
      trees = await (await openView('Orchard')).getContent().getSection('Trees');
      assert.match(await new SideBarView().getTitlePart().getTitle(), /orchard/i);
    });
    it('starts with the nursery', async () =>
      assert.equal(await (await trees.getVisibleItems())[0].getLabel(), 'Nursery'));
    it('has saplings', async () => assert.equal((await trees.openItem('Nursery')).length, 3));
    it('collapses', async () => {
      const nursery = await trees.findItem('Nursery');
      await nursery.collapse();
      assert.equal(await nursery.isExpanded(), false);
    });
    it('prunes a tree', async () => {
      await (await (await trees.findItem('Tree 4')).openContextMenu()).select('Prune');
      await lastIs('pruned Tree 4');
    });
    it('has no saplings under a tree', async () =>
      assert.equal(await (await trees.findItem('Tree 12')).isExpandable(), false));
  });

  describe('the language', () => {
    let editor;
    it('opens a file', async () => {
      await (await (await openView('Explorer')).getContent().getSection('workspace')).openItem('crop.orchard');
      await until(async () => (await new EditorView().getOpenEditorTitles()).includes('crop.orchard'));
      editor = new TextEditor();
    });
    it('takes text', async () => {
      await editor.setText('apple\npear\n');
      assert.equal(await editor.getText(), 'apple\npear\n');
    });
    it('takes typing', async () => {
      await editor.typeTextAt(2, 5, ' rot');
      assert.equal(await editor.getTextAtLine(2), 'pear rot');
    });
    it('finds a word', async () => assert.equal(await editor.getLineOfText('rot'), 2));
    it('marks the rot', async () => {
      const problems = await new BottomBarPanel().openProblemsView();
      await until(async () => (await problems.getAllVisibleMarkers(MarkerType.Error)).length === 1);
      await new BottomBarPanel().toggle(false);
    });
    it('completes', async () => {
      await editor.moveCursor(3, 1);
      assert.equal(await (await editor.toggleContentAssist(true)).hasItem('cherry'), true);
      await editor.toggleContentAssist(false);
    });
    it('shows the position', async () => assert.match(await new StatusBar().getCurrentPosition(), /Ln 3, Col 1/));
    it('saves', async () => {
      await editor.save();
      await until(async () => !(await editor.isDirty()));
    });
    it('closes', async () => {
      await new EditorView().closeAllEditors();
      assert.deepEqual(await new EditorView().getOpenEditorTitles(), []);
    });
  });

  describe('the panel', () => {
    after(() => new BottomBarPanel().toggle(false));
    it('logs what it does', async () => {
      const output = await new BottomBarPanel().openOutputView();
      await output.selectChannel('Orchard');
      await until(async () => (await output.getText()).includes('pruned Tree 4'));
    });
    it('has the file on disk', async () => {
      const terminal = await new BottomBarPanel().openTerminalView();
      await terminal.executeCommand('cat crop.orchard');
      await until(async () => (await terminal.getText()).includes('pear rot'));
    });
  });

  describe('settings', () => {
    let settings;
    after(() => new EditorView().closeAllEditors());
    it('has an owner', async () => {
      settings = await new Workbench().openSettings();
      assert.equal(await (await settings.findSetting('Owner', 'Orchard')).getValue(), 'nobody');
    });
    it('can be organic', async () => {
      const organic = await settings.findSetting('Organic', 'Orchard');
      await organic.setValue(true);
      await until(async () => (await organic.getValue()) === true);
    });
  });

  describe('the map', () => {
    let map;
    after(() => map.switchBack());
    it('opens', async () => {
      await run('Show the Map');
      map = new WebView();
      await map.switchToFrame(10_000);
      await until(async () => (await (await map.findWebElement(By.css('h1'))).getText()) === 'The orchard');
    });
    it('zooms', async () => {
      const button = await map.findWebElement(By.css('button'));
      await button.click();
      assert.equal(await button.getText(), 'Zoomed');
    });
  });
});
