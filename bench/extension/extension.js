const { writeFileSync } = require('node:fs');
const vscode = require('vscode');

const { window, commands, languages } = vscode;
const numbered = (noun, count) => Array.from({ length: count }, (_, index) => `${noun} ${index + 1}`);

function registerTree() {
  const changed = new vscode.EventEmitter();
  let rows = 500;
  const { None, Collapsed } = vscode.TreeItemCollapsibleState;
  window.registerTreeDataProvider('orchard.trees', {
    onDidChangeTreeData: changed.event,
    getChildren: (parent) => (parent ? numbered('Sapling', 3) : ['Nursery', ...numbered('Tree', rows)]),
    getTreeItem: (label) => new vscode.TreeItem(label, label === 'Nursery' ? Collapsed : None),
  });
  return (count) => changed.fire(void (rows = count));
}

function registerLanguage() {
  const problems = languages.createDiagnosticCollection('orchard');
  vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document.languageId !== 'orchard') return;
    const at = document.getText().indexOf('rot');
    const range = new vscode.Range(document.positionAt(at), document.positionAt(at + 3));
    problems.set(document.uri, at < 0 ? [] : [new vscode.Diagnostic(range, 'A rotten fruit')]);
  });
  languages.registerCompletionItemProvider('orchard', {
    provideCompletionItems: () => ['apple', 'cherry', 'pear', 'plum'].map((name) => new vscode.CompletionItem(name)),
  });
}

exports.activate = () => {
  const status = window.createStatusBarItem('orchard.last');
  const log = window.createOutputChannel('Orchard');
  const note = (text) => {
    status.text = `Last: ${text}`;
    log.appendLine(text);
  };
  const actions = {
    water: () => note('watered'),
    prune: (tree) => note(`pruned ${tree}`),
    pick: async () => note(`picked ${await window.showQuickPick(numbered('Fruit', 40))}`),
    name: async () => note(`named ${await window.showInputBox({ prompt: 'Its name?' })}`),
    report: () =>
      void window.showInformationMessage('12 crates', 'Sell', 'Keep').then((choice) => choice && note(choice)),
    fell: async () => note(await window.showWarningMessage('Fell them all?', { modal: true }, 'Fell')),
    map() {
      const { webview } = window.createWebviewPanel('orchard', 'Map', 1, { enableScripts: true });
      webview.html = '<h1>The orchard</h1><button onclick="this.textContent = \'Zoomed\'">Zoom</button>';
    },
  };
  for (const [name, action] of Object.entries(actions)) commands.registerCommand(`orchard.${name}`, action);
  const plant = registerTree();
  registerLanguage();
  note('opened');
  status.show();
  if (process.env.ORCHARD_READY_FILE) writeFileSync(process.env.ORCHARD_READY_FILE, '');
  return { plant, note, last: () => status.text.slice('Last: '.length) };
};
