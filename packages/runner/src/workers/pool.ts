import type { ListedLeniency } from '@extest-ui/session';
import { clearUpAfterDeadRuns, isPlainObject, runEnding, SetupError, Subprocess } from '@extest-ui/setup';
import type { MochaEvent } from '../relay/events';
import { eventsAfterCrash, type Replayer, reportRelayed } from '../relay/replay';
import type { ReportBuilder } from '../report/report-builder';
import { type ReportedRun, withReport } from '../test-run';
import type { WorkerMessage, WorkerCommand } from './protocol';

/** The program that calls `serveFiles`, and the first message that it needs. Workers count from 1. */
export type WorkerProgram = (number: number) => { script: string; config: object };

/** Hands each file to the next worker that is free. */
class Pool {
  fatal: SetupError | undefined;
  readonly #queue: string[];
  readonly #workers = new Set<Subprocess>();

  constructor(
    private readonly program: WorkerProgram,
    private readonly policy: { files: readonly string[]; bail: boolean },
    /** Gets the events of each file together, so that reporters see one file at a time. */
    private readonly onFile: (events: MochaEvent[]) => void,
    private readonly onLeniency: (leniency: ListedLeniency) => void,
  ) {
    this.#queue = [...policy.files];
  }

  async run(size: number): Promise<void> {
    const workerNumbers = Array.from({ length: Math.min(size, this.#queue.length) }, (_, index) => index + 1);
    await Promise.all(
      workerNumbers.map(async (number) => {
        // If a worker dies, its current file is not retried, and a new worker takes the remaining files.
        do await this.#runWorker(number);
        while (this.#queue.length > 0 && !runEnding.aborted);
      }),
    );
  }

  #abort(): void {
    this.#queue.length = 0;
    for (const worker of this.#workers) worker.send({ abort: true } satisfies WorkerCommand);
  }

  #fail(cause: SetupError): void {
    this.fatal ??= cause;
    this.#abort();
  }

  async #runWorker(number: number): Promise<void> {
    const { script, config } = this.program(number);
    let state = 'starting' as 'starting' | 'ending' | { file: string; events: MochaEvent[] };
    const onMessage = (message: unknown): void => {
      if (!isPlainObject(message)) return; // A library that a test uses may think that the channel is its own.
      const received = message as WorkerMessage;
      if ('event' in received) {
        if (typeof state === 'object') state.events.push(received.event);
        if (received.event.name === 'fail' && this.policy.bail) this.#abort();
      } else if ('leniency' in received) {
        this.onLeniency(received.leniency);
      } else if ('fatal' in received || 'ready' in received) {
        if (typeof state === 'object') this.onFile(state.events);
        if ('fatal' in received) this.#fail(Object.assign(new SetupError(''), { message: received.fatal }));
        const file = this.#queue.shift();
        state = file ? { file, events: [] } : 'ending';
        worker.send((file ? { run: file } : { end: true }) satisfies WorkerCommand);
      }
    };
    const args = [...process.execArgv.filter((flag) => !flag.startsWith('--inspect')), script];
    const worker = new Subprocess({ name: `Worker ${number}`, command: process.execPath, args, onMessage });
    this.#workers.add(worker);
    worker.send(config);

    const { description } = await worker.exited;
    this.#workers.delete(worker);
    await worker.stop(0);
    await clearUpAfterDeadRuns();
    if (state === 'starting') this.#fail(worker.failure(`${description} as it started`));
    if (typeof state !== 'object') return;
    const cause = `Worker ${number} ${description} in the middle of ${state.file}. The rest of that file has not run.`;
    this.onFile([...state.events, ...eventsAfterCrash(state.events, state.file, cause)]);
    if (this.policy.bail) this.#abort();
  }
}

/**
 * Runs the files in several processes, each with an editor of its own, and reports them as one run. Resolves to the
 * exit code.
 */
export function runInWorkers(run: Omit<ReportedRun, 'evidence'>, program: WorkerProgram): Promise<number> {
  const { plan } = run;
  const reported = { ...run, evidence: new WeakMap() };
  const files = Array.from({ length: plan.options.repeatEach }, () => plan.files).flat();
  const policy = { files, bail: plan.config.bail ?? false };
  const inPool = async (reportBuilder: ReportBuilder, newReplayer: () => Replayer): Promise<void> => {
    const pool = new Pool(
      program,
      policy,
      (events) => events.forEach(newReplayer()),
      (leniency) => reportBuilder.addLeniency(leniency),
    );
    await pool.run(plan.options.workers);
    if (pool.fatal) throw pool.fatal;
  };
  return withReport(reported, (reportBuilder) =>
    plan.withGlobalFixtures(() =>
      reportRelayed(reported, reportBuilder, (newReplayer) => inPool(reportBuilder, newReplayer)),
    ),
  );
}
