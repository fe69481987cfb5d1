// The entry point. The manifest has VS Code turn the whole extension off in a workspace that is not trusted.
import * as vscode from 'vscode';
import { openReport, record } from './actions';
import { NewPictures } from './new-pictures';
import { type Mode, TestRuns } from './test-runs';
import { debuggable, TestTree } from './test-tree';
import { keepTreeCurrent, runContinuously } from './watching';

/** A command's argument: a selected test if it comes from a test's menu, or `{ test }` from a test message's button. */
type MenuArgument = vscode.TestItem | { test?: vscode.TestItem } | undefined;

let runs: TestRuns | undefined;

function addProfiles(tree: TestTree, testRuns: TestRuns): vscode.TestRunProfile {
  const { Run, Debug } = vscode.TestRunProfileKind;
  const handler =
    (mode: Mode) =>
    (request: vscode.TestRunRequest, cancellation: vscode.CancellationToken): Promise<void> | void =>
      request.continuous ? runContinuously(request, cancellation, tree, testRuns) : testRuns.run(request, mode);
  const { controller } = tree;
  const usual = controller.createRunProfile(
    'Run in the open editor',
    Run,
    handler('open editor'),
    true,
    undefined,
    true,
  );
  controller.createRunProfile('Run in a new editor', Run, handler('new editor'), false);
  controller.createRunProfile('Debug', Debug, handler('debug'), true, debuggable);
  return usual;
}

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  // VS Code does not disable an extension under development in an untrusted workspace, so trust is checked here too.
  if (!vscode.workspace.isTrusted) return;
  const controller = vscode.tests.createTestController('extest-ui', 'extest-ui');
  const log = vscode.window.createOutputChannel('extest-ui');
  const tree = new TestTree(controller);
  const pictures = new NewPictures();
  const testRuns = (runs = new TestRuns(tree, pictures));
  const profile = addProfiles(tree, testRuns);
  controller.refreshHandler = (): Promise<void> => tree.refresh();

  const acceptBaselines = async (...args: MenuArgument[]): Promise<void> => {
    const accepted = await pictures.accept(args.flatMap((arg) => (arg && 'id' in arg ? arg : (arg?.test ?? []))));
    if (accepted.length === 0) return;
    await vscode.workspace.saveAll(false);
    await testRuns.run(new vscode.TestRunRequest(accepted, [], profile), 'open editor');
  };
  subscriptions.push(
    controller,
    log,
    keepTreeCurrent(tree, testRuns),
    vscode.commands.registerCommand('extest.acceptBaseline', acceptBaselines),
    vscode.commands.registerCommand('extest.record', () => record(tree, log)),
    vscode.commands.registerCommand('extest.openReport', () => openReport(testRuns.lastReport)),
    vscode.commands.registerCommand('extest.closeEditor', () => testRuns.closeEditors(tree.projects)),
  );
  void tree.refresh();
}

export function deactivate(): Promise<void> | undefined {
  return runs?.closeEditors();
}
