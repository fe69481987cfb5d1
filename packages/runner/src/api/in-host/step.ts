import type { PlainError } from '../../report/plain-error';
import type { Notify, Trouble } from '../protocol';

const stepTimeout = 60_000;

export function describeThrown(thrown: unknown): PlainError {
  const { name = 'Error', message = String(thrown), stack = '' } = Object(thrown) as Partial<Error>;
  return { name, message, stack };
}

export class StepFailure extends Error {
  constructor(readonly trouble: Trouble) {
    super(trouble.problem);
  }
}

/** Runs the user's code outside any test, where Mocha has neither a timeout nor a place to report. */
export class Steps {
  constructor(private readonly notify: Notify) {}

  async run<T>(activity: string, work: () => T | Promise<T>): Promise<T> {
    this.notify({ limit: stepTimeout, activity });
    try {
      return await work();
    } catch (error) {
      throw new StepFailure({ problem: `${activity} has failed.`, error: describeThrown(error) });
    }
  }
}
