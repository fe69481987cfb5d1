import { expect } from 'chai';
import { EditorView, TextEditor, waitFor, Workbench } from 'extest-ui';

describe('Word Count', () => {
  it('offers to show its report', async () => {
    const workbench = new Workbench();
    await workbench.executeCommand('Word Count: Write Report');
    const notification = await workbench.waitForNotification('8 words in 2 files');
    await notification.takeAction('Show');

    await waitFor(async () => expect(await new EditorView().getOpenEditorTitles()).to.contain('words.md'));
    expect(await new TextEditor().getText()).to.contain('- monday.txt: 3');
  });
});
