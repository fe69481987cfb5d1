import { CallSite, pointAt } from './call-site';
import { Call } from './call-state';
import { hasResolved, pendingAmong } from './pending';
import { Queue } from './queue';
import { currentScope, neverSettles } from './scope';
import type { Invocation } from './timeline';
import { watch } from './watchdog';
import { callsOfWindow } from './window';

function enclosingCall(): Call | undefined {
  const call = callsOfWindow().current.getStore();
  return call?.limitsNestedCalls ? call : undefined;
}

export function currentCall(): Call {
  const call = callsOfWindow().current.getStore();
  if (!call) throw new Error('The engine was used outside a step.');
  return call;
}

/** Whether the running code belongs to a cancelled test. False while the engine is finishing a step of that test. */
export function isCancelledCaller(): boolean {
  return (currentScope()?.signal.aborted ?? false) && !callsOfWindow().current.getStore()?.holdsTurn;
}

/** The queue that a call made from here would join. */
export function nextQueue(): Queue {
  return enclosingCall()?.nearestTurn ?? callsOfWindow().queue;
}

/**
 * Runs `work` with exclusive use of the window, after all calls that were made before this one.
 * @param onBegin called when the turn begins, unless the call already has its turn
 */
export function withTurn<T>(work: () => Promise<T>, onBegin?: () => void): Promise<T> {
  const call = currentCall();
  if (call.turn) return work();
  const outerTurn = call.nearestTurn;
  const { queue, beforeTurn } = callsOfWindow();
  call.setQueueing(true);
  return (outerTurn ?? queue).add(async () => {
    call.setQueueing(false);
    const turn = (call.turn = new Queue());
    try {
      return await call.unlessAbandoned(async () => {
        onBegin?.();
        if (!outerTurn) await beforeTurn?.();
        return work();
      });
    } finally {
      // A user's callback may have made a nested call and not awaited it. That call must end before the next turn.
      await turn.untilEmpty();
      call.turn = undefined;
    }
  });
}

/**
 * Waits for the promises that a call was given. This counts as queueing, so the watchdog leaves the call alone: a
 * promise of ours has its own deadline, and any other is not ours to limit.
 */
async function untilInputsSettle(pending: Promise<unknown>): Promise<void> {
  const call = currentCall();
  call.setQueueing(true);
  await pending;
  call.setQueueing(false);
}

/**
 * Runs `work` in a turn, once `pending` has resolved. If the turn comes first, the call gives it up and queues again
 * later, since `pending` may depend on calls that are behind it in the queue.
 */
async function withTurnAfter<T>(pending: Promise<unknown>, work: () => Promise<T>, onBegin: () => void): Promise<T> {
  const done = await withTurn(async () => (await hasResolved(pending)) && { result: await work() }, onBegin);
  if (done) return done.result;
  await untilInputsSettle(pending);
  return withTurn(work, onBegin);
}

const pointedAtCaller = new WeakSet<Error>();

function pointAtCaller(error: unknown, call: Call): void {
  if (!(error instanceof Error) || pointedAtCaller.has(error) || (call.parent && call.parent.holdsTurn)) return;
  pointedAtCaller.add(error);
  pointAt(error, call.callerFrames);
}

/** Wraps `work` so that it is recorded on the test's timeline. Nested calls are not recorded. */
function recorded<T>(call: Call, invocation: Invocation, work: () => Promise<T>): () => Promise<T> {
  const timeline = call.parent ? undefined : currentScope()?.timeline;
  if (!timeline) return work;
  const entry = (call.entry = timeline.add(invocation, call.site));
  return async () => {
    try {
      return await work();
    } catch (error) {
      if (!call.cancelled) entry.error = error;
      throw error;
    } finally {
      if (!call.cancelled) entry.endedAt = Date.now();
      if (!call.cancelled && !invocation.onlyReads)
        entry.picture = await timeline.takePicture?.().catch(() => undefined);
    }
  };
}

interface CallOptions {
  /** True for a step, which holds the window's turn while it runs. False for a wait. */
  exclusive: boolean;
  /** The function at which the captured stack is cut, so that the stack starts at the caller. */
  entryPoint: CallableFunction;
  invocation: Invocation;
  /** The values that the call depends on, some of which may be promises. By default, the owner and the arguments. */
  inputs?: readonly unknown[];
}

async function run<T>(work: () => Promise<T>, { exclusive, entryPoint, invocation, inputs }: CallOptions): Promise<T> {
  const call = new Call(enclosingCall(), new CallSite(entryPoint));
  const recordedWork = recorded(call, invocation, work);
  const begin = (): void => {
    if (call.cancelled) throw new Error('The test has been cancelled.');
    call.begin();
  };
  const start = (): Promise<T> => {
    const pending = pendingAmong(inputs ?? [invocation.owner, ...invocation.args]);
    if (!pending) return exclusive ? withTurn(recordedWork, begin) : recordedWork();
    return exclusive ? withTurnAfter(pending, recordedWork, begin) : untilInputsSettle(pending).then(recordedWork);
  };
  const stopWatching = watch(call);
  const noteEnd = invocation.mayOutliveTest ? undefined : currentScope()?.noteCall();
  try {
    if (isCancelledCaller()) begin();
    const result = await call.unlessAbandoned(() => callsOfWindow().current.run(call, start));
    if (call.parent) call.parent.lastInner = { name: invocation.name, site: call.site, result };
    return result;
  } catch (error) {
    pointAtCaller(error, call);
    throw error;
  } finally {
    stopWatching();
    noteEnd?.();
    call.end();
    // A cancelled test's call never settles, so that its code stops. A nested call must: its parent holds the queue.
    if (call.cancelled && !call.parent?.holdsTurn) await neverSettles();
  }
}

const unnamed: Invocation = { name: 'step', args: [] };

/** Runs `work` as one step: under one deadline, and with no other step in between. */
export function asStep<T>(
  work: () => Promise<T>,
  invocation: Invocation = unnamed,
  inputs?: readonly unknown[],
): Promise<T> {
  return run(work, { exclusive: true, entryPoint: asStep, invocation, inputs });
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
