import { createHash } from 'node:crypto';
import { type FileHandle, mkdir, open } from 'node:fs/promises';
import path from 'node:path';
import { move, heldFileTimeouts, removeFile, whenFree } from '../files/held-files';
import { type ReportBytes, withProgress } from '../output';
import { SetupError } from '../setup-error';
import { type Http, RequestError } from './http';
import { withoutCredentials } from './proxy';

export interface Download {
  url: string;
  /** Where the file appears, once it is whole and verified. */
  file: string;
  /** The download's name in progress messages. */
  label: string;
  sha256?: string;
  /**
   * Receives the bytes as they arrive. On a retry it is called again, from the first byte. Its output is unverified
   * until the download resolves.
   */
  consume?: (bytes: AsyncIterable<Buffer>) => Promise<void>;
}

class ChecksumError extends SetupError {}

/** Yields the response body from `offset` on. A broken transfer is resumed where it stopped. */
async function* fetchFrom(http: Http, url: string, offset: number, report: ReportBytes): AsyncGenerator<Buffer> {
  let position = offset;
  for (let failures = 1; ; failures++) {
    const positionBefore = position;
    try {
      const response = await http.open(url, { headers: position > 0 ? { range: `bytes=${position}-` } : {} });
      // A server that does not support ranges starts again from the first byte.
      let toSkip = response.statusCode === 206 ? 0 : position;
      const total = Number(response.headers['content-length']) + position - toSkip || undefined;
      for await (const chunk of response.body as AsyncIterable<Buffer>) {
        const fresh = chunk.subarray(toSkip);
        toSkip -= chunk.length - fresh.length;
        position += fresh.length;
        report(position, total);
        if (fresh.length > 0) yield fresh;
      }
      return;
    } catch (error) {
      if (error instanceof RequestError && error.facts.status === 416) return; // We already hold every byte.
      if (position - positionBefore > 1_000_000) failures = 1; // Progress resets the count of retries.
      await http.pauseOrThrow(error, url, failures);
    }
  }
}

async function transfer(http: Http, request: Download, partial: FileHandle, report: ReportBytes): Promise<void> {
  const hash = createHash('sha256');
  const { size: resumeOffset } = await partial.stat();
  async function* allBytes(): AsyncGenerator<Buffer> {
    if (resumeOffset > 0) {
      for await (const chunk of partial.createReadStream({ start: 0, autoClose: false }) as AsyncIterable<Buffer>) {
        hash.update(chunk);
        yield chunk;
      }
    }
    for await (const chunk of fetchFrom(http, request.url, resumeOffset, report)) {
      hash.update(chunk);
      await partial.appendFile(chunk);
      yield chunk;
    }
  }

  // The consumer may stop early or choke on damaged bytes. The rest is read all the same, because only the
  // checksum can tell a damaged transfer from a bad archive.
  const source = allBytes();
  let sourceFailure: Error | undefined;
  const next = (): Promise<IteratorResult<Buffer>> =>
    source.next().catch((error: Error) => Promise.reject((sourceFailure = error)));
  const consumerFailure = await request
    .consume?.({ [Symbol.asyncIterator]: () => ({ next }) })
    .catch((error: Error) => error);
  if (consumerFailure && 'syscall' in consumerFailure) throw consumerFailure;
  while (!(await next()).done);
  if (sourceFailure) throw sourceFailure;

  const actual = hash.digest('hex');
  if (request.sha256 && actual !== request.sha256.toLowerCase()) {
    throw new ChecksumError(`The download of ${request.label} does not match its published checksum.`, [
      `From: ${withoutCredentials(request.url)}`,
      `Expected SHA-256: ${request.sha256}`,
      `Received SHA-256: ${actual}`,
      'A proxy or mirror may be changing it. Nothing of it was kept.',
    ]);
  }
  if (consumerFailure) throw consumerFailure;
}

/** Downloads a file. The caller makes sure that nobody else writes to the same place. */
export async function download(http: Http, request: Download): Promise<void> {
  const partialFile = `${request.file}.partial`;
  await mkdir(path.dirname(request.file), { recursive: true });
  // Resume an earlier run's partial download only if a checksum can verify the result.
  if (!request.sha256) await removeFile(partialFile);
  for (let attempt = 1; ; attempt++) {
    const partial = await whenFree(() => open(partialFile, 'a+'));
    try {
      await withProgress(`Downloading ${request.label}`, (report) => transfer(http, request, partial, report)).finally(
        () => partial.close(),
      );
      return await move(partialFile, request.file, heldFileTimeouts.long);
    } catch (error) {
      if (!(error instanceof RequestError && request.sha256)) await removeFile(partialFile);
      if (!(error instanceof ChecksumError) || attempt === 2) throw error;
    }
  }
}
