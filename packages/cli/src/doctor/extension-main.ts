// The extension that `doctor --launch` installs. It is copied as one file, and also runs in a web worker, so it may
// import nothing but `vscode`.
import * as vscode from 'vscode';

/** The input that the extension has received, by the name of the mechanism that delivered it. */
export type ReceivedInput = Record<string, string | undefined>;

let deactivationMarker: string | undefined;

function page(word: string): string {
  return `<!doctype html>
    <h1>${word}</h1>
    <button>Send</button>
    <script>
      const editor = acquireVsCodeApi();
      document.querySelector('button').onclick = () => editor.postMessage(document.querySelector('h1').textContent);
    </script>`;
}

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const { commands, window } = vscode;
  const seen: ReceivedInput = {};
  const handlers: Record<string, (argument: string) => unknown> = {
    seen: () => seen,
    command: () => void (seen.command = 'run'),
    click: () => void (seen.click = 'run'),
    menu: () => void (seen.menu = 'run'),
    keys: () => void window.showInputBox({ title: 'Doctor', ignoreFocusOut: true }).then((text) => (seen.keys = text)),
    dialog: (question) =>
      void window
        .showInformationMessage(question, { modal: true }, 'First', 'Second')
        .then((answer) => (seen.dialog = answer)),
    webview(word): void {
      const { webview } = window.createWebviewPanel('doctor', 'Doctor', vscode.ViewColumn.One, { enableScripts: true });
      webview.onDidReceiveMessage((message: string) => (seen.webview = message));
      webview.html = page(word);
    },
    farewell: (file) => void (deactivationMarker = file),
  };
  for (const [name, handler] of Object.entries(handlers))
    subscriptions.push(commands.registerCommand(`extestDoctor.${name}`, handler));

  const item = Object.assign(window.createStatusBarItem(), { text: 'Doctor Click', command: 'extestDoctor.click' });
  item.show();
  subscriptions.push(item);
}

/** Writes the marker file with `node:fs`, because `vscode.workspace.fs` no longer works once the window has closed. */
export function deactivate(): void {
  if (!deactivationMarker) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a web worker has no such module, and never gets here
  (require('node:fs') as typeof import('node:fs')).writeFileSync(deactivationMarker, '');
}
