import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { makeTemporaryFolder, readVsix, SetupError, unpackVsix, type Vsix } from '@extest-ui/setup';
import type { SessionOptions } from '../options';
import type { Gallery } from './gallery';

const searchDepth = 3;

function extensionsIn(folder: string, depth: number): string[] {
  if (existsSync(path.join(folder, 'package.json'))) return [folder];
  return (depth > 0 ? readdirSync(folder).sort() : [])
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .map((name) => path.join(folder, name))
    .filter((inner) => statSync(inner, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((inner) => extensionsIn(inner, depth - 1));
}

function unpack(vsix: Vsix): Promise<string> {
  return unpackVsix(vsix, makeTemporaryFolder('extension'));
}

/** The folders of the additional extensions that a run loads. They are not installed, so later runs do not see them. */
export async function furtherExtensions(
  { extensionPaths, extensionIds }: SessionOptions,
  gallery: Gallery,
): Promise<string[]> {
  const folders: string[] = [];
  for (const place of extensionPaths) {
    const stats = statSync(place, { throwIfNoEntry: false });
    const found = stats?.isFile()
      ? [await unpack(await readVsix(place))]
      : stats
        ? extensionsIn(place, searchDepth)
        : [];
    if (found.length === 0) throw new SetupError(`There is no extension in ${place}.`);
    folders.push(...found);
  }
  for (const { id, preRelease } of extensionIds) folders.push(await unpack(await gallery.fetch(id, preRelease)));
  return folders;
}
