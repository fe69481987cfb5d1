import * as vscode from 'vscode';

const page = `<!doctype html>
<ul id="chores">
  <li><input type="checkbox"><label>Dust the shelves</label></li>
  <li><input type="checkbox"><label>Dust</label></li>
</ul>`;

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('chores.show', () => {
      vscode.window.createWebviewPanel('chores', 'Chores', vscode.ViewColumn.One).webview.html = page;
    }),
  );
}
