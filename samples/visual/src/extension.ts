import * as vscode from 'vscode';

export function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): void {
  const show = (): void => {
    const { webview } = vscode.window.createWebviewPanel('taskCard', 'Task', vscode.ViewColumn.One, {
      enableScripts: true,
    });
    const address = (name: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, 'out', 'webview', name)).toString();
    webview.html = `<!doctype html>
      <meta http-equiv="Content-Security-Policy" content="default-src ${webview.cspSource}">
      <link rel="stylesheet" href="${address('main.css')}">
      <body><script src="${address('main.js')}"></script></body>`;
    webview.onDidReceiveMessage(({ done }: { done: string }) => vscode.window.showInformationMessage(`Done: ${done}`));
  };
  subscriptions.push(vscode.commands.registerCommand('taskCard.show', show));
}
