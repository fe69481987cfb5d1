import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';

/** Reads a record of ours. One that is missing, damaged or of another version counts as absent. */
export async function readRecord<T extends { version: number }>(
  file: string,
  version: T['version'],
): Promise<T | undefined> {
  try {
    const record = JSON.parse(await readFile(file, 'utf8')) as T;
    return record.version === version ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a record so that a reader sees the old one or the new one, never a part. */
export async function writeRecord<T extends { version: number }>(file: string, record: T): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(draft, `${JSON.stringify(record)}\n`);
  await rename(draft, file);
}
