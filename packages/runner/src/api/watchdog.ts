import type { TestOptions } from '../options';
import type { Notice } from './protocol';

/** Past its limit, Mocha fails a test by itself. If that has not been heard of after this long, nothing there can run. */
const grace = 10_000;
/** A module with `run()` has timeouts that we do not know. All we hear from it is what it prints. */
const silenceTimeout = 120_000;

export const startTimeout = 60_000;
export const silentAtStart = `The extension host has not answered for ${startTimeout / 1000} s. Is an extension's activate() in an endless loop?`;

/** Notices from outside that tests in the extension host have stopped moving. */
export class Watchdog {
  /** What is going on there. */
  activity = 'start-up';
  /** Resolves to the cause. */
  readonly expired: Promise<string>;
  #expire!: (cause: string) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: Pick<TestOptions, 'testsModule' | 'mochaOverrides'>,
    private readonly isDebugged: boolean,
  ) {
    this.expired = new Promise((resolve) => (this.#expire = resolve));
    this.#expectNews(startTimeout, silentAtStart);
  }

  hear(notice: Notice): void {
    const { testsModule, mochaOverrides } = this.options;
    if ('limit' in notice) {
      this.activity = notice.activity.replace(/^Loading/, 'loading');
      const cause = `The extension host hangs in ${this.activity}: it is ${grace / 1000} s past its limit of ${notice.limit} ms. Is there an endless loop?`;
      this.#expectNews(notice.limit && notice.limit + grace, cause);
    } else if (testsModule && ('event' in notice || this.activity === 'run()')) {
      this.activity = 'run()';
      const limit = Number(mochaOverrides.timeout ?? silenceTimeout);
      this.#expectNews(
        limit,
        `run() has neither ended nor printed anything for ${limit / 1000} s. --timeout sets that limit.`,
      );
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #expectNews(limit: number, cause: string): void {
    this.stop();
    if (limit > 0 && !this.isDebugged) this.#timer = setTimeout(this.#expire, Math.min(limit, 2 ** 31 - 1), cause);
  }
}
