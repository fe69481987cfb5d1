import assert from 'node:assert/strict';
import { expect } from 'chai';
import { type DiffEditor, EditorView, ModalDialog, TextEditor, waitFor, WebView, Workbench, By } from 'extest-ui';
import { browser, commandsRun, showQuickPick, showTree, tidyUp, writeWorkspaceFile } from '../support/editor';
import { messageOf } from '../support/errors';

const workbench = new Workbench();
const view = new EditorView();

describe('a part of a label', () => {
  afterEach(tidyUp);

  it('runs no command from the middle of a word', async () => {
    expect(await messageOf(workbench.executeCommand('ixture: Greet'))).to.contain('No command');
    expect(await commandsRun()).to.deep.equal([]);
  });

  it('picks nothing from the middle of a word, and passes over such an entry for a real match', async () => {
    const { input, picked } = await showQuickPick(['unpublish', 'unlock', 'auto-publish']);
    expect(await input.findQuickPick('lock')).to.equal(undefined);
    await input.selectQuickPick('publish');
    expect(await picked).to.equal('auto-publish');
  });
});

describe('waitFor and a search that finds nothing', () => {
  let tree;
  before(async () => (tree = await showTree(['rose'])));
  after(tidyUp);

  const absentItem = async () => await tree.findItem('absent');
  const itemIsGone = async () => assert.equal(await absentItem(), undefined);
  const searches = {
    'a search through a helper': () => absentItem(),
    'a search': () => tree.findItem('absent'),
    'a search that a block returns': async () => {
      const item = await tree.findItem('absent');
      return item;
    },
    'a read of what it has not found': async () => (await tree.findItem('absent'))?.getLabel(),
    'a search of a list': async () => (await workbench.getNotifications()).find(Boolean),
    'a page object of what is not there': () => new ModalDialog(),
    'an empty list': () => workbench.getNotifications(),
    'an empty list of elements': () => browser.driver.findElements(By.id('absent')),
    'a value of the extension host': () => browser.evaluate((vscode) => vscode.extensions.getExtension('no.such')),
  };
  for (const [name, search] of Object.entries(searches)) {
    it(`goes on waiting for ${name}`, async () => {
      expect(await messageOf(waitFor(search as () => unknown, 1000))).to.match(
        /^The condition is still (undefined|\[]|a missing dialog)/,
      );
    });
  }

  it('resolves to the thing once it is there', async () => {
    const item: any = waitFor(() => tree.findItem('tulip'));
    await showTree(['rose', 'tulip']);
    expect(await (await item).getLabel()).to.equal('tulip');
  });

  it('takes an assertion of absence, and an action, for success', async () => {
    const results = [
      await waitFor(async () => assert.equal(await tree.findItem('absent'), undefined)),
      await waitFor(async () => {
        assert.ok(!(await tree.findItem('absent')));
      }),
      await waitFor(() => itemIsGone()),
      await waitFor(() => tree.expand()),
    ];
    expect(results).to.deep.equal(Array(4).fill(undefined));
  });
});

describe('a notification from before', () => {
  const greeting = (timeout?: number) => workbench.waitForNotification('Greetings', timeout);
  const isOld = `"Greetings!" is from before the test's last action`;
  before(() => workbench.executeCommand('fixture.stamp'));
  after(tidyUp);

  it('is left by a test', async () => {
    await workbench.executeCommand('Fixture: Greet');
    expect(await workbench.getNotifications()).to.have.length(1);
  });

  it('is found by a later test that only looks', async () => {
    expect(await (await greeting()).getMessage()).to.equal('Greetings!');
  });

  it('does not stand in for that of a command that raises none, as a toast or in the center', async () => {
    await workbench.executeCommand('fixture.stamp');
    expect(await messageOf(greeting(300))).to.contain(isOld);
    await workbench.openNotificationsCenter();
    expect(await messageOf(greeting(300))).to.contain(isOld);
  });

  it('is found in the center once it is raised anew, and not a second time after another command', async () => {
    await browser.runCommand('fixture.greet');
    expect(await (await greeting()).getMessage()).to.equal('Greetings!');
    await browser.runCommand('fixture.stamp');
    expect(await messageOf(greeting(300))).to.contain(isOld);
  });

  it('is found after further commands of the test that has raised it', async () => {
    await browser.runCommand('notifications.clearAll');
    await workbench.executeCommand('Fixture: Greet');
    await workbench.executeCommand('fixture.stamp');
    expect(await (await greeting()).getMessage()).to.equal('Greetings!');
  });
});

describe('an editor that was opened by its title', () => {
  let own: TextEditor, ownFile: string, otherFile: string;
  const textOf = (file: string) =>
    browser.evaluate(async (vscode, file) => (await vscode.workspace.openTextDocument(file)).getText(), file);
  const front = async () => (await view.getActiveTab())!.getTitle();

  beforeEach(async () => {
    ownFile = await writeWorkspaceFile('own #1.txt', 'own');
    otherFile = await writeWorkspaceFile('other.txt', 'other');
    await browser.openResources(ownFile);
    own = (await view.openEditor('own #1.txt')) as TextEditor;
    await browser.openResources(otherFile);
  });
  afterEach(tidyUp);

  it('reads its own file, and leaves the other in front', async () => {
    const facts = [await own.getTitle(), await own.getText(), await own.getFilePath(), await own.isDirty()];
    expect([...facts, await front()]).to.deep.equal(['own #1.txt', 'own', ownFile, false, 'other.txt']);
  });

  it('does not claim the focus, or a line that it lacks', async () => {
    expect(await own.hasFocus()).to.equal(false);
    expect(await messageOf(waitFor(() => own.getLineOfText('other'), 1000))).to.contain('is still -1');
  });

  it('writes and types into its own file', async () => {
    await own.setText('mine');
    await view.openEditor('other.txt');
    await own.typeText('!');
    expect([await textOf(ownFile), await textOf(otherFile)]).to.deep.equal(['mine!', 'other']);
  });

  it('follows its tab into another group', async () => {
    await view.openEditor('own #1.txt');
    await browser.runCommand('workbench.action.moveEditorToRightGroup');
    await own.typeTextAt(1, 1, '>');
    expect([await textOf(ownFile), await textOf(otherFile)]).to.deep.equal(['>own', 'other']);
  });

  it('enters its own webview, and not the one in front', async () => {
    const show = (title: string) =>
      browser.evaluate((vscode, title) => {
        vscode.window.createWebviewPanel('page', title, 1).webview.html = `<h1>${title}</h1>`;
      }, title);
    await show('First');
    const first = (await view.openEditor('First')) as WebView;
    await show('Second');
    await new WebView().within(() => undefined);
    expect(await (await first.findWebElement(By.css('h1'))).getText()).to.equal('First');
  });

  it('types at the right place in a diff, while its file shows beside it and in another diff', async () => {
    const left = await writeWorkspaceFile('left.txt', 'left');
    for (const column of [2, 3])
      await browser.evaluate(
        (vscode, files, viewColumn) =>
          vscode.commands.executeCommand('vscode.diff', ...files.map((file) => vscode.Uri.file(file)), 'Diff', {
            viewColumn,
          }),
        [left, otherFile],
        column,
      );
    for (const [group, mark] of ['1', '2'].entries())
      await (
        await ((await view.openEditor('Diff', group + 1)) as DiffEditor).getModifiedEditor()
      ).typeTextAt(1, 4, mark);
    await new TextEditor().typeTextAt(1, 2, '3');
    expect([await textOf(left), await textOf(otherFile)]).to.deep.equal(['left', 'o3th21er']);
  });
});
