// Starts the project's own `extest`.
import { spawn } from 'node:child_process';
import type { RunEvent } from '@extest-ui/runner/out/events/protocol';
import type * as vscode from 'vscode';
import { type Ending, followEvents } from './event-file';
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
/** Other extensions change `process.env` as they start, and the editor under test is restarted for each change. */
const environmentAtStart = { ...process.env };

/** Never rejects. If the command has failed, `error` has the end of what it has printed. */
export function execute({ project, args, env, onOutput, cancellation }: Command): Promise<Ending> {
  const { nodePath, env: ofSettings } = settingsOf(project);
  const child = spawn(nodePath, [project.cli, ...args], {
    cwd: project.folder,
    env: { ...environmentAtStart, ...env, ...ofSettings },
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
  // It then ends all that it has started.
  const listener = cancellation?.onCancellationRequested(() => child.kill());
  return new Promise<Ending>((resolve) => {
    child.on('error', ({ message }) =>
      resolve({ exitCode: 2, error: `Node.js cannot be started (${message}). Set "extest.nodePath" to its path.` }),
    );
    child.on('close', (code) => resolve({ exitCode: code ?? 2, error: code === 0 ? undefined : printed.trim() }));
  }).finally(() => void listener?.dispose());
}

/** The same with `--events`. A command that ends without its last event has not run to its end, whatever its exit code. */
export async function executeWithEvents(command: FollowedCommand): Promise<Ending> {
  let ofProcess: Ending | undefined;
  const ending = await followEvents(command.onEvent, async (flag) => {
    ofProcess = await execute({ ...command, args: [...command.args, flag] });
  });
  return ending ?? { exitCode: 2, error: ofProcess?.error || 'extest has ended in the middle of its work.' };
}
