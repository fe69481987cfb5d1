import type { ListedLeniency } from '@extest-ui/session';
import { clearUpAfterDeadRuns, isPlainObject, runEnding, SetupError, Subprocess } from '@extest-ui/setup';
import type { MochaEvent } from '../relay/events';
import { endingAfterDeath, type Play, reportRelayed } from '../relay/replay';
import type { Recorder } from '../report/recorder';
import { type ReportedRun, withReport } from '../test-run';
import type { News, Order } from './protocol';

/** The program that calls `serveFiles`, and the first message that it needs. Workers count from 1. */
export type WorkerProgram = (number: number) => { script: string; briefing: object };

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
    const places = Array.from({ length: Math.min(size, this.#queue.length) }, (_, index) => index + 1);
    await Promise.all(
      places.map(async (number) => {
        // A worker that dies takes its file along, and another takes its place.
        do await this.#runWorker(number);
        while (this.#queue.length > 0 && !runEnding.aborted);
      }),
    );
  }

  #abort(): void {
    this.#queue.length = 0;
    for (const worker of this.#workers) worker.send({ abort: true } satisfies Order);
  }

  #fail(cause: SetupError): void {
    this.fatal ??= cause;
    this.#abort();
  }

  async #runWorker(number: number): Promise<void> {
    const { script, briefing } = this.program(number);
    let state = 'starting' as 'starting' | 'ending' | { file: string; events: MochaEvent[] };
    const onMessage = (message: unknown): void => {
      if (!isPlainObject(message)) return; // A library that a test uses may think that the channel is its own.
      const news = message as News;
      if ('event' in news) {
        if (typeof state === 'object') state.events.push(news.event);
        if (news.event.name === 'fail' && this.policy.bail) this.#abort();
      } else if ('leniency' in news) {
        this.onLeniency(news.leniency);
      } else if ('fatal' in news || 'ready' in news) {
        if (typeof state === 'object') this.onFile(state.events);
        if ('fatal' in news) this.#fail(Object.assign(new SetupError(''), { message: news.fatal }));
        const file = this.#queue.shift();
        state = file ? { file, events: [] } : 'ending';
        worker.send((file ? { run: file } : { end: true }) satisfies Order);
      }
    };
    const args = [...process.execArgv.filter((flag) => !flag.startsWith('--inspect')), script];
    const worker = new Subprocess({ name: `Worker ${number}`, command: process.execPath, args, onMessage });
    this.#workers.add(worker);
    worker.send(briefing);

    const { description } = await worker.exited;
    this.#workers.delete(worker);
    await worker.stop(0);
    await clearUpAfterDeadRuns();
    if (state === 'starting') this.#fail(worker.failure(`${description} as it started`));
    if (typeof state !== 'object') return;
    const cause = `Worker ${number} ${description} in the middle of ${state.file}. The rest of that file has not run.`;
    this.onFile([...state.events, ...endingAfterDeath(state.events, state.file, cause)]);
    if (this.policy.bail) this.#abort();
  }
}

/** Runs the files in several processes, each with an editor of its own, and reports them as one run. Resolves to the exit code. */
export function runInWorkers(run: Omit<ReportedRun, 'evidence'>, program: WorkerProgram): Promise<number> {
  const { plan } = run;
  const reported = { ...run, evidence: new WeakMap() };
  const files = Array.from({ length: plan.options.repeatEach }, () => plan.files).flat();
  const policy = { files, bail: plan.config.bail ?? false };
  const inPool = async (recorder: Recorder, newPlayer: () => Play): Promise<void> => {
    const pool = new Pool(
      program,
      policy,
      (events) => events.forEach(newPlayer()),
      (leniency) => recorder.addLeniency(leniency),
    );
    await pool.run(plan.options.workers);
    if (pool.fatal) throw pool.fatal;
  };
  return withReport(reported, (recorder) =>
    plan.withGlobalFixtures(() => reportRelayed(reported, recorder, (newPlayer) => inPool(recorder, newPlayer))),
  );
}
