import { createHash } from 'node:crypto';
import path from 'node:path';
import { forEachEntry, readEntry, unzip } from '../archives/zip';
import { sizeLimit, tooLarge } from '../files/limited-read';
import { parseUserJson } from '../files/user-files';
import { SetupError } from '../setup-error';
import { idOf, type Manifest } from './manifest';

export interface Vsix {
  file: string;
  id: string;
  manifest: Manifest;
  /** The extension's files, relative to its root. */
  contents: string[];
  /** The same for two archives that hold the same files, whenever they were made. */
  digest: string;
}

const root = 'extension/';

export async function readVsix(file: string): Promise<Vsix> {
  const summaries: string[] = [];
  const contents: string[] = [];
  let manifest: Manifest | undefined;
  await forEachEntry(file, async (entry, zip) => {
    summaries.push(`${entry.fileName} ${entry.uncompressedSize} ${entry.crc32} ${entry.externalFileAttributes}`);
    if (entry.fileName.startsWith(root)) contents.push(entry.fileName.slice(root.length));
    if (entry.fileName === `${root}package.json`) {
      if (entry.uncompressedSize > sizeLimit)
        throw new SetupError(`${file}/${entry.fileName} cannot be read: ${tooLarge}.`);
      manifest = parseUserJson(
        new TextDecoder().decode(await readEntry(entry, zip)),
        `${file}/${entry.fileName}`,
      ) as Manifest;
    }
  });
  if (!manifest) throw new SetupError(`${file} is not a VSIX: it holds no extension/package.json.`);
  const digest = createHash('sha256').update(summaries.sort().join('\n')).digest('hex');
  return { file, id: idOf(manifest), manifest, contents, digest };
}

/** Unpacks a VSIX into an empty folder, and returns the extension's own folder there. */
export async function unpackVsix({ file }: Vsix, folder: string): Promise<string> {
  await unzip(file, folder);
  return path.join(folder, 'extension');
}
