import { takeQuickScreenshot } from '@extest-ui/page-objects/capture';
import { type Leniency, outsideScope, TestScope, type TimelineStep, Timeline } from '@extest-ui/page-objects/engine';
import { dismissDialogs, releaseInput } from '@extest-ui/page-objects/reset';
import { type ListedLeniency, listLeniency, type Session } from '@extest-ui/session';
import { codeOf, messageOf, say, SetupError, warn } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { collectEvidence, type Evidence } from './evidence';
import { UnawaitedWork } from './unawaited-work';
import type { TestOptions } from './options';
import { pauseAt } from './pause';
import { TestClock } from './test-clock';
import { asFailure, asLeniency } from './unawaited';

/** Captured at load, since a test may install fake timers. */
const { setImmediate } = globalThis;

type Run = (done: (error?: unknown) => void) => void;
type Phase = 'test' | 'before all' | 'before each' | 'after each' | 'after all';

function phaseOf(runnable: Mocha.Runnable): Phase {
  const isHook = (runnable as { type?: string }).type === 'hook';
  return isHook ? (/^"([^"]+)"/.exec(runnable.title)?.[1] as Phase) : 'test';
}

/**
 * The file of the test that this runnable is, or prepares for. Undefined for an `after` or `afterEach` hook, and for a
 * root `before` hook, which belongs to all files.
 */
function upcomingFileOf(runnable: Mocha.Runnable): string | undefined {
  const phase = phaseOf(runnable);
  if (phase === 'before each') return runnable.ctx?.currentTest?.file;
  return phase === 'test' || (phase === 'before all' && !runnable.parent?.root) ? runnable.file : undefined;
}

/** Adds the pending page-object calls, or else the last call, to Mocha's error, which says only that time ran out. */
function addPendingSteps(timeout: Error, steps: readonly TimelineStep[]): void {
  const pending = steps.filter(({ duration }) => duration === undefined).slice(-3);
  const [verb, shown] = pending.length > 0 ? ['It was waiting in', pending] : ['Its last step was', steps.slice(-1)];
  if (shown.length === 0) return;
  timeout.message += shown.map(({ text }) => `\n  ${verb} ${text}`).join('');
  timeout.stack = [`Error: ${timeout.message}`, ...shown.flatMap(({ place }) => (place ? `    at ${place}` : []))].join(
    '\n',
  );
}

/** Removes this file's frames, which a synchronous throw has beneath the test's own. */
function dropOwnFrames(error: unknown): void {
  const lines = error instanceof Error ? (error.stack ?? '').split('\n') : [];
  const first = lines.findIndex((line) => /^\s+at /.test(line) && line.includes(__filename));
  if (first > 0) Reflect.set(error as Error, 'stack', lines.slice(0, first).join('\n'));
}

/** Turns the loss of the editor into one test's error. Mocha mutates errors, so each test gets a new one. */
function failureFrom({ message }: SetupError, error: unknown): Error {
  const cause = error instanceof Error && !(error instanceof SetupError) ? { cause: error } : undefined;
  return Object.assign(new Error(message, cause), { stack: `Error: ${message}` });
}

/** Returns the editor to its starting state: by a reset if possible, and otherwise by a slower restart. */
export async function resetOrRestart(session: Session): Promise<void> {
  if (!session.canReset) return session.restart();
  try {
    await session.startingState.restore();
  } catch (error) {
    warn(`The editor is restarted, since it cannot be reset. ${messageOf(error)}`);
    await session.restart();
  }
}

/** Where a supervisor sends evidence and leniencies. */
interface Outputs {
  /** The evidence of each failure, until the report takes it. */
  evidence: WeakMap<Mocha.Runnable, Evidence>;
  onLeniency: (leniency: ListedLeniency) => void;
}

/** Wraps each test and hook of Mocha's: gets a working editor ready for it, and handles its failure. */
export class Supervisor {
  /** Why the run cannot go on. */
  #fatal: Error | undefined;
  readonly #watched = new WeakSet<Mocha.Runnable>();
  readonly #unawaitedWork: UnawaitedWork;
  #stopListening: (() => void) | undefined;
  #reportedLoss: SetupError | undefined;
  #file: string | undefined;
  #timeline: Timeline | undefined;
  #timelineBegan = 0;
  #hasRunTest = false;
  #mayHaveLeftDialog = false;

  constructor(
    private readonly session: Session,
    private readonly options: Pick<TestOptions, 'project' | 'isolate' | 'trace' | 'strict' | 'pauseOnFailure'>,
    private readonly outputs: Outputs,
  ) {
    this.#unawaitedWork = new UnawaitedWork(session);
  }

