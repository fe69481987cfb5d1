import * as vscode from 'vscode';

export interface WordCountApi {
  countIn(file: vscode.Uri): Promise<number>;
}

async function countIn(file: vscode.Uri): Promise<number> {
  const document = await vscode.workspace.openTextDocument(file);
  return document.getText().match(/\S+/g)?.length ?? 0;
}

async function writeReport(): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (!folder) throw new Error('Open a folder first.');
  const files = await vscode.workspace.findFiles('**/*.txt');
  const counts = await Promise.all(files.map(countIn));
  const lines = files.map((file, index) => `- ${vscode.workspace.asRelativePath(file)}: ${counts[index]}\n`);
  const report = vscode.Uri.joinPath(folder.uri, 'words.md');
  await vscode.workspace.fs.writeFile(report, new TextEncoder().encode(lines.sort().join('')));

  const total = counts.reduce((sum, count) => sum + count, 0);
  void vscode.window.showInformationMessage(`${total} words in ${files.length} files`, 'Show').then(async (choice) => {
    if (choice) await vscode.window.showTextDocument(report);
  });
}

export function activate(context: vscode.ExtensionContext): WordCountApi {
  context.subscriptions.push(vscode.commands.registerCommand('wordCount.report', writeReport));
  return { countIn };
}
