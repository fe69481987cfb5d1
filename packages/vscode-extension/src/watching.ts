// What happens when files change: the tree is read again, and a continuous run repeats its tests.
import path from 'node:path';
import * as vscode from 'vscode';
import { holds } from './project';
import type { TestRuns } from './test-runs';
import { keyOfFile, type TestTree } from './test-tree';

/** In ms. An editor or a compiler writes several files in a row. */
const debounceDelay = 200;
const configName = /^(package\.json|extester\.config\.json|\.vscode-test\.\w+|\.mocharc\.\w+)$/;

/** Calls `work` with the files of a burst of changes. Those that change meanwhile make up the next call. */
function debounceChanges(
  work: (files: string[]) => Promise<void>,
): { add: (file: vscode.Uri) => void } & vscode.Disposable {
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let working = Promise.resolve();
  const take = async (): Promise<void> => {
    const files = [...changed];
    changed.clear();
    if (files.length > 0) await work(files);
  };
  return {
    add(uri): void {
      const folders = vscode.workspace.asRelativePath(uri, false).split('/').slice(0, -1);
      if (folders.some((name) => /^(\..+|node_modules|test-resources)$/.test(name))) return;
      changed.add(uri.fsPath);
      clearTimeout(timer);
      timer = setTimeout(() => void (working = working.then(take, take)), debounceDelay);
    },
    dispose(): void {
      clearTimeout(timer);
      changed.clear();
    },
  };
}

export function keepTreeCurrent(tree: TestTree, runs: TestRuns): vscode.Disposable {
  // The refresh waits for the current run, so that it does not compete with the tests for the CPU.
  const changes = debounceChanges(() => runs.untilIdle().then(() => tree.refresh()));
  const watcher = vscode.workspace.createFileSystemWatcher('**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json}');
  const isConfig = ({ fsPath }: vscode.Uri): boolean => configName.test(path.basename(fsPath));
  const onListChange = (uri: vscode.Uri): unknown => (isConfig(uri) || !uri.path.endsWith('.json')) && changes.add(uri);
  watcher.onDidCreate(onListChange);
  watcher.onDidDelete(onListChange);
  watcher.onDidChange((uri) => (isConfig(uri) || tree.itemsOfFile(uri.fsPath).length > 0) && changes.add(uri));
  return vscode.Disposable.from(
    changes,
    watcher,
    vscode.workspace.onDidChangeWorkspaceFolders(() => tree.refresh()),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('extest') && tree.refresh()),
  );
}

/**
 * The items to run again. A changed test file affects its own tests, and any other file all the tests of its project.
 */
function affectedBy(files: readonly string[], chosen: readonly vscode.TestItem[], tree: TestTree): vscode.TestItem[] {
  const items = files.flatMap((file) => {
    const fileItems = tree.itemsOfFile(file);
    return chosen.flatMap((item) => {
      const data = tree.dataOf(item);
      if (fileItems.length === 0) return holds(data.project, file) ? item : [];
      return data.file === keyOfFile(file) ? item : fileItems.filter(({ parent }) => parent === item);
    });
  });
  return [...new Set(items)];
}

/** Runs the request's tests after each change, until it is cancelled. */
export function runContinuously(
  { include, exclude, profile }: vscode.TestRunRequest,
  cancellation: vscode.CancellationToken,
  tree: TestTree,
  runs: TestRuns,
): void {
  const changes = debounceChanges(async (files) => {
    const concerned = affectedBy(files, include ?? tree.roots, tree);
    if (concerned.length > 0)
      await runs.run(new vscode.TestRunRequest(concerned, exclude, profile, true), 'open editor');
  });
  // JavaScript may be the output of the run's own build, so it counts only when it is saved in this window.
  const sources = vscode.workspace.createFileSystemWatcher('**/*.{ts,tsx,mts,cts}');
  const isSource = ({ path: name }: vscode.Uri): boolean => /(?<!\.d)\.([cm]?ts|tsx)$/.test(name);
  sources.onDidChange((uri) => isSource(uri) && changes.add(uri));
  const saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => !isSource(uri) && changes.add(uri));
  cancellation.onCancellationRequested(() => void vscode.Disposable.from(changes, sources, saves).dispose());
}