  /** The loss of the editor, if no test has failed for it. */
  get #unreportedLoss(): SetupError | undefined {
    return this.session.loss === this.#reportedLoss ? undefined : this.session.loss;
  }

  #report(leniency: Leniency, origin: Mocha.Runnable | undefined): void {
    const test = origin && { title: origin.fullTitle(), file: origin.file ?? origin.ctx?.currentTest?.file };
    this.outputs.onLeniency(listLeniency(leniency, this.options.project, test));
  }

  /** Call this after the tests. It waits for what they have left running, and throws if the run cannot go on. */
  async finish(): Promise<void> {
    if (!this.#fatal)
      for (const rejection of await this.#unawaitedWork.collect())
        this.#report(asLeniency(rejection), rejection.origin);
    this.#stopListening?.();
    const cause = this.#fatal ?? this.#unreportedLoss;
    if (cause) throw cause;
  }

  /** Wraps the `run` method of each test and hook, since Mocha does not wait for asynchronous event listeners. */
  attach(runner: Mocha.Runner): void {
    const watch = (runnable: Mocha.Runnable): void => {
      if (this.#watched.has(runnable)) return;
      this.#watched.add(runnable);
      const run: Run = runnable.run.bind(runnable);
      runnable.run = (done): void => {
        if (runnable.isPending() || this.#fatal || this.session.isStopped) return run(done);
        void outsideScope(async () => {
          const error = await this.#supervise(runnable, run).catch((fatal: Error) => (this.#fatal = fatal));
          if (this.#fatal) runner.abort();
          setImmediate(done, error); // Outside this promise, which would swallow a reporter's error.
        });
      };
    };
    runner.on('test', watch).on('hook', watch);
    this.#stopListening = this.#unawaitedWork.listen();
  }

  async #supervise(runnable: Mocha.Runnable, run: Run): Promise<unknown> {
    let error: unknown;
    // Mocha passes an uncaught exception to the current test's callback, even before that test has begun.
    runnable.callback = (uncaught?: unknown): void => void (error ??= uncaught);
    await this.#prepareFor(runnable);
    const dialogWasOpen = this.session.window.showedDialog;
    const scope = new TestScope(this.#timeline, (leniency) => this.#report(leniency, runnable));
    this.#unawaitedWork.track(scope, runnable);
    error ??= this.#unreportedLoss ?? (await this.#execute(runnable, run, scope));
    // Only tests are checked for unawaited work: a hook may start a wait, and leave it to its tests to await.
    if (this.options.strict && !scope.signal.aborted && phaseOf(runnable) === 'test' && !runnable.isPending()) {
      const [first] = await this.#unawaitedWork.collect(scope);
      if (first) error ??= asFailure(first);
    }
    if (!error || runnable.isPending() || this.session.isStopped) return error;

    dropOwnFrames(error);
    const loss = await this.session.diagnose();
    const steps = scope.timeline?.steps() ?? [];
    if (codeOf(error) === 'ERR_MOCHA_TIMEOUT') addPendingSteps(error as Error, steps);
    if (loss) error = failureFrom((this.#reportedLoss = loss), error);
    this.outputs.evidence.set(runnable, await collectEvidence(this.session, steps, this.#timelineBegan));
    if (this.options.pauseOnFailure) await pauseAt(runnable.fullTitle(), error, this.session);
    // A cancelled test's `finally` blocks never run, so release the keys and buttons that it holds. The driver stays in
    // the test's frame, since the next test may rely on that.
    if (scope.signal.aborted && !loss) await releaseInput().catch(() => undefined);
    this.#mayHaveLeftDialog ||= !dialogWasOpen;
    return error;
  }

  #execute(runnable: Mocha.Runnable, run: Run, scope: TestScope): Promise<unknown> {
    return new Promise((resolve) => {
      const stopListening = this.session.onLoss((cause) => {
        runnable.callback?.(cause);
        runnable.timedOut = true; // Makes Mocha ignore the test's result, if that still comes.
      });
      const clock = (this.session.window.clock = new TestClock(runnable));
      const done = (error?: unknown): void => {
        stopListening();
        clock.end();
        const isStillRunning = codeOf(error) === 'ERR_MOCHA_TIMEOUT' || (error as { uncaught?: boolean })?.uncaught;
        if (isStillRunning) runnable.timedOut = true; // Or Mocha would report its late result as a second failure.
        if (isStillRunning || (error && this.session.loss)) scope.cancel();
        resolve(error);
      };
      scope.run(() => run(done));
    });
  }

  async #prepareFor(runnable: Mocha.Runnable): Promise<void> {
    const { session, options } = this;
    const phase = phaseOf(runnable);
    const file = upcomingFileOf(runnable);
    const isNewFile = file !== undefined && this.#file !== undefined && file !== this.#file;
    this.#file = file ?? this.#file;
    // A test's timeline has the hooks that led up to it, and those that clear up after it.
    if (!this.#timeline || isNewFile || (this.#hasRunTest && phase !== 'after each')) {
      this.#timelineBegan = this.#timeline ? Date.now() : 0;
      this.#timeline = new Timeline(options.trace ? takeQuickScreenshot : undefined);
      this.#hasRunTest = false;
    }
    this.#hasRunTest ||= phase === 'test';

    await session.untilRestarted();
    // Save coverage between files, so that a crash loses that of one file at most.
    if (isNewFile) await session.saveCoverage();
    if (this.#unreportedLoss) return;
    if (session.loss) say('The run goes on in a new editor.');
    if (session.loss || (isNewFile && options.isolate === 'restart')) await session.restart();
    else if (isNewFile && options.isolate === 'reset') await resetOrRestart(session);
    // A failed test's dialog is dismissed only after its `afterEach` hooks, which may expect to close it.
    else if (this.#mayHaveLeftDialog && phase !== 'after each') await dismissDialogs().catch(() => undefined);
    if (phase !== 'after each') this.#mayHaveLeftDialog = false;
  }
}
