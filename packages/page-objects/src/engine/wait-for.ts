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

/** The options of `waitFor`. */
export interface WaitForOptions {
  /** How long to keep trying, in ms. The default is the call timeout, which is 10,000 unless configured. */
  timeout?: number;
  /** Text to put before the error's own message when time runs out. */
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

/** Extra lines for the timeout's message. Only a miss that lists what was there instead is worth adding. */
function describeAbsence(miss: Miss | undefined): string {
  const details = miss?.options.details?.filter(Boolean) ?? [];
  return details.length > 0 ? [`\n  ${miss?.summary}.`, ...details].join('\n  ') : '';
}

/** Whether `check` returned undefined because a search found nothing, and not because it only asserted or acted. */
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

/**
 * Undefined if the result of `check` ends the wait. Otherwise, a description of the result for the timeout's message.
 */
async function shortfallOf(result: unknown, check: CallableFunction): Promise<string | undefined> {
  const { lastInner } = currentCall();
  const search = lastInner && /^#?(get|find|markers)/.test(lastInner.name) ? lastInner : undefined;
  if (result === undefined) return (await isMiss(check, search)) ? 'undefined' : undefined;
  // `[]` and -1 are truthy, but some searches return them for "not found".
  const isEmpty = (Array.isArray(result) && result.length === 0) || (result === -1 && search?.result === -1);
  if (!result || (search && isEmpty)) return inspect(result);
  // A page object can be constructed whether or not its element exists, so check that it does.
  const target = result instanceof WebElement ? knownTarget(result) : undefined;
  return target && !target.wasSeen && !(await peek(target, {})) ? `a missing ${target.name}` : undefined;
}

/**
 * Calls `check` until it finds an object, and resolves to that object. A search that resolves to `undefined` or `[]` is
 * tried again, as is a page object whose element is missing, and a `check` that throws. It retries whenever the window
 * changes, and calls made inside `check` share its deadline.
 * @param options a timeout in ms, or the timeout and a message
 * @throws when time runs out: what `check` last threw, or else Selenium's `TimeoutError`
 */
export function waitFor<T extends object>(
  check: () => PromiseLike<T | undefined>,
  options?: number | WaitForOptions,
): Promise<T>;
/**
 * Calls `check` until it does not throw, and returns either something truthy or, as an assertion does, nothing.
 * Resolves to that result. A search that has found nothing is tried again. It retries whenever the window changes, and
 * calls made inside `check` share its deadline.
 * @param options a timeout in ms, or the timeout and a message
 * @throws when time runs out: what `check` last threw, or else Selenium's `TimeoutError`
 */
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
    /** What `check` has last returned, in words. */
    let lastShortfall: string | undefined;
    let unresponsive: string | undefined;
    let absence = '';
    do {
      try {
        call.lastInner = call.lastAbsence = undefined;
        // A call inside `check` has the same deadline, and needs a moment past it to report what it was waiting for.
        const result = await raceTimeout(call.timeLeft + 10 * pollInterval, Promise.resolve().then(check), timeIsUp);
        if (result === timeIsUp) {
          unresponsive = call.cancelled ? undefined : await findUnresponsive(currentWindow());
          break;
        }
        const shortfall = await shortfallOf(result, check);
        if (!shortfall) return result as Exclude<T, false | null>;
        lastFailure = undefined;
        lastShortfall = shortfall;
        absence = describeAbsence(currentCall().lastAbsence);
      } catch (error) {
        // An attempt that the deadline cut short is less informative than the previous one, so keep that failure.
        const wasCutShort = call.expired && error instanceof seleniumErrors.TimeoutError;
        if (!wasCutShort || (lastFailure === undefined && lastShortfall === undefined)) lastFailure = error;
      }
      if (!call.expired) await ask({ op: 'change', args: { within: Math.min(pollInterval, call.timeLeft) } });
    } while (!call.expired);
    const state = lastShortfall === undefined ? 'has not returned' : `is still ${lastShortfall}`;
    const summary = `The condition ${state} after ${Number((call.elapsed / 1000).toFixed(1))} s.`;
    throw unresponsive
      ? timeoutError(undefined, `${summary}\n  ${unresponsive}`, message)
      : timeoutError(lastFailure, summary + absence, message);
  };
  return asWait(keepTrying);
}
