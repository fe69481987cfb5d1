import type { Clock } from '@extest-ui/page-objects/engine';
import type Mocha from 'mocha';

/** Captured at load, since a test may install fake timers. */
const { clearTimeout, setTimeout } = globalThis;
const now = Date.now;

/** The most time, in ms, that is added to one timeout, so that a test ends even if it only waits for the editor. */
const maxCredit = 60_000;

/**
 * Makes Mocha's timeout for one test or hook pausable. Suites have tuned their timeouts for ExTester, which does not
 * wait for the extension host, so the time that we spend waiting for it is not counted.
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
    // When a test returns, Mocha checks its whole duration against `timeout()`, so that has to include the credit.
    runnable.timeout = ((limit?: number) => {
      if (limit === undefined) return timeout() && timeout() + this.#creditSoFar;
      // Setting a timeout restarts Mocha's own timer.
      clearTimeout(this.#timer);
      this.#startedAt = now() - this.#creditSoFar;
      timeout(limit);
      if (this.#stoppedAt !== undefined) this.#setTimer(maxCredit);
      return runnable;
    }) as Mocha.Runnable['timeout'];
  }

  get #creditSoFar(): number {
    return Math.min(maxCredit, this.#credit + now() - (this.#stoppedAt ?? now()));
  }

  async stoppedDuring<T>(work: () => Promise<T>): Promise<T> {
    if (this.#stoppedAt !== undefined) return work();
    this.#stoppedAt = now();
    this.#setTimer(maxCredit);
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
