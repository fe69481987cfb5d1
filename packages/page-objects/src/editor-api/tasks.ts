import type { EditorFunction } from '@extest-ui/bridge';
import type { TaskExecution } from 'vscode';
import { notFoundError, quote } from '../engine/miss';
import { evaluateThen } from './user-code';

/** The task's exit code or, if no task was run, the labels for the error message. */
type TaskResult = { exitCode: number | undefined } | { fitting: string[]; all: string[] };

const runUntilEnded: EditorFunction<[string], TaskResult> = async ({ tasks }, wanted) => {
  const all = (await tasks.fetchTasks()).map((task) => ({ task, label: `${task.source}: ${task.name}` }));
  const byLabel = all.filter(({ label }) => label === wanted);
  const [match, ...others] = byLabel.length > 0 ? byLabel : all.filter(({ task }) => task.name === wanted);
  if (!match) return { fitting: [], all: all.map(({ label }) => label) };
  if (others.length > 0) return { fitting: [match, ...others].map(({ label }) => label), all: [] };
  // Record every task that ends: a short task can end before `executeTask` has resolved to its execution.
  const exitCodes = new Map<TaskExecution, number | undefined>();
  const ended = new Set<TaskExecution>();
  let onEnd = (): void => undefined;
  const listeners = [
    tasks.onDidEndTaskProcess(({ execution, exitCode }) => exitCodes.set(execution, exitCode)),
    tasks.onDidEndTask(({ execution }) => ended.add(execution) && onEnd()),
  ];
  try {
    const execution = await tasks.executeTask(match.task);
    while (!ended.has(execution)) await new Promise<void>((resolve) => (onEnd = resolve));
    return { exitCode: exitCodes.get(execution) };
  } finally {
    for (const listener of listeners) listener.dispose();
  }
};

export function runTask(name: string): Promise<number | undefined> {
  return evaluateThen(runUntilEnded, [name], (result) => {
    if ('exitCode' in result) return result.exitCode;
    const listed = (labels: string[]): string =>
      `There are: ${labels.map((label) => JSON.stringify(label)).join(', ') || 'none'}`;
    if (result.fitting.length === 0) throw notFoundError(`No task ${quote(name)}`, listed(result.all));
    throw new Error(`${quote(name)} fits several tasks.\n  ${listed(result.fitting)}`);
  });
}
