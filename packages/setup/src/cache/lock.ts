import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { mayBeHeld } from '../files/held-files';
import { say } from '../output';
import { codeOf } from '../setup-error';

const staleAge = 10_000;
const pollInterval = 100;
/** Another run often holds the lock only for a quick check, which is not worth a "Waiting" message. */
const pollsBeforeNotice = 10;
/** How many access errors in a row to retry. Windows denies all access to a lock while it is being removed. */
const maxAccessErrors = 20;

async function acquire(target: string): Promise<() => Promise<void>> {
  for (let polls = 1, accessErrors = 0; ; polls++) {
    try {
      return await lock(target, { realpath: false, stale: staleAge, onCompromised: () => undefined });
    } catch (error) {
      accessErrors = mayBeHeld(error) ? accessErrors + 1 : 0;
      if (codeOf(error) !== 'ELOCKED' && (accessErrors === 0 || accessErrors > maxAccessErrors)) throw error;
      if (polls === pollsBeforeNotice) say(`Waiting for another run that is preparing ${path.basename(target)}`);
      await pause(pollInterval);
    }
  }
}

/** Runs `work` while no other process works on the same path. */
export async function whileLocked<T>(target: string, work: () => Promise<T>): Promise<T> {
  await mkdir(path.dirname(target), { recursive: true });
  const release = await acquire(target);
  try {
    return await work();
  } finally {
    await release().catch(() => undefined); // Fails only if another run took the lock as stale.
  }
}
