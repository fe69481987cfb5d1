const vscode = require('vscode');

const page = `<!doctype html>
<h1>Inside</h1>
<button id="count">0</button>
<script>
  document.addEventListener('click', ({ target }) => target.id === 'count' && target.textContent++);
</script>`;

exports.activate = async (context) => {
  const activation = vscode.workspace.getConfiguration('fixture').get('activation');
  if (activation === 'failing') throw new Error('no licence key');
  if (activation === 'slow') await new Promise((resolve) => setTimeout(resolve, 3000));

  /** The ids of the commands that have run, for tests to read. */
  const ran = [];
  const commands = {
    greet: () => void vscode.window.showInformationMessage('Greetings!'),
    greetAll: () => undefined,
    aGreet: () => undefined,
    odd: () => undefined,
    stamp: () => undefined,
    ask: async () => ran.push(await vscode.window.showInputBox({ prompt: 'Name?' })),
    openNote: async () =>
      vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'A note' })),
    webview: () => {
      vscode.window.createWebviewPanel('fixture', 'Fixture View', vscode.ViewColumn.One, {
        enableScripts: true,
      }).webview.html = page;
    },
    add: (first, second) => {
      if (typeof first !== 'number') throw new RangeError(`${first} is not a number`);
      return first + second;
    },
  };
  for (const [name, run] of Object.entries(commands)) {
    const record = (...args) => {
      ran.push(name);
      return run(...args);
    };
    context.subscriptions.push(vscode.commands.registerCommand(`fixture.${name}`, record));
  }
  return { ran, secrets: context.secrets };
};
