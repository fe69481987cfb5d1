// Run as a library, Mocha does not report unhandled rejections, so we do. This also runs in a web worker.
import type { Leniency } from '@extest-ui/page-objects/engine';

const summary = 'A promise that nobody awaited has failed';

export interface Rejection<Origin> {
  reason: unknown;
  /** The frames that led to the promise. */
  stack: string;
  /** The test or hook that it came from. */
  origin: Origin;
}

/**
 * The promises that have failed and still have no handler. A test may well start a call, do more, and only then await
 * it.
 */
export class UnawaitedFailures<Origin> {
  readonly #rejections = new Map<object, Rejection<Origin>>();
  /** Mocha emits each unhandled rejection a second time. */
  readonly #seen = new WeakSet<object>();

  add(promise: object, rejection: Rejection<Origin>): void {
    if (!this.#seen.has(promise)) this.#rejections.set(promise, rejection);
    this.#seen.add(promise);
  }

  has(promise: object): boolean {
    return this.#rejections.has(promise);
  }

  /** Forgets a promise that has been given a handler after all. */
  remove(promise: object): void {
    this.#rejections.delete(promise);
  }

  /** Removes and returns the rejections of one test, or else all. */
  take(only?: Origin): Rejection<Origin>[] {
    const taken = [...this.#rejections].filter(([, { origin }]) => !only || origin === only);
    for (const [promise] of taken) this.#rejections.delete(promise);
    return taken.map(([, rejection]) => rejection);
  }
}

export function framesOf(stack: unknown): string {
  const lines = typeof stack === 'string' ? stack.split('\n') : [];
  return lines.filter((line) => /^\s+at |@.*:\d+:\d+$/.test(line)).join('\n');
}

function messageOf(reason: unknown): string {
  const { message } = Object(reason) as Partial<Error>;
  return typeof message === 'string' ? message : String(reason);
}

export function asLeniency({ reason, stack }: Rejection<unknown>): Leniency {
  return { message: `${summary}: ${messageOf(reason).split('\n')[0]}`, stack };
}

/** The error that a test fails with in strict mode, for one of its unhandled rejections. */
export function asFailure({ reason, stack }: Rejection<unknown>): Error {
  const advice = 'Is an "await" missing? This is an error because strict mode is on.';
  const error = new Error(`${summary}: ${messageOf(reason)}\n  ${advice}`);
  return Object.assign(error, { stack: `Error: ${error.message}\n${stack}` });
}
