import { error as seleniumErrors } from 'selenium-webdriver';
import { currentCall } from './call';

export type ErrorType = new (message: string) => Error;

export interface MissOptions {
  /** What was there instead, what was in the way, and what to try. */
  details?: readonly (string | undefined)[];
  /**
   * How long to keep retrying. `untilQuiet`, the default, gives up as soon as the window stops changing. `never` is for
   * what cannot appear by waiting, and its error mentions no time.
   */
  retry?: 'never' | 'untilQuiet' | 'untilDeadline';
  /** The class of the error. Usually one of Selenium's, since existing tests catch those. */
  type?: ErrorType;
  /** The list was found, and only an item of it is missing. `unlessAbsent` turns such a miss into undefined. */
  isItem?: boolean;
  /** The name of the list, if it was still being filled, so that the item may yet come. */
  loadingList?: string;
}

const namesShown = 12;

/**
 * A failed attempt to find or use something. It is a return value while we retry, and becomes an error when we give up.
 */
export class Miss {
  constructor(
    /** A sentence with no full stop: `No action "Undo" on the notification`. */
    readonly summary: string,
    readonly options: MissOptions = {},
  ) {}

  with(options: MissOptions): Miss {
    const details = [...(this.options.details ?? []), ...(options.details ?? [])];
    return new Miss(this.summary, { ...this.options, ...options, details });
  }

  /** @param make for an error whose constructor does not take a message */
  toError(make?: (message: string) => Error): Error {
    const { details = [], retry = 'untilQuiet' } = this.options;
    const { NoSuchElementError, TimeoutError } = seleniumErrors;
    const type = this.options.type ?? (retry === 'untilDeadline' ? TimeoutError : NoSuchElementError);
    const waited = retry === 'never' ? '' : ` after ${Number((currentCall().elapsed / 1000).toFixed(1))} s`;
    const lines = [...new Set(details)].flatMap((detail) => (detail ? `  ${detail}` : []));
    const message = [`${this.summary}${waited}.`, ...lines].join('\n');
    return make ? make(message) : new type(message);
  }
}

/** The error for something that is missing and is not waited for, such as a task or a text in a document. */
export function notFoundError(summary: string, ...details: string[]): Error {
  return new Miss(summary, { retry: 'never', details }).toError();
}

export function orThrow<T>(result: T | Miss): T {
  if (result instanceof Miss) throw result.toError();
  return result;
}

export function quote(text: string | RegExp): string {
  return typeof text === 'string' ? JSON.stringify(text.length > 120 ? `${text.slice(0, 119)}…` : text) : String(text);
}

export function quoteAll(texts: readonly string[]): string {
  const more = texts.length > namesShown ? ` and ${texts.length - namesShown} more` : '';
  return texts.slice(0, namesShown).map(quote).join(', ') + more;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Throws if the deadline has passed. Call it before anything that has an effect, so that none follows a timeout. */
export function checkDeadline(intent: string): void {
  if (currentCall().expired)
    throw new Miss(`There was no time left to ${intent}`, { retry: 'untilDeadline' }).toError();
}
