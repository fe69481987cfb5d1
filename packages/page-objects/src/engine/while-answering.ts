import { performance } from 'node:perf_hooks';
import { currentCall } from './call';
import { raceTimeout } from './race-timeout';

const probeInterval = 1000;

/**
 * Awaits work whose length is up to the test, such as its own script or its function in the extension host. The call's
 * clock is stopped for as long as `probe` is answered, so the call times out only if the editor stops answering.
 */
export async function whileAnswering<T>(work: Promise<T>, probe: () => Promise<unknown>): Promise<T> {
  const call = currentCall();
  const ended = Promise.allSettled([work]).then(() => true);
  for (let hasEnded = false; !hasEnded && !call.failure && !call.cancelled;) {
    const startedAt = performance.now();
    hasEnded = await raceTimeout(probeInterval, ended, false);
    if (!hasEnded) await Promise.race([ended, probe()]);
    call.credit(Math.round(performance.now() - startedAt));
  }
  return work;
}
