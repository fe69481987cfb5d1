// Starts the project's own `extest`.
import { spawn } from 'node:child_process';
import type { RunEvent } from '@extest-ui/runner/out/events/protocol';
import type * as vscode from 'vscode';
import { type CommandResult, followEvents } from './event-file';
import { type Project, settingsOf } from './project';

export interface Command {
  project: Project;
  args: readonly string[];
  env?: Record<string, string>;
  onOutput?: (text: string) => void;
  cancellation?: vscode.CancellationToken;
}

export interface FollowedCommand extends Command {
  onEvent: (event: RunEvent) => void;
}

const charactersQuoted = 2000;
/**
 * Captured once: other extensions change `process.env` as they start, and each change would restart the open editor.
 */
const environmentAtStart = { ...process.env };

/** Runs `extest`, and never rejects. If the command fails, `error` holds the end of its output. */
export function execute({ project, args, env, onOutput, cancellation }: Command): Promise<CommandResult> {
  const { nodePath, env: settingsEnv } = settingsOf(project);
  const child = spawn(nodePath, [project.cli, ...args], {
    cwd: project.folder,
    env: { ...environmentAtStart, ...env, ...settingsEnv },
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      printed = (printed + text).slice(-charactersQuoted);
      onOutput?.(text);
    });
  }
  // When `extest` is killed, it ends all the processes that it has started.
  const listener = cancellation?.onCancellationRequested(() => child.kill());
  return new Promise<CommandResult>((resolve) => {
    child.on('error', ({ message }) =>
      resolve({ exitCode: 2, error: `Node.js cannot be started (${message}). Set "extest.nodePath" to its path.` }),
    );
    child.on('close', (code) => resolve({ exitCode: code ?? 2, error: code === 0 ? undefined : printed.trim() }));
  }).finally(() => void listener?.dispose());
}

/**
 * Runs `extest` with `--events`, and passes each event to `onEvent`. A command that exits without an `end` event counts
 * as failed, whatever its exit code.
 */
export async function executeWithEvents(command: FollowedCommand): Promise<CommandResult> {
  let processResult: CommandResult | undefined;
  const result = await followEvents(command.onEvent, async (flag) => {
    processResult = await execute({ ...command, args: [...command.args, flag] });
  });
  return result ?? { exitCode: 2, error: processResult?.error || 'extest has ended in the middle of its work.' };
}
