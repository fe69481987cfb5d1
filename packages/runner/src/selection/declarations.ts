// Notes where each suite and test is declared, which Mocha does not. This also runs in a web worker.
import type Mocha from 'mocha';

/** A line of a source file, counted from 1. */
export interface Place {
  file: string;
  line: number;
}

/** A suite or a test, as it has been loaded. */
export interface Declaration {
  /** The titles of the enclosing suites, and then its own. */
  titles: string[];
  /** The file that Mocha was loading. */
  file: string;
  /** The index of its suite. Absent for a child of the root suite. */
  parent?: number;
  /** The stack of the call of `describe` or `it`. */
  stack: string;
}

export interface Decision {
  /** Ignored for a suite, which runs if one of its tests does. */
  isChosen: boolean;
  declaredAt?: Place;
}

type Declared = (Mocha.Suite | Mocha.Test) & { declaredAt?: Place };
type Marked = Pick<Mocha.Suite, 'suites' | 'tests'> & { _onlyTests: Mocha.Test[]; _onlySuites: Mocha.Suite[] };

/** Node.js takes about eight frames for each module that requires another. */
const stackDepth = 50;
/**
 * The key of a declaration's stack, and of the mark on a patched prototype. Both are stored on Mocha's objects rather
 * than in this module, which an extension host evaluates again for each run.
 */
const originKey = Symbol.for('extest.origin');

/** Patches Mocha to record the stack of each `describe` and `it`. Call it before any test file is loaded. */
export function recordDeclarations({ Suite: { prototype } }: typeof Mocha): void {
  if (Object.hasOwn(prototype, originKey)) return;
  Object.defineProperty(prototype, originKey, { value: undefined });
  for (const method of ['addSuite', 'addTest']) {
    const add = Reflect.get(prototype, method) as (child: object) => unknown;
    Reflect.set(prototype, method, function (this: Mocha.Suite, child: object): unknown {
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = stackDepth;
      Object.defineProperty(child, originKey, { value: new Error(), configurable: true });
      Error.stackTraceLimit = stackTraceLimit;
      return add.call(this, child);
    });
  }
}

function descendantsOf(suite: Mocha.Suite): Declared[] {
  return [...suite.tests, ...suite.suites.flatMap((inner) => [inner, ...descendantsOf(inner)])];
}

export function declarationsIn(root: Mocha.Suite): Declaration[] {
  const all = descendantsOf(root);
  const indexes = new Map<unknown, number>(all.map((each, index) => [each, index]));
  return all.map((each) => ({
    titles: each.titlePath(),
    file: each.file ?? '',
    parent: indexes.get(each.parent),
    stack: (Reflect.get(each, originKey) as Error | undefined)?.stack ?? '',
  }));
}

/**
 * Takes out the tests that are not chosen. Mocha then leaves out the hooks of a suite that has no test left.
 * @param decisions one for each of `declarationsIn(root)`
 */
export function applyDecisions(root: Mocha.Suite, decisions: readonly Decision[]): void {
  const dropped = new Set<Declared>();
  for (const [index, each] of descendantsOf(root).entries()) {
    const { isChosen, declaredAt } = decisions[index] as Decision;
    each.declaredAt = declaredAt;
    if (!isChosen) dropped.add(each);
  }
  const prune = (suite: Marked): void => {
    for (const inner of suite.suites) prune(inner as unknown as Marked);
    suite.tests = suite.tests.filter((test) => !dropped.has(test));
    // Without this, an `.only` on a test that is not chosen would keep the chosen tests from running.
    suite._onlyTests = suite._onlyTests.filter((test) => !dropped.has(test));
    suite._onlySuites = suite._onlySuites.filter((inner) => inner.total() > 0);
  };
  prune(root as unknown as Marked);
}

/** Where a suite or test is declared. For a hook, where its suite is declared. */
export function placeOf(subject: Mocha.Suite | Mocha.Runnable): Place | undefined {
  const { declaredAt, type, parent } = subject as Declared & { type?: string };
  // Mocha retries a test as a clone, which lacks `declaredAt`.
  const firstTry = (subject as { retriedTest?: () => Declared | undefined }).retriedTest?.();
  return declaredAt ?? (type === 'hook' ? (parent as Declared | undefined) : firstTry)?.declaredAt;
}
