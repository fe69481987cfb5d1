import { appendFileSync, closeSync, mkdirSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '@extest-ui/setup';
import type { RunEvent } from './protocol';

const begin: RunEvent = { type: 'begin', version: 1 };
const signature = '{"type":"begin"';

/** Appends an event synchronously, so that another program can follow the file, and a crash loses nothing. */
export function logEvent(file: string | undefined, event: RunEvent): void {
  if (file) appendFileSync(file, `${JSON.stringify(event)}\n`);
}

function holdsOtherText(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return false;
  const start = Buffer.alloc(signature.length);
  const descriptor = openSync(file, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  return start.toString() !== signature;
}

/**
 * Logs the beginning and the end of a command, however that ends. A number that `work` resolves to is its exit code.
 */
export async function withEventLog(file: string, work: () => Promise<unknown>): Promise<unknown> {
  // `--events a.test.ts`, written as if the flag took no value, must not append to that test file.
  if (holdsOtherText(file)) throw new SetupError(`--events would add to ${file}, which holds something else.`);
  mkdirSync(path.dirname(file), { recursive: true });
  logEvent(file, begin);
  try {
    const result = await work();
    logEvent(file, { type: 'end', exitCode: typeof result === 'number' ? result : 0 });
    return result;
  } catch (error) {
    logEvent(file, { type: 'end', exitCode: 2, error: messageOf(error) });
    throw error;
  }
}
