import { fileNameFor, saveScreenshot, type Session } from '@extest-ui/session';
import { messageOf } from '@extest-ui/setup';
import type Mocha from 'mocha';

const screenshotAllowance = 10_000;

/** Saves a picture of the window for each test or hook that fails, before any `afterEach` can change it. */
export class FailureScreenshots {
  /** One line for each failure: where its picture is, or why it has none. */
  readonly lines: string[] = [];
  readonly #watched = new WeakSet<Mocha.Runnable>();
  readonly #namesUsed = new Map<string, number>();

  constructor(private readonly session: Session) {}

  /** Mocha's `fail` event cannot be waited for, so this steps in where a test or hook reports its end. */
  watch(runnable: Mocha.Runnable): void {
    if (this.#watched.has(runnable)) return;
    this.#watched.add(runnable);
    const run = runnable.run.bind(runnable);
    runnable.run = (done): void =>
      run((error?: unknown) => {
        if (error && !runnable.isPending()) void this.#save(runnable).then(() => done(error));
        else done(error);
      });
  }

  async #save(runnable: Mocha.Runnable): Promise<void> {
    const name = fileNameFor(runnable.fullTitle());
    // Titles repeat, and some file systems ignore case.
    const count = (this.#namesUsed.get(name.toLowerCase()) ?? 0) + 1;
    this.#namesUsed.set(name.toLowerCase(), count);
    try {
      const limit = AbortSignal.timeout(screenshotAllowance);
      const timedOut = new Promise<never>(
        (_resolve, reject) => (limit.onabort = (): void => reject(new Error('the window does not respond'))),
      );
      this.lines.push(
        `Screenshot: ${await Promise.race([saveScreenshot(this.session, count > 1 ? `${name} (${count})` : name), timedOut])}`,
      );
    } catch (error) {
      this.lines.push(`No screenshot of ${runnable.fullTitle()}: ${messageOf(error).split('\n')[0]}`);
    }
  }
}
