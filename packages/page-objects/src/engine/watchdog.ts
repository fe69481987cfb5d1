// The one place where deadlines are enforced. Most calls give up by themselves, since they can say what they missed.
// This ends those that cannot: the editor has not answered, or a loop has not looked at the time.
import { error as seleniumErrors } from 'selenium-webdriver';
import type { Call } from './call-state';
import { findUnresponsive, probeTimeout } from './health-checks';
import { attachedWindow } from './window';

/** Taken now, since a test may install fake timers. */
const { clearInterval, setInterval } = globalThis;

const tick = 250;
/** How long a call may take past its deadline to end by itself. It is counted in ticks, so a stalled process loses none of it. */
const grace = 2500;

const noSilence = 'The editor answers. Has it been given a function or a command that never ends?';

/** Abandons the call if it outlives its deadline. Returns the function to call when it has ended. */
export function watch(call: Call): () => void {
  let overdue = 0;
  let silence: Promise<string | undefined> | undefined;
  const abandon = async (): Promise<void> => {
    const cause = (await silence) ?? noSilence;
    const seconds = Number((call.elapsed / 1000).toFixed(1));
    call.abandon(new seleniumErrors.TimeoutError(`The call has not ended after ${seconds} s.\n  ${cause}`));
  };
  const timer = setInterval(() => {
    if (!call.expired) {
      overdue = 0;
      silence = undefined;
    } else if (!call.isQueueing) overdue += tick;
    if (overdue >= grace - probeTimeout) silence ??= findUnresponsive(attachedWindow());
    if (overdue < grace) return;
    clearInterval(timer);
    void abandon();
  }, tick);
  return () => clearInterval(timer);
}
