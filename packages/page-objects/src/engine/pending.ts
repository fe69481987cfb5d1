// A call may be given a promise, as in `driver.wait(until.elementLocated(...)).click()`. The promise can depend on
// calls that have not been queued yet. A call that held its turn while waiting for the promise would block them.

/** Captured at load, since a test may install fake timers. */
const { setImmediate } = globalThis;

const standIns = new WeakMap<object, PromiseLike<unknown>>();

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/** Notes that an object, such as a page object, cannot be used until a promise has settled. */
export function setPending(object: object, promise: PromiseLike<unknown>): void {
  standIns.set(object, promise);
}

/** Resolves when all promises among the values have settled. Undefined if there are none. */
export function pendingAmong(values: readonly unknown[]): Promise<unknown> | undefined {
  const promises = values.flatMap((value) => (isThenable(value) ? value : (standIns.get(value as object) ?? [])));
  return promises.length > 0 ? Promise.allSettled(promises) : undefined;
}

/** Whether the promise has resolved, or does so without waiting for I/O or a timer. */
export function hasResolved(promise: Promise<unknown>): Promise<boolean> {
  return Promise.race([promise.then(() => true), new Promise<boolean>((resolve) => setImmediate(resolve, false))]);
}
