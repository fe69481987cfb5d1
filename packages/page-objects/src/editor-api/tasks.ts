import type { EditorFunction } from '@extest-ui/bridge';
import type { TaskExecution } from 'vscode';
import { evaluate } from './user-code';

const runToItsEnd: EditorFunction<[string], number | undefined> = async ({ tasks }, wanted) => {
  const all = (await tasks.fetchTasks()).map((task) => ({ task, label: `${task.source}: ${task.name}` }));
  const byLabel = all.filter(({ label }) => label === wanted);
  const [match, ...others] = byLabel.length > 0 ? byLabel : all.filter(({ task }) => task.name === wanted);
  if (!match || others.length > 0) {
    const labels = (match ? [match, ...others] : all).map(({ label }) => JSON.stringify(label)).join(', ');
    const problem = match ? `${JSON.stringify(wanted)} fits several tasks` : `No task ${JSON.stringify(wanted)}`;
    throw new Error(`${problem}.\n  There are: ${labels || 'none'}`);
  }
  // A short task can end before `executeTask` has said which execution is its.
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
    return exitCodes.get(execution);
  } finally {
    for (const listener of listeners) listener.dispose();
  }
};

export function runTask(name: string): Promise<number | undefined> {
  return evaluate(runToItsEnd, [name]);
}
