import { inspect } from 'node:util';
import { error as seleniumErrors, WebElement } from 'selenium-webdriver';
import { ask } from './ask';
import { asWait, currentCall } from './call';
import type { InnerCall } from './call-state';
import { tolerate } from './leniency';
import { knownTarget } from './live-element';
import type { Miss } from './miss';
import { pollInterval, peek } from './read';
import { findUnresponsive } from './health-checks';
import { currentWindow } from './window';
import { raceTimeout } from './race-timeout';

export interface WaitForOptions {
  /** In ms. The default is the call timeout, 10,000 unless configured. */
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

/** Only a search that lists what there is instead has anything to add. */
function describeAbsence(miss: Miss | undefined): string {
  const details = miss?.options.details?.filter(Boolean) ?? [];
  return details.length > 0 ? [`\n  ${miss?.summary}.`, ...details].join('\n  ') : '';
}

/** Whether the undefined that `check` has given is that of a search, and not that of an assertion or an action. */
async function isMiss(check: CallableFunction, search: InnerCall | undefined): Promise<boolean> {
  const { returnedBy, returnedThrough } = await import('./returned-value.js'); // Its parser is loaded on use.
  const own = returnedBy(check);
  if (own !== 'unknown' || !search || search.result !== undefined) return own === 'value';
  const throughHelpers = returnedThrough(search.site.callbackFrames);
  if (throughHelpers === 'unknown')
    tolerate({
      problem: `waitFor cannot tell whether ${search.name}() was meant to find nothing.`,
      fallback: 'It has taken that for success.',
      advice: 'Add "?? false" to a search. Put an assertion between braces, with no "return".',
    });
  return throughHelpers === 'value';
}

/** Undefined if what `check` has given ends the wait, and otherwise what to call it. */
async function shortfallOf(result: unknown, check: CallableFunction): Promise<string | undefined> {
  const { lastInner } = currentCall();
  const search = lastInner && /^#?(get|find|markers)/.test(lastInner.name) ? lastInner : undefined;
  if (result === undefined) return (await isMiss(check, search)) ? 'undefined' : undefined;
  // These are truthy, and yet are how some searches say that they have found nothing.
  const isEmpty = (Array.isArray(result) && result.length === 0) || (result === -1 && search?.result === -1);
  if (!result || (search && isEmpty)) return inspect(result);
  // A page object can be made whether or not its thing is there.
  const target = result instanceof WebElement ? knownTarget(result) : undefined;
  return target && !target.wasSeen && !(await peek(target, {})) ? `a missing ${target.name}` : undefined;
}

/**
 * Calls `check` until it does not throw, and returns something truthy or, as an assertion does, nothing. Resolves to that.
 * A search that has found nothing, and a page object whose thing is missing, are no success.
 * It tries again whenever the window changes. When time runs out, it throws what `check` last threw.
 * Calls made inside `check` share its deadline.
 */
export function waitFor<T extends object>(
  check: () => PromiseLike<T | undefined>,
  options?: number | WaitForOptions,
): Promise<T>;
export function waitFor<T>(
  check: () => T | PromiseLike<T>,
  options?: number | WaitForOptions,
): Promise<Exclude<T, false | null>>;
export function waitFor<T>(
  check: () => T | PromiseLike<T>,
  options: number | WaitForOptions = {},
): Promise<Exclude<T, false | null>> {
  const { timeout, message } = typeof options === 'number' ? { timeout: options, message: undefined } : options;
  const keepTrying = async (): Promise<Exclude<T, false | null>> => {
    if (typeof check !== 'function')
      throw new TypeError('waitFor takes a function, so that it can call it again: waitFor(() => ...).');
    const call = currentCall();
    call.limitTo(timeout);
    let lastFailure: unknown;
    let state = 'has not returned';
    let silence: string | undefined;
    let absence = '';
    do {
      try {
        call.lastInner = call.lastAbsence = undefined;
        // A page object inside has the same deadline, and needs a moment past it to say what it was waiting for.
        const result = await raceTimeout(call.timeLeft + 10 * pollInterval, Promise.resolve().then(check), timeIsUp);
        if (result === timeIsUp) {
          silence = call.cancelled ? undefined : await findUnresponsive(currentWindow());
          break;
        }
        const shortfall = await shortfallOf(result, check);
        if (!shortfall) return result as Exclude<T, false | null>;
        lastFailure = undefined;
        state = `is still ${shortfall}`;
        absence = describeAbsence(currentCall().lastAbsence);
      } catch (error) {
        // A try that the deadline cut short says less than the one before it.
        const wasCutShort = call.expired && error instanceof seleniumErrors.TimeoutError;
        if (!wasCutShort || (lastFailure === undefined && state === 'has not returned')) lastFailure = error;
      }
      if (!call.expired) await ask({ op: 'change', args: { within: Math.min(pollInterval, call.timeLeft) } });
    } while (!call.expired);
    const summary = `The condition ${state} after ${Number((call.elapsed / 1000).toFixed(1))} s.`;
    throw silence
      ? timeoutError(undefined, `${summary}\n  ${silence}`, message)
      : timeoutError(lastFailure, summary + absence, message);
  };
  return asWait(keepTrying);
}
