import * as vscode from 'vscode';

const page = `<!doctype html>
<output>0</output>
<button>Add one</button>
<script>
  const editor = acquireVsCodeApi();
  const output = document.querySelector('output');
  document.querySelector('button').onclick = () => editor.postMessage(++output.value);
</script>`;

function showCounter(): void {
  const { webview } = vscode.window.createWebviewPanel('counter', 'Counter', vscode.ViewColumn.One, {
    enableScripts: true,
  });
  webview.html = page;
  webview.onDidReceiveMessage((count: number) => void vscode.window.showInformationMessage(`The count is ${count}`));
}

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(vscode.commands.registerCommand('counter.show', showCounter));
}
