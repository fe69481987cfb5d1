import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { WordCountApi } from '../extension';

describe('Word Count', () => {
  const inWorkspace = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);

  it('counts the words of a file', async () => {
    const api = await vscode.extensions.getExtension<WordCountApi>('extest-samples.word-count')!.activate();
    assert.equal(await api.countIn(inWorkspace('monday.txt')), 3);
  });

  it('writes a report on the whole folder', async () => {
    await vscode.commands.executeCommand('wordCount.report');
    const report = await vscode.workspace.fs.readFile(inWorkspace('words.md'));
    assert.equal(new TextDecoder().decode(report), '- later/friday.txt: 5\n- monday.txt: 3\n');
  });
});
