import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import type { Leniency } from './leniency';
import type { Timeline } from './timeline';

const scopes = new AsyncLocalStorage<TestScope | undefined>();

/** All that one test or hook sets off, however long after its end. */
export class TestScope {
  readonly #cancellation = new AbortController();

  readonly #cleanUps = new Set<() => void>();
  readonly #calls = new Set<Promise<void>>();

  constructor(
    readonly timeline?: Timeline,
    readonly onLeniency?: (leniency: Leniency) => void,
  ) {
    setMaxListeners(0, this.signal);
  }

  get signal(): AbortSignal {
    return this.#cancellation.signal;
  }

  run<T>(work: () => T): T {
    return scopes.run(this, work);
  }

  /** For each of its calls that has not ended, a promise that resolves when it has, however it does. */
  get unfinishedCalls(): Promise<void>[] {
    return [...this.#calls];
  }

  /** Returns the function to call at the call's end. */
  noteCall(): () => void {
    let resolve!: () => void;
    const ended = new Promise<void>((given) => (resolve = given));
    this.#calls.add(ended);
    return () => {
      this.#calls.delete(ended);
      resolve();
    };
  }

  /** Ends its calls before their next effect. They never return, so the code that awaits them stops as well. */
  cancel(): void {
    this.#cancellation.abort();
    for (const cleanUp of [...this.#cleanUps].reverse()) cleanUp();
    this.#cleanUps.clear();
  }

  /** Stands in for a `finally` block, which a cancelled test never reaches. Returns the function that takes it back. */
  onCancel(cleanUp: () => void): () => void {
    this.#cleanUps.add(cleanUp);
    return () => this.#cleanUps.delete(cleanUp);
  }
}

export function currentScope(): TestScope | undefined {
  return scopes.getStore();
}

/** For work that has to finish even if the test that asked for it is cancelled. */
export function outsideScope<T>(work: () => T): T {
  return scopes.run(undefined, work);
}

/** What a cancelled caller gets. A rejection would run its `catch` blocks and retry loops during the next test. */
export function neverSettles(): Promise<never> {
  return new Promise(() => undefined);
}
