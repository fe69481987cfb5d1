import { closeSync, constants, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { codeOf } from '../setup-error';
import { isFile } from './paths';

/** The largest user-written file that we read, in bytes. */
export const sizeLimit = 5_000_000;
export const tooLarge = `it is larger than the limit of ${sizeLimit / 1e6} MB`;

/** A synchronous read blocks signal handlers such as Ctrl-C's, so a pipe gets only this many ms to end. */
const pipeTimeout = 3000;
const pollInterval = 10;

/** Gives undefined where the read would block. */
function readChunk(descriptor: number): Buffer | undefined {
  const chunk = Buffer.allocUnsafe(65_536);
  try {
    return Buffer.from(chunk.subarray(0, readSync(descriptor, chunk)));
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

function readToEnd(descriptor: number): Buffer {
  const stats = fstatSync(descriptor);
  const deadline = Date.now() + pipeTimeout;
  const chunks: Buffer[] = [];
  for (let size = 0; size <= sizeLimit;) {
    const chunk = readChunk(descriptor);
    // A pipe that its writer has yet to open reads like one that has ended.
    if (chunk?.length === 0 && (size > 0 || !stats.isFIFO())) return Buffer.concat(chunks);
    if (chunk?.length) {
      chunks.push(chunk);
      size += chunk.length;
    } else {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pollInterval);
    }
    if (!stats.isFile() && Date.now() > deadline)
      throw new Error(`it is a pipe or a device that has not ended within ${pipeTimeout / 1000} s`);
  }
  throw new Error(tooLarge);
}

/** Reads a file, or a pipe such as the shell's `<(...)`. It throws where that is too large or does not end. */
export function readLimited(file: string): Buffer {
  if (statSync(file).isDirectory()) throw new Error('it is a folder');
  // Opening a pipe would otherwise wait for a writer. Windows has no such flag, and does not wait.
  const descriptor = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    return readToEnd(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The text of a file, or `''` if it is missing, not a regular file, or over the size limit. */
export function readIfFile(file: string): string {
  return isFile(file) && statSync(file).size <= sizeLimit ? readFileSync(file, 'utf8') : '';
}
