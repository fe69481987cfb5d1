import { currentScope } from './scope';

/** Captured at load, since a test may install fake timers. */
const { clearTimeout, setTimeout } = globalThis;

/** Settles as `work` does, or resolves to the fallback when the time is up or the test is cancelled. */
export async function raceTimeout<T, Fallback>(
  timeout: number,
  work: Promise<T>,
  fallback: Fallback,
): Promise<T | Fallback> {
  const cancellation = currentScope()?.signal;
  let giveUp!: () => void;
  const givenUp = new Promise<Fallback>((resolve) => (giveUp = (): void => resolve(fallback)));
  const timer = setTimeout(giveUp, Math.min(timeout, 2 ** 31 - 1));
  cancellation?.addEventListener('abort', giveUp);
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    clearTimeout(timer);
    cancellation?.removeEventListener('abort', giveUp);
  }
}
