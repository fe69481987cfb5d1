// Windows refuses to rename or delete a file that any program has open. Virus scanners and the search indexer open
// each new file for a moment, and a process that has been ended keeps its files for a moment too.
import { unlinkSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { say } from '../output';
import { codeOf, messageOf, SetupError } from '../setup-error';

/** How long to wait for a file, in ms. A scanner can take a minute over a newly unpacked editor. */
export const heldFileTimeouts = { none: 0, brief: 2000, usual: 10_000, long: 60_000 };

const pollInterval = 50;
const noticeDelay = 3000;

/** A file stayed locked until the timeout, or we have no right to change it: Windows gives the same errors for both. */
export class HeldFileError extends SetupError {}

export function mayBeHeld(error: unknown): boolean {
  return process.platform === 'win32' && ['EBUSY', 'EPERM', 'EACCES', 'ENOTEMPTY'].includes(codeOf(error) ?? '');
}

/**
 * Returns a function to call with each failure. It throws unless the file may be held and `limit` ms have not passed.
 */
function createRetryCheck(limit: number): (error: unknown) => void {
  const start = Date.now();
  let hasNotified = false;
  return (error) => {
    if (!mayBeHeld(error)) throw error;
    const { dest, path } = error as { dest?: string; path?: string };
    const file = dest ?? path ?? 'A file';
    const waited = Date.now() - start;
    if (waited >= limit) {
      throw new HeldFileError(
        `${file} is in use by another program, or you may not change it.`,
        [messageOf(error), 'Close what is using it, such as a terminal in that folder, and try again.'],
        { cause: error },
      );
    }
    if (waited < noticeDelay || hasNotified) return;
    hasNotified = true;
    say(`Waiting for another program to let go of ${file}`);
  };
}

/** Changes a file, and on Windows tries again for as long as another program may be holding it. */
export async function whenFree<T>(change: () => T | Promise<T>, limit: number = heldFileTimeouts.usual): Promise<T> {
  for (const throwUnlessRetryable = createRetryCheck(limit); ; await pause(pollInterval)) {
    try {
      return await change();
    } catch (error) {
      throwUnlessRetryable(error);
    }
  }
}

export function whenFreeSync<T>(change: () => T, limit: number = heldFileTimeouts.usual): T {
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  for (const throwUnlessRetryable = createRetryCheck(limit); ; Atomics.wait(neverSet, 0, 0, pollInterval)) {
    try {
      return change();
    } catch (error) {
      throwUnlessRetryable(error);
    }
  }
}

export function move(from: string, to: string, limit?: number): Promise<void> {
  return whenFree(() => rename(from, to), limit);
}

/** Deletes a file, if there is one. */
export function removeFile(file: string, limit?: number): Promise<void> {
  return whenFree(() => rm(file, { force: true }), limit);
}

/**
 * Deletes a file, if there is one. It avoids `rmSync`, which on Windows with Node.js 23 to 24.13 crashes or does
 * nothing if the path is not all ASCII.
 */
export function removeFileSync(file: string, limit?: number): void {
  try {
    whenFreeSync(() => unlinkSync(file), limit);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/** Deletes a file or a tree, if there is one. */
export function removeTree(target: string, limit?: number): Promise<void> {
  // Node.js retries at each level of a tree, so that its wait for one held file multiplies with the depth.
  const maxRetries = process.platform === 'win32' ? 0 : 5;
  return whenFree(() => rm(target, { recursive: true, force: true, maxRetries }), limit);
}

/**
 * Rethrows any error but a held file. For files that can wait for the next clean-up: `removeTree(x).catch(unlessHeld)`.
 */
export function unlessHeld(error: unknown): void {
  if (!(error instanceof HeldFileError)) throw error;
}
