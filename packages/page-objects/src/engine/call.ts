import { AsyncLocalStorage } from 'node:async_hooks';
import { CallSite, pointAt } from './call-site';
import { currentScope, never } from './scope';
import type { Invocation } from './timeline';
import { inTurn } from './turns';

export const defaultTimeout = 10_000;

const calls = new AsyncLocalStorage<Call>();
let afterTurn = (): Promise<void> => Promise.resolve();

/** One call of a public method: its deadline, and where in the user's code it was made. */
export class Call {
  holdsTurn: boolean;
  #startedAt = Date.now();
  #timeout = defaultTimeout;
  #timeoutWasGiven = false;
  #ended = false;
  readonly #cancellation = currentScope()?.signal;

  constructor(
    readonly parent: Call | undefined,
    readonly site: CallSite,
  ) {
    this.holdsTurn = parent?.holdsTurn ?? false;
  }

  get elapsed(): number {
    return Date.now() - this.#startedAt;
  }

  /** The ms until the deadline, which is never later than that of the call it was made in. */
  get timeLeft(): number {
    if (this.cancelled) return 0;
    return Math.max(0, Math.min(this.#timeout - this.elapsed, this.parent?.timeLeft ?? Infinity));
  }

  get cancelled(): boolean {
    return this.#cancellation?.aborted ?? false;
  }

  get expired(): boolean {
    return this.timeLeft === 0;
  }

  /** Work that a call left behind, such as a timer, is not bound by it, unless the call ended by running out of time. */
  get stillBinds(): boolean {
    return !this.#ended;
  }

  /** Replaces the default time limit with the caller's. */
  limitTo(timeout: number | undefined): void {
    if (timeout === undefined) return;
    if (typeof timeout !== 'number' || !(timeout >= 0))
      throw new RangeError(`A timeout is a number of ms, not ${String(timeout)}.`);
    this.#timeout = timeout;
    this.#timeoutWasGiven = true;
  }

  /**
   * Stops the clock, for at most `allowance` ms, for work that is slow by nature, such as a reload.
   * A limit that the caller gave stays as it is.
   */
  async untimed<T>(allowance: number, work: () => Promise<T>): Promise<T> {
    const startedAt = Date.now();
    this.#extend(allowance);
    try {
      return await work();
    } finally {
      this.#extend(Math.min(0, Date.now() - startedAt - allowance));
    }
  }

  #extend(extra: number): void {
    if (this.#timeoutWasGiven) return;
    this.#timeout += extra;
    if (this.parent) this.parent.#extend(extra);
  }

  /** Time spent queueing is not the call's own. */
  begin(): void {
    this.#startedAt = Date.now();
  }

  end(): void {
    this.holdsTurn = false;
    this.#ended = !this.expired;
  }

  /** The stack lines of the user's code that led here. */
  get callerFrames(): string[] {
    const { usersFrames } = this.site;
    return usersFrames.length > 0 ? usersFrames : (this.parent?.callerFrames ?? []);
  }
}

function enclosingCall(): Call | undefined {
  const call = calls.getStore();
  return call?.stillBinds ? call : undefined;
}

export function currentCall(): Call {
  const call = calls.getStore();
  if (!call) throw new Error('The engine was used outside a step.');
  return call;
}

/** Whether the code that is running is a cancelled test's own, as opposed to the engine clearing up after it. */
export function isCancelledCaller(): boolean {
  return (currentScope()?.signal.aborted ?? false) && !calls.getStore()?.holdsTurn;
}

/** Sets what is done before each turn is handed on. */
export function setAfterTurn(tidyUp: () => Promise<void>): void {
  afterTurn = tidyUp;
}

/** Runs `work` with the window to itself. */
export function withTurn<T>(work: () => Promise<T>, onBegin?: () => void): Promise<T> {
  const call = currentCall();
  if (call.holdsTurn) return work();
  return inTurn(async () => {
    call.holdsTurn = true;
    try {
      onBegin?.();
      return await work();
    } finally {
      await afterTurn();
      call.holdsTurn = false;
    }
  });
}

const pointedAtCaller = new WeakSet<Error>();

function pointAtCaller(error: unknown, call: Call): void {
  if (!(error instanceof Error) || pointedAtCaller.has(error) || (call.parent && call.parent.holdsTurn)) return;
  pointedAtCaller.add(error);
  pointAt(error, call.callerFrames);
}

/** Puts a call that the test itself made on its timeline. */
function recorded<T>(call: Call, invocation: Invocation, work: () => Promise<T>): () => Promise<T> {
  const timeline = call.parent ? undefined : currentScope()?.timeline;
  if (!timeline) return work;
  const entry = timeline.add(invocation, call.site);
  return async () => {
    try {
      return await work();
    } catch (error) {
      if (!call.cancelled) entry.error = error;
      throw error;
    } finally {
      if (!call.cancelled) entry.endedAt = Date.now();
      if (!call.cancelled) entry.picture = await timeline.takePicture?.().catch(() => undefined);
    }
  };
}

interface Entrance {
  exclusive: boolean;
  entryPoint: CallableFunction;
  invocation: Invocation;
}

async function run<T>(work: () => Promise<T>, { exclusive, entryPoint, invocation }: Entrance): Promise<T> {
  const call = new Call(enclosingCall(), new CallSite(entryPoint));
  const perform = recorded(call, invocation, work);
  const begin = (): void => {
    if (call.cancelled) throw new Error('The test has been cancelled.');
    call.begin();
  };
  try {
    if (isCancelledCaller()) begin();
    return await calls.run(call, () => (exclusive ? withTurn(perform, begin) : perform()));
  } catch (error) {
    pointAtCaller(error, call);
    throw error;
  } finally {
    call.end();
    // Inside a turn it has to come out, or the turn would never be handed on.
    if (call.cancelled && !call.parent?.holdsTurn) await never();
  }
}

const unnamed: Invocation = { name: 'step', args: [] };

/** Runs `work` as one step: under one deadline, and with no other step in between. */
export function asStep<T>(work: () => Promise<T>, invocation: Invocation = unnamed): Promise<T> {
  return run(work, { exclusive: true, entryPoint: asStep, invocation });
}

/** Runs `work` under one deadline, but lets other steps run meanwhile: one of them may be what it waits for. */
export function asWait<T>(work: () => Promise<T>, invocation: Invocation = unnamed): Promise<T> {
  return run(work, { exclusive: false, entryPoint: asWait, invocation });
}

type Method<This, Args extends unknown[], Result> = (this: This, ...args: Args) => Promise<Result>;

function decorator(exclusive: boolean) {
  return <This, Args extends unknown[], Result>(method: Method<This, Args, Result>): Method<This, Args, Result> =>
    function entryPoint(...args) {
      const invocation = { name: method.name, args, owner: this as object };
      return run(() => method.apply(this, args), { exclusive, entryPoint, invocation });
    };
}

/** Makes a method a step. See `asStep`. */
export const step = decorator(true);

/** Makes a method a wait. See `asWait`. */
export const wait = decorator(false);
