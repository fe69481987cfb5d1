import { once } from 'node:events';
import { messageOf, SetupError } from '../setup-error';
import { checkLinks } from './links';

/** Bounds memory: each slice is inflated in one piece, and gzip can inflate a thousandfold. */
const sliceSize = 16_384;

/**
 * Unpacks a `.tar.gz` as its bytes arrive, keeping modes and symbolic links. An entry that would leave the folder is an
 * error.
 */
export async function untar(bytes: AsyncIterable<Buffer>, folder: string): Promise<void> {
  const { Unpack } = await import('tar');
  const unpack = new Unpack({ cwd: folder, strict: true, preserveOwner: false });
  const stopped = new AbortController();
  unpack.on('error', (error) => stopped.abort(error));
  const next = (event: string): Promise<unknown> => once(unpack, event, { signal: stopped.signal });
  try {
    for await (const chunk of bytes) {
      for (let start = 0; start < chunk.length; start += sliceSize) {
        stopped.signal.throwIfAborted();
        if (!unpack.write(chunk.subarray(start, start + sliceSize))) await next('drain');
      }
    }
    const closed = next('close');
    unpack.end();
    await closed;
  } catch (thrown) {
    const error: unknown = stopped.signal.reason ?? thrown;
    // A failure of the disk or of the download is not the archive's fault.
    if (!stopped.signal.aborted || (error instanceof Error && 'syscall' in error)) throw error;
    const entry = (error as { entry?: { path?: string } }).entry?.path;
    throw new SetupError(`The archive cannot be unpacked: ${messageOf(error)}${entry ? ` (${entry})` : ''}`);
  }
  await checkLinks(folder);
}
