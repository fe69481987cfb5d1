// ExTester wraps Mocha's hooks to take a screenshot when one fails. Our runner does that for every hook, so these only
// call Mocha's.

/* eslint-disable @typescript-eslint/no-unsafe-function-type -- the signatures are ExTester's */
/** A function that declares a Mocha hook. */
interface Hook {
  /** Declares a hook that runs `fn`. */
  (fn: Function): void;
  /** Declares a hook that runs `fn`, and that has this name in reports. */
  (name: string, fn: Function): void;
}
/* eslint-enable @typescript-eslint/no-unsafe-function-type */

function mochaHook(name: 'before' | 'beforeEach' | 'after' | 'afterEach'): Hook {
  return (...args: unknown[]): void =>
    (globalThis as unknown as Record<string, (...args: unknown[]) => void>)[name]?.(...args);
}

/** Mocha's `before`, for suites that import it from ExTester. The hook runs once, before a suite's first test. */
export const before: Hook = mochaHook('before');
/** Mocha's `beforeEach`, for suites that import it from ExTester. The hook runs before each test of a suite. */
export const beforeEach: Hook = mochaHook('beforeEach');
/** Mocha's `after`, for suites that import it from ExTester. The hook runs once, after a suite's last test. */
export const after: Hook = mochaHook('after');
/** Mocha's `afterEach`, for suites that import it from ExTester. The hook runs after each test of a suite. */
export const afterEach: Hook = mochaHook('afterEach');
