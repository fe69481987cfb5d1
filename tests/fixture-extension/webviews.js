const vscode = require('vscode');

function fill(webview, heading) {
  webview.options = { enableScripts: true };
  webview.html = `<!doctype html>
<h1>${heading}</h1>
<button id="count">0</button>
<script>
  const editor = acquireVsCodeApi();
  document.addEventListener('click', ({ target }) => target.id === 'count' && editor.postMessage(++target.textContent));
</script>`;
}

/** Registers the views and the custom editor, and returns the command that opens a panel. */
module.exports = () => {
  for (const place of ['side', 'bottom']) {
    vscode.window.registerWebviewViewProvider(`fixture.${place}`, {
      resolveWebviewView: ({ webview }) => fill(webview, `At the ${place}`),
    });
  }
  vscode.window.registerCustomEditorProvider('fixture.tally', {
    resolveCustomTextEditor(document, { webview }) {
      fill(webview, 'A tally');
      webview.onDidReceiveMessage(() => {
        const edit = new vscode.WorkspaceEdit();
        edit.insert(document.uri, new vscode.Position(0, 0), '|');
        return vscode.workspace.applyEdit(edit);
      });
    },
  });
  return (heading = 'Inside', column = vscode.ViewColumn.One) => {
    const title = heading === 'Inside' ? 'Fixture View' : heading;
    fill(vscode.window.createWebviewPanel('fixture', title, column, {}).webview, heading);
  };
};
