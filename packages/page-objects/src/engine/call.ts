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

/** Whether the code that is running is a cancelled test's own, as opposed to the engine clearing up after it. */
export function isCancelledCaller(): boolean {
  return (currentScope()?.signal.aborted ?? false) && !callsOfWindow().current.getStore()?.holdsTurn;
}

/** The queue that a call made from here would join. */
export function nextQueue(): Queue {
  return enclosingCall()?.nearestTurn ?? callsOfWindow().queue;
}

/** Runs `work` with the window to itself, after all calls that were made before this one. */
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
      // Code of the user's that ran inside may have made a call and not awaited it.
      await turn.untilEmpty();
      call.turn = undefined;
    }
  });
}

/** A promise that a call was given has its own deadline, if it is one of ours, and none of ours otherwise. */
async function untilGiven(pending: Promise<unknown>): Promise<void> {
  const call = currentCall();
  call.setQueueing(true);
  await pending;
  call.setQueueing(false);
}

/** If `pending` has not resolved by the time its turn comes, it lets later calls pass, and queues again once it has. */
async function withTurnAfter<T>(pending: Promise<unknown>, work: () => Promise<T>, onBegin: () => void): Promise<T> {
  const done = await withTurn(async () => (await hasResolved(pending)) && { result: await work() }, onBegin);
  if (done) return done.result;
  await untilGiven(pending);
  return withTurn(work, onBegin);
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
  exclusive: boolean;
  entryPoint: CallableFunction;
  invocation: Invocation;
  /** What it was given, some of which may be promises. By default the invocation's owner and arguments. */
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
    return exclusive ? withTurnAfter(pending, recordedWork, begin) : untilGiven(pending).then(recordedWork);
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
    // A cancelled test's call never resolves, so that its code stops. A nested call must: its parent holds the queue.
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
