import { expect } from 'chai';
import { EditorTabNotFound, EditorView, ModalDialog, TextEditor, Workbench } from 'extest-ui';
import { browser, commandsRun, each, openFile, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

describe('EditorView', () => {
  const view = new Workbench().getEditorView();
  afterEach(tidyUp);

  async function openAll(...names: string[]) {
    for (const name of names) await openFile(name, `This is ${name}`);
  }

  it('lists, selects and closes tabs', async () => {
    await openAll('a.txt', `b, "c" [1].txt`.replaceAll('"', "'"), 'aa.txt');
    expect(await view.getOpenEditorTitles()).to.deep.equal(['a.txt', "b, 'c' [1].txt", 'aa.txt']);
    expect(await (await view.getActiveTab())!.getTitle()).to.equal('aa.txt');

    const editor = (await view.openEditor('a.txt')) as TextEditor;
    expect([await editor.getTitle(), await editor.getText()]).to.deep.equal(['a.txt', 'This is a.txt']);
    expect(await each(await view.getOpenTabs(), (tab) => tab.isSelected())).to.deep.equal([true, false, false]);

    await view.closeEditor("b, 'c' [1].txt");
    expect(await view.getOpenEditorTitles()).to.deep.equal(['a.txt', 'aa.txt']);
    await view.closeAllEditors();
    expect([await view.getOpenEditorTitles(), await view.getActiveTab()]).to.deep.equal([[], undefined]);
  });

  it('reaches tabs that are scrolled out of the bar', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `a rather long file name ${index}.txt`);
    await openAll(...names);
    expect(await ((await view.openEditor(names[0])) as TextEditor).getText()).to.equal(`This is ${names[0]}`);
    await view.closeEditor(names[11]);
    expect(await view.getOpenEditorTitles()).to.deep.equal(names.slice(0, 11));
  });

  it('names the tabs there are when one is missing', async () => {
    await openAll('a.txt');
    const failure = await failureOf(view.closeEditor('a'));
    expect(failure).to.be.instanceOf(EditorTabNotFound);
    expect(failure.stack).to.match(
      /No tab "a" in the editor group 0 .*\n {2}Its tabs: "a.txt"\n\s+at .*editor-view\.test\.ts/,
    );
    expect(await messageOf(view.getEditorGroup(1))).to.equal(
      'No editor group 1 after N s.\n  There are 1, counted from 0.',
    );
  });

  it('leaves the question about unsaved changes to the test in closeEditor', async () => {
    await (await openFile('dirty.txt')).typeText('x');
    await view.closeEditor('dirty.txt');
    await new ModalDialog().pushButton("Don't Save");
    expect(await view.getOpenEditorTitles()).to.deep.equal([]);
  });

  it('closes dirty, untitled and pinned editors in every group in closeAllEditors', async () => {
    await (await openFile('dirty.txt')).typeText('x');
    await openAll('pinned.txt');
    await browser.runCommand('workbench.action.pinEditor');
    await browser.runCommand('workbench.action.splitEditorRight');
    await browser.runCommand('fixture.openNote');
    await view.closeAllEditors();
    expect(await view.getOpenEditorTitles()).to.deep.equal([]);
    expect(await view.getEditorGroups()).to.have.length(1);
  });

  it('tells groups apart, even when they show the same file', async () => {
    await openFile('shared.txt', 'one\ntwo\nthree');
    await browser.runCommand('workbench.action.splitEditorRight');
    await openAll('right.txt');
    expect([await view.getOpenEditorTitles(0), await view.getOpenEditorTitles(1)]).to.deep.equal([
      ['shared.txt'],
      ['shared.txt', 'right.txt'],
    ]);
    expect(await new TextEditor(new EditorView()).getTitle()).to.equal('right.txt');

    const right = (await view.openEditor('shared.txt', 1)) as TextEditor;
    const left = new TextEditor(await view.getEditorGroup(0));
    await left.setCursor(2, 2);
    await right.setCursor(3, 3);
    expect([await left.getCoordinates(), await right.getCoordinates()]).to.deep.equal([
      [2, 2],
      [3, 3],
    ]);
    expect([await left.hasFocus(), await right.hasFocus()]).to.deep.equal([false, true]);
  });

  it('finds and clicks the actions of a group', async () => {
    await openAll('a.txt');
    expect(await each(await view.getActions(), (action) => action.getTitle())).to.include('Stamp');
    await (await view.getAction('Stamp'))!.click();
    await (await view.getAction(async (action) => (await action.getTitle()).startsWith('Sta')))!.click();
    expect(await commandsRun()).to.deep.equal(['stamp', 'stamp']);
    expect(await view.getAction('Stomp')).to.equal(undefined);
  });
});

describe('closing all editors', () => {
  afterEach(tidyUp);

  it('may take longer than one call has, as long as each tab closes in time', async () => {
    for (const name of ['a', 'b', 'c', 'd']) await openFile(`slow-${name}.txt`);
    await browser.driver.executeScript(`let slowClicks = 3;
      addEventListener('pointerdown', function hold() {
        for (const endsAt = Date.now() + 3400; Date.now() < endsAt; );
        if (--slowClicks === 0) removeEventListener('pointerdown', hold, true);
      }, true)`);
    await new EditorView().closeAllEditors();
    expect(await new EditorView().getOpenEditorTitles()).to.deep.equal([]);
  });
});
