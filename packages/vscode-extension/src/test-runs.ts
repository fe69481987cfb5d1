import type { RunEvent } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import { execute, executeWithEvents, type FollowedCommand } from './command';
import { debugApiTests, debugUiTests } from './debugging';
import type { CommandResult } from './event-file';
import type { NewPictures } from './new-pictures';
import type { Project } from './project';
import { SetResults } from './set-results';
import { childrenOf, type TestTree } from './test-tree';

export type Mode = 'open editor' | 'new editor' | 'debug';

/** In ms. A formatter may have to run first. */
const saveTimeout = 10_000;

function lineageOf(item: vscode.TestItem | undefined): vscode.TestItem[] {
  return item ? [item, ...lineageOf(item.parent)] : [];
}

/** The fewest items that cover `item` without any of the `excluded` ones. */
function without(item: vscode.TestItem, excluded: readonly vscode.TestItem[]): vscode.TestItem[] {
  if (excluded.includes(item)) return [];
  const holdsOne = excluded.some((each) => lineageOf(each).includes(item));
  return holdsOne ? childrenOf(item.children).flatMap((child) => without(child, excluded)) : [item];
}

/**
 * Waits for VS Code to save the open files, which it does only after it has requested the run. Tests are chosen by
 * line, so the files on disk must be current.
 */
async function untilSaved(): Promise<void> {
  if (!vscode.workspace.getConfiguration('testing').get('saveBeforeTest')) return;
  const unsaved = (): boolean =>
    vscode.workspace.textDocuments.some(({ isDirty, uri }) => isDirty && uri.scheme === 'file');
  await new Promise<void>((resolve) => {
    const end = (): void => {
      listener.dispose();
      clearTimeout(timer);
      resolve();
    };
    const listener = vscode.workspace.onDidSaveTextDocument(() => unsaved() || end());
    // There is no event for a save that fails, so a timeout is needed.
    const timer = setTimeout(end, saveTimeout);
    if (!unsaved()) end();
  });
}

/** Carries out the Testing view's requests, one after the other, since a project has one editor and one report. */
export class TestRuns {
  /** The HTML report of the latest run. */
  lastReport: string | undefined;
  readonly #withOpenEditor = new Map<string, Project>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tree: TestTree,
    private readonly pictures: NewPictures,
  ) {}

  /** Resolves when no run is under way. */
  async untilIdle(): Promise<void> {
    await this.#queue;
  }

  run(request: vscode.TestRunRequest, mode: Mode): Promise<void> {
    const run = this.tree.controller.createTestRun(request);
    // A continuous run follows a save, and VS Code saves nothing else for it.
    const done = Promise.all([this.#queue, request.continuous || untilSaved()])
      .then(() => this.#execute(request, mode, run))
      .finally(() => run.end());
    this.#queue = done.catch(() => undefined);
    return done;
  }

  /** Closes the open editors of these projects. By default, of all projects in which this window has left one open. */
  async closeEditors(projects: readonly Project[] = [...this.#withOpenEditor.values()]): Promise<void> {
    this.#withOpenEditor.clear();
    await Promise.all(projects.map((project) => execute({ project, args: ['close'] })));
  }

  async #execute({ include, exclude = [] }: vscode.TestRunRequest, mode: Mode, run: vscode.TestRun): Promise<void> {
    const { tree, pictures } = this;
    await tree.refreshIfChanged();
    // The refresh removes a renamed test's item. That item must not be run, as its old line may now be another test's.
    const isThere = (item: vscode.TestItem): boolean =>
      lineageOf(item).every((each) => (each.parent?.children ?? tree.controller.items).get(each.id) === each);
    const chosen = (include ?? tree.roots).filter(isThere).flatMap((item) => without(item, exclude));
    for (const root of tree.roots) {
      const own = chosen.filter((item) => lineageOf(item).includes(root));
      const canRun = mode !== 'debug' || tree.dataOf(root).set.kind !== 'fixtures';
      if (own.length === 0 || !canRun || run.token.isCancellationRequested) continue;
      const results = new SetResults({ tree, pictures, run }, root, own);
      const result = await this.#start(this.#commandFor(root, own, run, results), root, mode, run).catch(
        (error: Error): CommandResult => ({ exitCode: 2, error: error.message }),
      );
      if (!run.token.isCancellationRequested) results.finish(result);
    }
  }

  #commandFor(
    root: vscode.TestItem,
    chosen: readonly vscode.TestItem[],
    run: vscode.TestRun,
    results: SetResults,
  ): FollowedCommand {
    const { project, set } = this.tree.dataOf(root);
    const chosenData = chosen.map((item) => this.tree.dataOf(item));
    const places = chosenData.every(({ file }) => file)
      ? chosenData.map(({ file, outline }) => `--only=${file}${outline ? `:${outline.line}` : ''}`)
      : [];
    const onEvent = (event: RunEvent): void => {
      if (event.type === 'report') this.lastReport = event.page;
      results.onEvent(event);
    };
    const onOutput = (text: string): void => run.appendOutput(text.replace(/\r?\n/g, '\r\n'));
    return {
      project,
      args: [...set.args, ...new Set(places)],
      env: set.env,
      onEvent,
      onOutput,
      cancellation: run.token,
    };
  }

  async #start(
    command: FollowedCommand,
    root: vscode.TestItem,
    mode: Mode,
    run: vscode.TestRun,
  ): Promise<CommandResult> {
    const { project, set } = this.tree.dataOf(root);
    if (set.args.length === 0) return { exitCode: 2, error: set.problem };
    if (mode === 'debug') return (set.kind === 'api' ? debugApiTests : debugUiTests)(command, run);
    if (mode === 'new editor' || !set.canKeepOpen) return executeWithEvents(command);
    this.#withOpenEditor.set(project.folder, project);
    return executeWithEvents({ ...command, args: [...command.args, '--keep_open'] });
  }
}
