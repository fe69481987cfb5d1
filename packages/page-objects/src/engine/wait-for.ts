import { inspect } from 'node:util';
import { error as seleniumErrors } from 'selenium-webdriver';
import { ask } from './ask';
import { asWait, currentCall } from './call';
import { within } from './within';
import { backstop } from './read';

export interface WaitForOptions {
  /** In ms. The default is 10,000. */
  timeout?: number;
  /** Put before the last failure when time runs out. */
  message?: string;
}

const timeIsUp = Symbol('time is up');

function timeoutError(lastFailure: unknown, fallback: string, message: string | undefined): unknown {
  const error = lastFailure ?? new seleniumErrors.TimeoutError(fallback);
  if (message && error instanceof Error) {
    const { stack } = error;
    const before = error.message;
    error.message = `${message}: ${before}`;
    error.stack = stack?.replace(before, () => error.message);
  }
  return error;
}

/**
 * Calls `check` until it does not throw, and returns something truthy or, as an assertion does, nothing. Resolves to that.
 * It tries again whenever the window changes. When time runs out, it throws what `check` last threw.
 * Calls made inside `check` share its deadline.
 */
export function waitFor<T>(
  check: () => T | PromiseLike<T>,
  options: number | WaitForOptions = {},
): Promise<Exclude<T, false | null>> {
  const { timeout, message } = typeof options === 'number' ? { timeout: options, message: undefined } : options;
  return asWait(async () => {
    if (typeof check !== 'function')
      throw new TypeError('waitFor takes a function, so that it can call it again: waitFor(() => ...).');
    const call = currentCall();
    call.limitTo(timeout);
    let lastFailure: unknown;
    let state = 'has not returned';
    do {
      try {
        // A page object inside has the same deadline, and needs a moment past it to say what it was waiting for.
        const result = await within(call.timeLeft + 10 * backstop, Promise.resolve().then(check), timeIsUp);
        if (result === timeIsUp) break;
        if (result || result === undefined) return result as Exclude<T, false | null>;
        [lastFailure, state] = [undefined, `is still ${inspect(result)}`];
      } catch (error) {
        // A try that the deadline cut short says less than the one before it.
        const wasCutShort = call.expired && error instanceof seleniumErrors.TimeoutError;
        if (!wasCutShort || (lastFailure === undefined && state === 'has not returned')) lastFailure = error;
      }
      if (!call.expired) await ask({ op: 'change', args: { within: Math.min(backstop, call.timeLeft) } });
    } while (!call.expired);
    throw timeoutError(
      lastFailure,
      `The condition ${state} after ${Number((call.elapsed / 1000).toFixed(1))} s.`,
      message,
    );
  });
}
