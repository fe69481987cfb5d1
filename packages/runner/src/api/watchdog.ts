import type { TestOptions } from '../options';
import type { Notice } from './protocol';

/** Mocha itself fails a test that times out. If no failure arrives this long after that, the host is blocked. */
const gracePeriod = 10_000;
/** A module with `run()` has timeouts that we do not know, and its output is the only sign of progress. */
const silenceTimeout = 120_000;

export const startTimeout = 60_000;
export const startTimeoutMessage = `The extension host has not answered for ${startTimeout / 1000} s. Is an extension's activate() in an endless loop?`;

/** Detects, from outside the extension host, that the tests in it have stopped making progress. */
export class Watchdog {
  /** What the extension host is doing, for error messages. */
  activity = 'start-up';
  /** Resolves to an error message when a timeout expires. */
  readonly expired: Promise<string>;
  /** Whether the module's `run()` is what the extension host is doing. */
  #isInRun = false;
  #expire!: (cause: string) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: Pick<TestOptions, 'testsModule' | 'mochaOverrides'>,
    private readonly isDebugged: boolean,
  ) {
    this.expired = new Promise((resolve) => (this.#expire = resolve));
    this.#restartTimer(startTimeout, startTimeoutMessage);
  }

  onNotice(notice: Notice): void {
    const { testsModule, mochaOverrides } = this.options;
    if ('limit' in notice) {
      this.#isInRun = false;
      this.activity = notice.activity.replace(/^Loading/, 'loading');
      const cause = `The extension host hangs in ${this.activity}: it is ${gracePeriod / 1000} s past its limit of ${notice.limit} ms. Is there an endless loop?`;
      this.#restartTimer(notice.limit && notice.limit + gracePeriod, cause);
    } else if (testsModule && ('event' in notice || this.#isInRun)) {
      this.#isInRun = true;
      this.activity = 'run()';
      const limit = Number(mochaOverrides.timeout ?? silenceTimeout);
      this.#restartTimer(
        limit,
        `run() has neither ended nor printed anything for ${limit / 1000} s. --timeout sets that limit.`,
      );
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #restartTimer(limit: number, cause: string): void {
    this.stop();
    if (limit > 0 && !this.isDebugged) this.#timer = setTimeout(this.#expire, Math.min(limit, 2 ** 31 - 1), cause);
  }
}
