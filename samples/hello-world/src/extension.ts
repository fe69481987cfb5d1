import * as vscode from 'vscode';

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('helloWorld.sayHello', () => {
      void vscode.window.showInformationMessage('Hello World!');
    }),
  );
}
