import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { move, heldFileTimeouts, removeFile, unlessHeld } from './held-files';
import { isFile } from './paths';

/** Reads a record of ours. One that is missing, damaged or of another version counts as absent. */
export async function readRecord<T extends { version: number }>(
  file: string,
  version: T['version'],
): Promise<T | undefined> {
  if (!isFile(file)) return undefined;
  try {
    const record = JSON.parse(await readFile(file, 'utf8')) as T;
    return record.version === version ? record : undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord<T extends { version: number }>(file: string, record: T): Promise<void> {
  return writeAtomically(file, `${JSON.stringify(record)}\n`);
}

/** Writes a file atomically: a reader sees the old content or the new, never a part. */
export async function writeAtomically(file: string, content: string | Buffer): Promise<void> {
  const temporaryFile = `${file}.${randomUUID()}`;
  await mkdir(path.dirname(file), { recursive: true });
  try {
    await writeFile(temporaryFile, content);
    await move(temporaryFile, file);
  } finally {
    await removeFile(temporaryFile, heldFileTimeouts.none).catch(unlessHeld);
  }
}

/** Whether a file exists and is JSON whose first key, `format`, has the given value. That marks it as one of ours. */
export function holdsFormat(file: string, format: string): boolean {
  if (!isFile(file)) return false;
  const descriptor = openSync(file, 'r');
  const start = Buffer.alloc(1024);
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return /^\s*\{\s*"format":\s*"([^"]*)"/.exec(start.toString())?.[1] === format;
}
