import * as vscode from 'vscode';

export function activate(context: vscode.ExtensionContext): void {
  const shelves = new Map([
    ['Fruit', new Set(['Apple', 'Pear'])],
    ['Grain', new Set(['Rice'])],
  ]);
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.TreeDataProvider<string> = {
    onDidChangeTreeData: changed.event,
    getChildren: (shelf) => [...(shelf ? (shelves.get(shelf) ?? []) : shelves.keys())],
    getTreeItem: (label) =>
      shelves.has(label)
        ? { label, collapsibleState: vscode.TreeItemCollapsibleState.Collapsed }
        : { label, contextValue: 'food' },
  };
  context.subscriptions.push(
    vscode.window.registerTreeDataProvider('pantry.shelves', provider),
    vscode.commands.registerCommand('pantry.eat', (food: string) => {
      for (const shelf of shelves.values()) shelf.delete(food);
      changed.fire();
    }),
  );
}
