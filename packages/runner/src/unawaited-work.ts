import { currentScope, type TestScope, raceTimeout } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import type Mocha from 'mocha';
import { framesOf, type Rejection, UnawaitedFailures } from './unawaited';

/** Captured at load, since a test may install fake timers. */
const { setImmediate } = globalThis;

/** Code that was not awaited may go on making calls for ever. `collect` gives up after this many call timeouts. */
const maxCallTimeouts = 3;

/** What UI tests have started and not awaited: the calls that are still running, and the promises that have failed. */
export class UnawaitedWork {
  readonly #failures = new UnawaitedFailures<Mocha.Runnable | undefined>();
  readonly #origins = new WeakMap<TestScope, Mocha.Runnable | undefined>();
  /** The scopes that may still have calls running. */
  readonly #scopes = new Set<TestScope>();
  #running: Mocha.Runnable | undefined;

  constructor(private readonly session: Session) {}

  readonly #onRejection = (reason: unknown, promise: Promise<unknown>): void => {
    const scope = currentScope();
    // Mocha reports its own errors, and a cancelled test has failed already.
    if (String((reason as { code?: unknown })?.code).startsWith('ERR_MOCHA_') || scope?.signal.aborted) return;
    const origin = (scope && this.#origins.get(scope)) ?? this.#running;
    this.#failures.add(promise, { reason, stack: framesOf((reason as Error | undefined)?.stack), origin });
  };

  readonly #onHandler = (promise: Promise<unknown>): void => this.#failures.remove(promise);

  /** Returns the function that stops listening. */
  listen(): () => void {
    process.on('unhandledRejection', this.#onRejection).on('rejectionHandled', this.#onHandler);
    return () => process.off('unhandledRejection', this.#onRejection).off('rejectionHandled', this.#onHandler);
  }

  track(scope: TestScope, runnable?: Mocha.Runnable): void {
    for (const earlier of this.#scopes) if (earlier.unfinishedCalls.length === 0) this.#scopes.delete(earlier);
    this.#scopes.add(scope);
    this.#origins.set(scope, (this.#running = runnable));
  }

  /** Waits for the pending calls of one scope, or else of all, and takes their unhandled rejections so far. */
  async collect(only?: TestScope): Promise<Rejection<Mocha.Runnable | undefined>[]> {
    let isOver = false;
    const untilIdle = async (): Promise<void> => {
      for (let calls: Promise<void>[] = []; !isOver;) {
        await Promise.all([...calls, this.session.window.calls.queue.untilEmpty()]);
        // Node.js reports a rejection only after the microtasks have run, and one of those may make the next call.
        await new Promise((resolve) => setImmediate(resolve));
        calls = (only ? [only] : [...this.#scopes]).flatMap(({ unfinishedCalls }) => unfinishedCalls);
        if (calls.length === 0 && this.session.window.calls.queue.isEmpty) return;
      }
    };
    if (!this.session.isStopped && !this.session.loss)
      await raceTimeout(maxCallTimeouts * this.session.window.callTimeout, untilIdle(), undefined);
    isOver = true;
    return this.#failures.take(only && this.#origins.get(only));
  }
}
