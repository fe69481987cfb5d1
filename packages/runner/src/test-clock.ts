import type { Clock } from '@extest-ui/page-objects/engine';
import type Mocha from 'mocha';

/** Taken now, since a test may install fake timers. */
const { clearTimeout, setTimeout } = globalThis;
const now = Date.now;

/** The most that one test or hook is let off, so that it ends even if all its time goes into such waits. */
const mostCredit = 60_000;

/**
 * Mocha's time limit for one test or hook, made so that it can be stopped. Suites have set their limits for ExTester,
 * which does not wait for the extension host. The time that we do is therefore not counted.
 */
export class TestClock implements Clock {
  #startedAt = now();
  #credit = 0;
  #stoppedAt: number | undefined;
  #timer: NodeJS.Timeout | undefined;
  #hasEnded = false;
  readonly #limit: () => number;

  constructor(private readonly runnable: Mocha.Runnable) {
    const timeout = runnable.timeout.bind(runnable);
    this.#limit = timeout;
    // When a test returns, Mocha compares its whole duration with this once more.
    runnable.timeout = ((limit?: number) => {
      if (limit === undefined) return timeout() && timeout() + this.#creditSoFar;
      // Mocha starts its own timer afresh.
      clearTimeout(this.#timer);
      this.#startedAt = now() - this.#creditSoFar;
      timeout(limit);
      if (this.#stoppedAt !== undefined) this.#setTimer(mostCredit);
      return runnable;
    }) as Mocha.Runnable['timeout'];
  }

  get #creditSoFar(): number {
    return Math.min(mostCredit, this.#credit + now() - (this.#stoppedAt ?? now()));
  }

  async stoppedDuring<T>(work: () => Promise<T>): Promise<T> {
    if (this.#stoppedAt !== undefined) return work();
    this.#stoppedAt = now();
    this.#setTimer(mostCredit);
    try {
      return await work();
    } finally {
      this.#credit = this.#creditSoFar;
      this.#stoppedAt = undefined;
      this.#setTimer(this.#credit);
    }
  }

  /** Puts a timer of ours in the place of Mocha's, which cannot be given the time that is left. */
  #setTimer(credit: number): void {
    const { runnable } = this;
    const limit = this.#limit();
    if (this.#hasEnded || limit === 0) return;
    runnable.clearTimeout();
    clearTimeout(this.#timer);
    const timeOut = (): void => {
      const error = new Error(
        `Timeout of ${limit}ms exceeded, not counting ${this.#creditSoFar}ms of waiting for the editor.`,
      );
      runnable.callback?.(Object.assign(error, { code: 'ERR_MOCHA_TIMEOUT', timeout: limit }));
      runnable.timedOut = true;
    };
    this.#timer = setTimeout(timeOut, Math.min(this.#startedAt + limit + credit - now(), 2 ** 31 - 1));
  }

  end(): void {
    this.#hasEnded = true;
    clearTimeout(this.#timer);
    Reflect.deleteProperty(this.runnable, 'timeout');
  }
}
