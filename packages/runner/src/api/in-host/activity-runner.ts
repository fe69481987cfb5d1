import type { PlainError } from '../../report/plain-error';
import type { Notify, HarnessFailure } from '../protocol';

const activityTimeout = 60_000;

export function describeThrown(thrown: unknown): PlainError {
  const { name = 'Error', message = String(thrown), stack = '' } = Object(thrown) as Partial<Error>;
  return { name, message, stack };
}

export class HarnessError extends Error {
  constructor(readonly failure: HarnessFailure) {
    super(failure.problem);
  }
}

/** Runs the user's code outside any test, where Mocha has neither a timeout nor a place to report. */
export class ActivityRunner {
  constructor(private readonly notify: Notify) {}

  async run<T>(activity: string, work: () => T | Promise<T>): Promise<T> {
    this.notify({ limit: activityTimeout, activity });
    try {
      return await work();
    } catch (error) {
      throw new HarnessError({ problem: `${activity} has failed.`, error: describeThrown(error) });
    }
  }
}
