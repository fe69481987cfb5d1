import { performance } from 'node:perf_hooks';
import type { CallSite } from './call-site';
import type { Miss } from './miss';
import type { Queue } from './queue';
import { currentScope } from './scope';
import type { TimelineEntry } from './timeline';
import { attachedWindow, defaultTimeout } from './window';

/** The most ms that `credit` can add to one call. */
const mostCredit = 600_000;

/** A finished call that was nested in another. `waitFor` uses it to tell a failed search from a passed assertion. */
export interface InnerCall {
  name: string;
  site: CallSite;
  result: unknown;
}

/** One call of a public method: its deadline, and where in the user's code it was made. */
export class Call {
  /** Set while this call has its turn. Calls nested in it then wait in this queue, not in the window's. */
  turn: Queue | undefined;
  /** This call's entry on the test's timeline. Nested calls have none. */
  entry: TimelineEntry | undefined;
  /** The nested call that ended last, with its result. */
  lastInner: InnerCall | undefined;
  /** The last item that a search within this call did not find. `waitFor` reports it when it times out. */
  lastAbsence: Miss | undefined;
  // Not `Date.now()`, which a test's fake timers would stop.
  #startedAt = performance.now();
  #givenTimeout: number | undefined;
  /** The ms that `untimed` and `credit` have added to the default timeout. */
  #extraTime = 0;
  #credit = 0;
  #turnsAwaited = 0;
  #ended = false;
  #failure: Error | undefined;
  readonly #onAbandon = new Set<(failure: Error) => void>();
  readonly #cancellation = currentScope()?.signal;

  constructor(
    readonly parent: Call | undefined,
    readonly site: CallSite,
  ) {}

  /** The turn of this call, or else of the nearest enclosing call that has one. */
  get nearestTurn(): Queue | undefined {
    return this.turn ?? this.parent?.nearestTurn;
  }

  /** The turn of the outermost call that has one. That is the turn taken in the window's own queue. */
  get outermostTurn(): Queue | undefined {
    return this.parent?.outermostTurn ?? this.turn;
  }

  /** The timeline entry of the outermost call, which is the call that the test made. */
  get outermostEntry(): TimelineEntry | undefined {
    return this.parent?.outermostEntry ?? this.entry;
  }

  get holdsTurn(): boolean {
    return this.nearestTurn !== undefined;
  }

  get elapsed(): number {
    return Math.round(performance.now() - this.#startedAt);
  }

  /** The ms until the deadline. A nested call's deadline is never later than its parent's. */
  get timeLeft(): number {
    if (this.cancelled) return 0;
    const { callTimeout = defaultTimeout, implicitWait = 0 } = attachedWindow() ?? {};
    const timeout = this.#givenTimeout ?? callTimeout + implicitWait + this.#extraTime;
    return Math.max(
      0,
      Math.min(timeout - this.elapsed, this.parent?.limitsNestedCalls ? this.parent.timeLeft : Infinity),
    );
  }

  get cancelled(): boolean {
    return this.#cancellation?.aborted ?? false;
  }

  get expired(): boolean {
    return this.timeLeft === 0;
  }

  /**
   * Whether calls made in this call's async context share its deadline. After the call has ended, work that it left
   * behind (a timer, say) is free of the deadline, unless the call ended by timing out.
   */
  get limitsNestedCalls(): boolean {
    return !this.#ended;
  }

  /** Replaces the default time limit with the caller's. */
  limitTo(timeout: number | undefined): void {
    if (timeout === undefined) return;
    if (typeof timeout !== 'number' || !(timeout >= 0))
      throw new RangeError(`A timeout is a number of ms, not ${String(timeout)}.`);
    this.#givenTimeout = timeout;
  }

  /**
   * Stops the call's clock, for at most `maxTime` ms, during work that is slow by nature, such as a reload. A timeout
   * that the caller set with `limitTo` is not extended.
   */
  async untimed<T>(maxTime: number, work: () => Promise<T>): Promise<T> {
    const startedAt = performance.now();
    this.#extend(maxTime);
    try {
      return await work();
    } finally {
      this.#extend(Math.min(0, Math.round(performance.now() - startedAt) - maxTime));
    }
  }

  #extend(extra: number): void {
    if (this.#givenTimeout !== undefined) return;
    this.#extraTime += extra;
    if (this.parent) this.parent.#extend(extra);
  }

  /**
   * Extends the deadline by time that the test's own code has taken. Enclosing steps are extended too. An enclosing
   * wait is not, or it could retry for ever.
   */
  credit(time: number): void {
    const granted = Math.min(time, mostCredit - this.#credit);
    this.#credit += granted;
    this.#extraTime += granted;
    if (this.parent?.turn) this.parent.credit(granted);
  }

  /** Whether this call, or a nested one, is waiting for other calls. Those have deadlines of their own. */
  get isQueueing(): boolean {
    return this.#turnsAwaited > 0;
  }

  /** Call with true when the call joins a queue, and with false when it leaves. */
  setQueueing(isQueueing: boolean): void {
    this.#turnsAwaited += isQueueing ? 1 : -1;
    this.parent?.setQueueing(isQueueing);
  }

  /**
   * The error with which this call, or an enclosing one, was abandoned. Its remaining work must then have no effect.
   */
  get failure(): Error | undefined {
    return this.#failure ?? this.parent?.failure;
  }

  abandon(failure: Error): void {
    this.#failure = failure;
    for (const reject of this.#onAbandon) reject(failure);
  }

  /** Settles as `work` does, or rejects as soon as the call is abandoned. */
  unlessAbandoned<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.#onAbandon.add(reject);
      void work()
        .then(resolve, reject)
        .finally(() => this.#onAbandon.delete(reject));
    });
  }

  /** Restarts the clock when the call gets its turn, so that time spent queueing does not count. */
  begin(): void {
    this.#startedAt = performance.now();
  }

  end(): void {
    this.#ended = !this.expired;
  }

  /** The stack lines of the user's code that led here. */
  get callerFrames(): string[] {
    const { usersFrames } = this.site;
    return usersFrames.length > 0 ? usersFrames : (this.parent?.callerFrames ?? []);
  }

  /** The stack lines of the user's code for this call, followed by those for each enclosing call. */
  get allCallerFrames(): string[] {
    return [...this.site.usersFrames, ...(this.parent?.allCallerFrames ?? [])];
  }
}
