const vscode = require('vscode');

function registerTests() {
  const controller = vscode.tests.createTestController('fixture', 'Fixture');
  const suite = controller.createTestItem('garden', 'Garden');
  suite.children.replace(['grows', 'wilts'].map((name) => controller.createTestItem(name, name)));
  suite.description = 'outdoors';
  controller.items.add(suite);
  controller.createRunProfile('Run', vscode.TestRunProfileKind.Run, async (request) => {
    const run = controller.createTestRun(request);
    const tests = (request.include ?? [suite]).flatMap((test) =>
      test.children.size > 0 ? [...test.children].map(([, child]) => child) : test,
    );
    tests.forEach((test) => run.started(test));
    await new Promise((resolve) => setTimeout(resolve, 300));
    for (const test of tests) {
      if (test.id === 'wilts') run.failed(test, new vscode.TestMessage('Too dry'));
      else run.passed(test, 12);
    }
    run.end();
  });
}

/** A notebook with one cell to a line, whose kernel shouts. It stops at a cell that says "fail". */
function registerNotebook() {
  vscode.workspace.registerNotebookSerializer('fixture-book', {
    deserializeNotebook: (bytes) =>
      new vscode.NotebookData(
        String(Buffer.from(bytes))
          .split('\n')
          .map((line) => new vscode.NotebookCellData(vscode.NotebookCellKind.Code, line, 'plaintext')),
      ),
    serializeNotebook: ({ cells }) => Buffer.from(cells.map(({ value }) => value).join('\n')),
  });
  vscode.notebooks.registerNotebookCellStatusBarItemProvider('fixture-book', {
    provideCellStatusBarItems: ({ document }) =>
      new vscode.NotebookCellStatusBarItem(`${document.getText().length} letters`, 1),
  });
  const kernel = vscode.notebooks.createNotebookController('shout', 'fixture-book', 'Shout', async (cells) => {
    for (const cell of cells) {
      const execution = kernel.createNotebookCellExecution(cell);
      execution.start(Date.now());
      await new Promise((resolve) => setTimeout(resolve, 200));
      if (cell.document.getText() === 'fail') return execution.end(false, Date.now());
      await execution.replaceOutput(
        new vscode.NotebookCellOutput([vscode.NotebookCellOutputItem.text(cell.document.getText().toUpperCase())]),
      );
      execution.end(true, Date.now());
    }
  });
}

function registerChat() {
  // VS Code lets no participant answer unless there is a model, even one that is never asked.
  const model = { id: 'mute', name: 'Mute', family: 'mute', version: '1', maxInputTokens: 1000, maxOutputTokens: 1000 };
  vscode.lm.registerLanguageModelChatProvider('fixture', {
    provideLanguageModelChatInformation: () => [
      { ...model, capabilities: { toolCalling: true }, isUserSelectable: true },
    ],
    provideLanguageModelChatResponse: async () => undefined,
    provideTokenCount: async () => 1,
  });
  vscode.chat.createChatParticipant('fixture.gardener', async ({ prompt }, _context, stream) => {
    stream.markdown('You asked: ');
    await new Promise((resolve) => setTimeout(resolve, 400));
    stream.markdown(`**${prompt}**`);
  });
}

function registerTasks() {
  const task = (name, command) =>
    new vscode.Task(
      { type: 'chore', name },
      vscode.TaskScope.Workspace,
      name,
      'chore',
      new vscode.ShellExecution(command),
    );
  vscode.tasks.registerTaskProvider('chore', {
    provideTasks: () => [task('rake', 'echo All raked'), task('mow', 'exit 3'), task('soak', 'sleep 13')],
    resolveTask: () => undefined,
  });
}

module.exports = (ran) => {
  registerTests();
  registerNotebook();
  registerChat();
  registerTasks();
  vscode.window.registerUriHandler({ handleUri: ({ path, query }) => void ran.push(`${path}?${query}`) });
};
