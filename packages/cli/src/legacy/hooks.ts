// ExTester's hooks add a screenshot to Mocha's when they fail. Here every hook gets one, so these only pass the call on.

/* eslint-disable @typescript-eslint/no-unsafe-function-type -- the signatures are ExTester's */
interface Hook {
  (fn: Function): void;
  (name: string, fn: Function): void;
}
/* eslint-enable @typescript-eslint/no-unsafe-function-type */

function mochaHook(name: 'before' | 'beforeEach' | 'after' | 'afterEach'): Hook {
  return (...args: unknown[]): void =>
    (globalThis as unknown as Record<string, (...args: unknown[]) => void>)[name]?.(...args);
}

export const before: Hook = mochaHook('before');
export const beforeEach: Hook = mochaHook('beforeEach');
export const after: Hook = mochaHook('after');
export const afterEach: Hook = mochaHook('afterEach');
