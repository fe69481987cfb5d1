// The commands that run no test: recording one, and showing the report.
import { existsSync, readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { executeWithEvents } from './command';
import type { Project } from './project';
import { type TestTree, uriOf } from './test-tree';

async function chooseProject({ projects }: TestTree): Promise<Project | undefined> {
  if (projects.length < 2) return projects[0];
  const choices = projects.map((project) => ({ label: vscode.workspace.asRelativePath(project.folder), project }));
  return (await vscode.window.showQuickPick(choices, { placeHolder: 'The extension to record a test of' }))?.project;
}

/** Records in an editor like that of the project's UI tests, and then opens the new test. */
export async function record(tree: TestTree, log: vscode.OutputChannel): Promise<void> {
  const project = await chooseProject(tree);
  if (!project) return;
  const { recordArgs = ['record'], env } =
    tree.roots.map((root) => tree.dataOf(root)).find((each) => each.project === project && each.set.recordArgs)?.set ??
    {};
  let written: string | undefined;
  const title = 'Recording a test. To end, click "Stop" in the window that opens.';
  const { error } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (_progress, cancellation) =>
      executeWithEvents({
        project,
        args: recordArgs,
        env,
        cancellation,
        onOutput: (text) => log.append(text),
        onEvent: (event) => event.type === 'recorded' && (written = event.file),
      }).then((result) => (cancellation.isCancellationRequested ? { error: undefined } : result)),
  );
  if (written) await vscode.window.showTextDocument(uriOf(project, written));
  if (error) void vscode.window.showErrorMessage(error);
  else if (!written) void vscode.window.showInformationMessage('Nothing has been recorded.');
}

/** Shows the report in a webview, since in a remote window a browser could not reach the file. */
export function openReport(page: string | undefined): void {
  if (!page || !existsSync(page))
    return void vscode.window.showInformationMessage('There is no report yet. Run a test first.');
  const options = {
    enableScripts: true,
    enableFindWidget: true,
    retainContextWhenHidden: true,
    localResourceRoots: [],
  };
  vscode.window.createWebviewPanel('extest.report', 'Test Report', vscode.ViewColumn.Active, options).webview.html =
    readFileSync(page, 'utf8');
}
