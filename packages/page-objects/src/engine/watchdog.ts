// The last line of defence for deadlines. Most calls time out by themselves, since they can say what they were missing.
// The watchdog abandons the others: the editor has not answered, or a loop has not checked its deadline.
import { error as seleniumErrors } from 'selenium-webdriver';
import type { Call } from './call-state';
import { findUnresponsive, probeTimeout } from './health-checks';
import { attachedWindow } from './window';

/** Captured at load, since a test may install fake timers. */
const { clearInterval, setInterval } = globalThis;

const tick = 250;
/**
 * The ms that a call gets past its deadline to end by itself. Counted in ticks, so a stall of this process uses none.
 */
const grace = 2500;

const responsiveMessage = 'The editor answers. Has it been given a function or a command that never ends?';

/** Abandons the call if it outlives its deadline. Returns the function to call when it has ended. */
export function watch(call: Call): () => void {
  let overdue = 0;
  let diagnosis: Promise<string | undefined> | undefined;
  const abandon = async (): Promise<void> => {
    const cause = (await diagnosis) ?? responsiveMessage;
    const seconds = Number((call.elapsed / 1000).toFixed(1));
    call.abandon(new seleniumErrors.TimeoutError(`The call has not ended after ${seconds} s.\n  ${cause}`));
  };
  const timer = setInterval(() => {
    if (!call.expired) {
      overdue = 0;
      diagnosis = undefined;
    } else if (!call.isQueueing) overdue += tick;
    if (overdue >= grace - probeTimeout) diagnosis ??= findUnresponsive(attachedWindow());
    if (overdue < grace) return;
    clearInterval(timer);
    void abandon();
  }, tick);
  return () => clearInterval(timer);
}
