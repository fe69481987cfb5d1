import { performance } from 'node:perf_hooks';
import type { CallSite } from './call-site';
import type { Miss } from './miss';
import type { Queue } from './queue';
import { currentScope } from './scope';
import type { TimelineEntry } from './timeline';
import { attachedWindow, defaultTimeout } from './window';

/** The most that a call gains by `credit`. */
const mostCredit = 600_000;

export interface InnerCall {
  name: string;
  site: CallSite;
  result: unknown;
}

/** One call of a public method: its deadline, and where in the user's code it was made. */
export class Call {
  /** Set while it has its turn. The calls that are made inside it then queue here. */
  turn: Queue | undefined;
  /** Its place on the test's timeline, if the test itself has made it. */
  entry: TimelineEntry | undefined;
  /** The call that last ended inside it, and what that gave. */
  lastInner: InnerCall | undefined;
  /** What the last search within it has not found, for a wait that gives up to tell of. */
  lastAbsence: Miss | undefined;
  // Not `Date`, which fake timers stop.
  #startedAt = performance.now();
  #givenTimeout: number | undefined;
  /** What `untimed` and `credit` have added to the default. */
  #extension = 0;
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

  /** The turn that it has, or that a call around it has. */
  get nearestTurn(): Queue | undefined {
    return this.turn ?? this.parent?.nearestTurn;
  }

  /** Its turn in the window's own queue, or that of a call around it. */
  get outermostTurn(): Queue | undefined {
    return this.parent?.outermostTurn ?? this.turn;
  }

  /** That of the call which the test has made. */
  get outermostEntry(): TimelineEntry | undefined {
    return this.parent?.outermostEntry ?? this.entry;
  }

  get holdsTurn(): boolean {
    return this.nearestTurn !== undefined;
  }

  get elapsed(): number {
    return Math.round(performance.now() - this.#startedAt);
  }

  /** The ms until the deadline, which is never later than that of the call it was made in. */
  get timeLeft(): number {
    if (this.cancelled) return 0;
    const { callTimeout = defaultTimeout, implicitWait = 0 } = attachedWindow() ?? {};
    const timeout = this.#givenTimeout ?? callTimeout + implicitWait + this.#extension;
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

  /** Work that a call left behind, such as a timer, is not bound by it, unless the call ended by running out of time. */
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
   * Stops the clock, for at most `allowance` ms, for work that is slow by nature, such as a reload.
   * A limit that the caller gave stays as it is.
   */
  async untimed<T>(allowance: number, work: () => Promise<T>): Promise<T> {
    const startedAt = performance.now();
    this.#extend(allowance);
    try {
      return await work();
    } finally {
      this.#extend(Math.min(0, Math.round(performance.now() - startedAt) - allowance));
    }
  }

  #extend(extra: number): void {
    if (this.#givenTimeout !== undefined) return;
    this.#extension += extra;
    if (this.parent) this.parent.#extend(extra);
  }

  /** Gives back time that code of the test's has taken. A wait around it gains nothing, or it could go on for ever. */
  credit(time: number): void {
    const granted = Math.min(time, mostCredit - this.#credit);
    this.#credit += granted;
    this.#extension += granted;
    if (this.parent?.turn) this.parent.credit(granted);
  }

  /** Whether it, or a call inside it, is waiting for other calls, which have deadlines of their own. */
  get isQueueing(): boolean {
    return this.#turnsAwaited > 0;
  }

  /** To be called with true as it joins a queue, and with false as it leaves. */
  setQueueing(isQueueing: boolean): void {
    this.#turnsAwaited += isQueueing ? 1 : -1;
    this.parent?.setQueueing(isQueueing);
  }

  /** Why it, or a call around it, has been ended from outside. What is left of its work must then do nothing more. */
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

  /** Time spent queueing is not the call's own. */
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

  /** The same, followed by those of the calls around it. */
  get allCallerFrames(): string[] {
    return [...this.site.usersFrames, ...(this.parent?.allCallerFrames ?? [])];
  }
}
