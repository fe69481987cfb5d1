import { AsyncLocalStorage } from 'node:async_hooks';
import path from 'node:path';
import { inTurn } from './turns';

export const defaultTimeout = 10_000;

const calls = new AsyncLocalStorage<Call>();
/** The folder that holds all our packages, both in a checkout and once installed. */
const packagesFolder = path.resolve(__dirname, '..', '..', '..') + path.sep;
const ownFrames = [
  packagesFolder,
  `${path.sep}selenium-webdriver${path.sep}`,
  'node:internal',
  'node:async_hooks',
  'node:events',
];
let afterTurn = (): Promise<void> => Promise.resolve();

/** One call of a public method: its deadline, and where in the user's code it was made. */
export class Call {
  holdsTurn: boolean;
  #startedAt = Date.now();
  #timeout = defaultTimeout;
  #timeoutWasGiven = false;
  #ended = false;
  readonly #origin: { stack?: string } = {};

  constructor(
    readonly parent: Call | undefined,
    entryPoint: CallableFunction,
  ) {
    this.holdsTurn = parent?.holdsTurn ?? false;
    Error.captureStackTrace(this.#origin, entryPoint);
  }

  get elapsed(): number {
    return Date.now() - this.#startedAt;
  }

  /** The ms until the deadline, which is never later than that of the call it was made in. */
  get timeLeft(): number {
    return Math.max(0, Math.min(this.#timeout - this.elapsed, this.parent?.timeLeft ?? Infinity));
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
    const frames = (this.#origin.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line));
    const usersFrames = frames.filter((line) => !ownFrames.some((own) => line.includes(own)));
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
    onBegin?.();
    try {
      return await work();
    } finally {
      await afterTurn();
      call.holdsTurn = false;
    }
  });
}

const pointedAtCaller = new WeakSet<Error>();

/** Swaps the engine's frames in an error's stack for the line of the test that made the call. */
function pointAtCaller(error: unknown, call: Call): void {
  if (!(error instanceof Error) || pointedAtCaller.has(error) || (call.parent && call.parent.holdsTurn)) return;
  pointedAtCaller.add(error);
  const lines = (error.stack ?? '').split('\n');
  const kept = lines.filter((line) => !/^\s+at /.test(line) || !ownFrames.some((own) => line.includes(own)));
  const isCallerAgain = (line: string): boolean => /^\s+at async /.test(line);
  error.stack = [...kept.filter((line) => !isCallerAgain(line)), ...call.callerFrames].join('\n');
}

async function run<T>(work: () => Promise<T>, exclusive: boolean, entryPoint: CallableFunction): Promise<T> {
  const call = new Call(enclosingCall(), entryPoint);
  try {
    return await calls.run(call, () => (exclusive ? withTurn(work, () => call.begin()) : work()));
  } catch (error) {
    pointAtCaller(error, call);
    throw error;
  } finally {
    call.end();
  }
}

/** Runs `work` as one step: under one deadline, and with no other step in between. */
export function asStep<T>(work: () => Promise<T>): Promise<T> {
  return run(work, true, asStep);
}

/** Runs `work` under one deadline, but lets other steps run meanwhile: one of them may be what it waits for. */
export function asWait<T>(work: () => Promise<T>): Promise<T> {
  return run(work, false, asWait);
}

type Method<This, Args extends unknown[], Result> = (this: This, ...args: Args) => Promise<Result>;

function decorator(exclusive: boolean) {
  return <This, Args extends unknown[], Result>(method: Method<This, Args, Result>): Method<This, Args, Result> =>
    function entryPoint(...args) {
      return run(() => method.apply(this, args), exclusive, entryPoint);
    };
}

/** Makes a method a step. See `asStep`. */
export const step = decorator(true);

/** Makes a method a wait. See `asWait`. */
export const wait = decorator(false);
