import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import type { Leniency } from './leniency';
import type { Timeline } from './timeline';

const scopes = new AsyncLocalStorage<TestScope | undefined>();

/** The async context of one test or hook. It covers all work that the test starts, even after the test has ended. */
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

  /** A promise for each call that is still running. It resolves when the call ends, whether or not the call fails. */
  get unfinishedCalls(): Promise<void>[] {
    return [...this.#calls];
  }

  /** Registers a running call. Returns the function to call when it ends. */
  noteCall(): () => void {
    let resolve!: () => void;
    const ended = new Promise<void>((given) => (resolve = given));
    this.#calls.add(ended);
    return () => {
      this.#calls.delete(ended);
      resolve();
    };
  }

  /**
   * Stops the scope's calls before their next effect. They never settle, so the code that awaits them stops as well.
   */
  cancel(): void {
    this.#cancellation.abort();
    for (const cleanUp of [...this.#cleanUps].reverse()) cleanUp();
    this.#cleanUps.clear();
  }

  /** Registers a clean-up in place of a `finally` block, which a cancelled test never reaches. Returns its remover. */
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
