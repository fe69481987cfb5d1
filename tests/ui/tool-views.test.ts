import { expect } from 'chai';
import { ChatView, NotebookEditor, type SearchView, type TestingView, TextEditor } from 'extest-ui';
import { browser, each, fixtureId, labelsOf, openView, tidyUp, writeWorkspaceFile } from '../support/editor';

describe('SearchView', () => {
  after(tidyUp);

  it('gives every match, and opens one', async () => {
    await writeWorkspaceFile('haystack/few.txt', 'hay\na Needle here\nneedles');
    await writeWorkspaceFile('haystack/many.md', 'needle\n'.repeat(200));
    const view = (await openView('Search')) as SearchView;
    expect(await view.search('needle', { include: 'haystack' })).to.have.length(202);
    expect(await view.search('thimble')).to.deep.equal([]);
    const results = await view.search('N.edle', { regex: true, matchCase: true, wholeWord: true });
    expect(await each(results, async (result) => [await result.getFile(), await result.getText()])).to.deep.equal([
      ['few.txt', 'a Needle here'],
    ]);
    await results[0].select();
    expect(await new TextEditor().getSelectedText()).to.equal('Needle');
  });
});

describe('TestingView', () => {
  after(tidyUp);

  it('runs one test, and then all', async () => {
    await browser.waitForExtension(fixtureId);
    const view = (await openView('Testing')) as TestingView;
    const tests: any[] = await view.getTests().openItem('Garden');
    const states = () => each(tests, (test) => test.getState());
    expect([await labelsOf(tests), await states()]).to.deep.equal([
      ['grows', 'wilts'],
      ['unset', 'unset'],
    ]);
    await tests[0].run();
    expect(await states()).to.deep.equal(['passed', 'unset']);
    await view.runAll();
    expect([await labelsOf(tests), await tests[0].getDescription()]).to.deep.equal([['grows', 'wilts'], '12ms']);
    expect(await states()).to.deep.equal(['passed', 'failed']);
  });
});

describe('NotebookEditor', () => {
  after(tidyUp);

  it('edits and runs cells', async () => {
    await browser.openResources(await writeWorkspaceFile('story.book', 'once\nupon\na time'));
    await browser.runCommand('notebook.selectKernel', { id: 'shout', extension: fixtureId });
    const notebook = new NotebookEditor();
    const cells = await notebook.getCells();
    const outputs = () => each(cells, (cell) => cell.getOutputText());
    await cells[1].setText('twice');
    await cells[1].run();
    expect([await cells[0].getText(), await outputs()]).to.deep.equal(['once', ['', 'TWICE', '']]);
    await notebook.runAll();
    expect(await outputs()).to.deep.equal(['ONCE', 'TWICE', 'A TIME']);
  });
});

describe('ChatView', () => {
  after(() => browser.runCommand('workbench.action.closeAuxiliaryBar'));

  it("waits for the whole of a participant's answer", async () => {
    await browser.waitForExtension(fixtureId);
    await browser.evaluate(async (vscode) => void (await vscode.lm.selectChatModels()));
    const chat = await new ChatView().open();
    await browser.runCommand('workbench.action.chat.changeModel', { vendor: 'fixture', id: 'mute', family: 'mute' });
    expect(await chat.send('@gardener When to sow?')).to.equal('You asked: When to sow?');
    expect(await chat.send('@gardener And then?')).to.equal('You asked: And then?');
    expect((await chat.getMessages()).map(({ role }) => role)).to.deep.equal([
      'request',
      'response',
      'request',
      'response',
    ]);
  });
});
