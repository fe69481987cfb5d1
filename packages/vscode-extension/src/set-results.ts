import type { RunEvent, TestIdentity } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import type { CommandResult } from './event-file';
import { messagesOf } from './messages';
import type { NewPictures } from './new-pictures';
import { childrenOf, keyOfFile, type TestTree } from './test-tree';

type TestEnd = Extract<RunEvent, { type: 'test-end' }>;

function leavesOf(item: vscode.TestItem): vscode.TestItem[] {
  return item.children.size === 0 ? [item] : childrenOf(item.children).flatMap(leavesOf);
}

/** Turns the events of one command into results on the test items of its set. */
export class SetResults {
  /** The items that were requested, and have no result yet. */
  readonly #waiting: Set<vscode.TestItem>;
  /** The items that have passed, by their full titles. */
  readonly #passed = new Map<string, vscode.TestItem>();
  readonly #lenient = new Set<string | undefined>();
  #hasFailure = false;

  constructor(
    private readonly view: { tree: TestTree; pictures: NewPictures; run: vscode.TestRun },
    private readonly root: vscode.TestItem,
    chosen: readonly vscode.TestItem[],
  ) {
    this.#waiting = new Set(chosen.flatMap(leavesOf));
    for (const item of this.#waiting) view.run.enqueued(item);
  }

  onEvent(event: RunEvent): void {
    if (event.type === 'test-begin') this.view.run.started(this.#itemOf(event.test));
    if (event.type === 'leniency') this.#lenient.add(event.test);
    if (event.type === 'test-end') (event.test.isHook ? this.#failHook : this.#endTest).call(this, event);
  }

  /**
   * Handles the end of the command. If it has failed, the failure must show on an item, or the run would look green.
   */
  finish({ exitCode, error }: CommandResult): void {
    const { run, tree } = this.view;
    for (const [title, item] of this.#passed)
      if (this.#lenient.has(title)) item.description = 'may have passed wrongly: see the output';
    if (exitCode === 0) {
      for (const item of this.#waiting) if (tree.dataOf(item).isFromRun) item.parent?.children.delete(item.id);
    } else if (error ?? !this.#hasFailure) {
      const message = new vscode.TestMessage(error ?? 'The run has failed outside any test. See its output.');
      for (const item of this.#waiting.size > 0 ? this.#waiting : [this.root]) run.errored(item, message);
    }
  }

  #endTest({ test, outcome, duration, failures }: TestEnd): void {
    const { run, tree, pictures } = this.view;
    const item = this.#itemOf(test);
    const failure = outcome === 'failed' ? failures.at(-1) : undefined;
    this.#waiting.delete(item);
    if (item.parent) this.#waiting.delete(item.parent);
    this.#hasFailure ||= failure !== undefined;
    pictures.note(item, failure);
    // VS Code has no state for a flaky test, so the description says it.
    item.description = outcome === 'flaky' ? `flaky: passed at try ${failures.length + 1}` : undefined;
    if (outcome === 'passed') this.#passed.set(test.titles.join(' '), item);
    if (failure) run.failed(item, messagesOf(failure, item, tree.dataOf(item).project), duration);
    else if (outcome === 'skipped') run.skipped(item);
    else run.passed(item, duration);
  }

  /**
   * Shows a failed hook on its suite, and marks the suite's remaining tests as skipped, since Mocha does not run them.
   */
  #failHook({ test, failures }: TestEnd): void {
    const { run, tree, pictures } = this.view;
    const suite = this.#enclosingItems(test).at(-1) ?? this.root;
    const [failure] = failures;
    if (!failure) return;
    this.#hasFailure = true;
    pictures.note(suite, failure);
    const named = { ...failure, message: `${test.titles.at(-1)}: ${failure.message}` };
    run.errored(suite, messagesOf(named, suite, tree.dataOf(suite).project));
    for (const item of leavesOf(suite).filter((leaf) => this.#waiting.delete(leaf))) run.skipped(item);
  }

  /** The item of a test's file, followed by each item that encloses the test's line, from the outermost in. */
  #enclosingItems({ file, declaredAt }: TestIdentity): vscode.TestItem[] {
    const { tree } = this.view;
    const key = keyOfFile(declaredAt?.file ?? file);
    const line = declaredAt?.line ?? 0;
    const within = (item: vscode.TestItem | undefined): vscode.TestItem[] => {
      if (!item) return [];
      const declared = childrenOf(item.children).flatMap((child) => {
        const { outline, isFromRun } = tree.dataOf(child);
        return outline && !isFromRun ? { child, ...outline } : [];
      });
      const inner =
        declared.find((each) => each.line === line) ??
        declared.find((each) => each.line < line && line <= each.endLine);
      return [item, ...within(inner?.child)];
    };
    return within(childrenOf(this.root.children).find((item) => tree.dataOf(item).file === key));
  }

  /**
   * Finds the item for a test's result. A declared item is used only if the titles match. Any other test gets a new
   * item, under the nearest enclosing one.
   */
  #itemOf(test: TestIdentity): vscode.TestItem {
    const { tree } = this.view;
    const around = this.#enclosingItems(test);
    const nearest = around.at(-1) ?? this.root;
    const outlines = around.flatMap((item) => tree.dataOf(item).outline ?? []);
    const isTest = outlines.at(-1)?.kind === 'test';
    if (tree.dataOf(this.root).set.kind === 'fixtures') {
      const id = test.titles.at(-1) ?? '';
      return isTest && id.endsWith(`/${outlines.at(-1)?.title}`) ? nearest : tree.addFromRun(nearest, id);
    }
    const differsAt = test.titles.findIndex((title, depth) => title !== outlines[depth]?.title);
    if (differsAt < 0 && isTest && outlines.length === test.titles.length) return nearest;
    // An item turns green when its children pass, so the new item must not go under the item of a different test.
    const { isComputed, title } = outlines.at(-1) ?? {};
    const isAnother = isTest && !isComputed && title !== test.titles.at(-1);
    return tree.addFromRun((isAnother && nearest.parent) || nearest, test.titles.slice(differsAt).join(' › '));
  }
}
