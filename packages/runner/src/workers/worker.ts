import { on } from 'node:events';
import type { Session } from '@extest-ui/session';
import { messageOf, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { RelayedRuns } from '../relay/relayed-runs';
import type { TestPlan } from '../test-plan';
import type { News, Order } from './protocol';

function tell(news: News): Promise<unknown> {
  return new Promise((resolve) => process.send?.(news, undefined, undefined, resolve));
}

async function runFile(runs: RelayedRuns, file: string): Promise<void> {
  let onOrder!: (order: Order) => void;
  await runs.run([file], {
    onLoad({ suite }): void {
      if ((suite as Mocha.Suite & { hasOnly(): boolean }).hasOnly())
        throw new SetupError(`${file} uses .only, which cannot hold back the files of other workers. Use --grep.`);
    },
    onStart: (runner) => process.on('message', (onOrder = (order): void => void ('abort' in order && runner.abort()))),
    onEvent: (event) => void tell({ event }),
  });
  process.off('message', onOrder);
}

/** Runs the files that the run hands out, until it has no more. */
export async function serveFiles(plan: TestPlan, session: Session): Promise<void> {
  const runs = new RelayedRuns(plan, session, (leniency) => void tell({ leniency }));
  const orders = on(process, 'message') as AsyncIterable<[Order]>;
  await tell({ ready: true });
  for await (const [order] of orders) {
    if ('end' in order) return;
    if ('abort' in order) continue;
    await runFile(runs, order.run);
    await tell({ ready: true });
  }
}

/** Leaves it to the run to report why this worker cannot go on, so that the user reads it once. */
export async function reportFatal(error: unknown): Promise<void> {
  await tell({
    fatal: error instanceof Error && !(error instanceof SetupError) ? (error.stack ?? '') : messageOf(error),
  });
}
