import { on } from 'node:events';
import type { Session } from '@extest-ui/session';
import { messageOf, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { RelayedRuns } from '../relay/relayed-runs';
import type { TestPlan } from '../test-plan';
import type { WorkerMessage, WorkerCommand } from './protocol';

function send(message: WorkerMessage): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
}

async function runFile(runs: RelayedRuns, file: string): Promise<void> {
  let onCommand!: (command: WorkerCommand) => void;
  await runs.run([file], {
    onLoad({ suite }): void {
      if ((suite as Mocha.Suite & { hasOnly(): boolean }).hasOnly())
        throw new SetupError(`${file} uses .only, which cannot hold back the files of other workers. Use --grep.`);
    },
    onStart: (runner) =>
      process.on('message', (onCommand = (command): void => void ('abort' in command && runner.abort()))),
    onEvent: (event) => void send({ event }),
  });
  process.off('message', onCommand);
}

/** Runs the files that the run hands out, until it has no more. */
export async function serveFiles(plan: TestPlan, session: Session): Promise<void> {
  const runs = new RelayedRuns(plan, session, (leniency) => void send({ leniency }));
  const commands = on(process, 'message') as AsyncIterable<[WorkerCommand]>;
  await send({ ready: true });
  for await (const [command] of commands) {
    if ('end' in command) return;
    if ('abort' in command) continue;
    await runFile(runs, command.run);
    await send({ ready: true });
  }
}

/** Sends the run the reason why this worker cannot go on. The run prints it, so that the user reads it only once. */
export async function reportFatal(error: unknown): Promise<void> {
  await send({
    fatal: error instanceof Error && !(error instanceof SetupError) ? (error.stack ?? '') : messageOf(error),
  });
}
