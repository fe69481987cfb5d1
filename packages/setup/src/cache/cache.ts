import { accessSync, constants, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { say } from '../output';
import { makeTemporaryFolder } from '../processes/run-state';
import { codeOf, messageOf, SetupError } from '../setup-error';
import { Entry } from './entry';
import { whileLocked } from './lock';

export const shelves = ['desktop', 'web', 'standalone', 'browsers', 'drivers', 'extensions'] as const;
export type Shelf = (typeof shelves)[number];

/** These hold small records that save work, and no installations. */
export const recordShelves = ['themes', 'measurements'] as const;

/** How far to go beyond what the cache holds. `fresh` builds a copy for this process alone; `anew` replaces the entry. */
export type Renewal = 'fresh' | 'anew';

export interface Recipe<About> {
  /** What messages call it. */
  name: string;
  /** Kept with the entry, so that it can be chosen with no network. */
  about?: About;
  renewal?: Renewal;
  /** Fills an empty folder. It may keep files named `archive.*` in the entry's folder, to build from next time. */
  build: (folder: string, entryFolder: string) => Promise<void>;
}

/** Where this platform keeps a user's caches. */
export function defaultCacheFolder(env: NodeJS.ProcessEnv, platform: NodeJS.Platform = process.platform): string {
  if (platform === 'win32') return path.join(env.LOCALAPPDATA ?? path.join(homedir(), 'AppData', 'Local'), 'extest-ui');
  if (platform === 'darwin') return path.join(homedir(), 'Library', 'Caches', 'extest-ui');
  return path.join(env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'extest-ui');
}

function isReadOnly(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return false;
  } catch {
    return existsSync(folder);
  }
}

/** The per-user cache, shared by projects and by runs that overlap. Each entry is `<root>/v1/<shelf>/<key>`. */
export class Cache {
  constructor(readonly root: string) {}

  pathOf(shelf: Shelf | (typeof recordShelves)[number], name: string = ''): string {
    return path.join(this.root, 'v1', shelf, name);
  }

  /** The keys on a shelf, whole or not. */
  async keys(shelf: Shelf): Promise<string[]> {
    const entries = await readdir(this.pathOf(shelf), { withFileTypes: true }).catch(() => []);
    return entries.filter((entry) => entry.isDirectory() && !entry.name.endsWith('.lock')).map(({ name }) => name);
  }

  /** The entries on a shelf that were installed to the end. */
  async installed<About>(shelf: Shelf): Promise<{ key: string; about: About }[]> {
    const entries = (await this.keys(shelf)).map(async (key) => ({
      key,
      about: await new Entry(this.pathOf(shelf, key)).about(),
    }));
    return (await Promise.all(entries)).filter(({ about }) => about !== undefined) as { key: string; about: About }[];
  }

  /** The folder of an intact installation, which is built if there is none. It stays for as long as this process lives. */
  async provide<About extends object>(
    shelf: Shelf,
    key: string,
    { name, about, renewal, build }: Recipe<About>,
  ): Promise<string> {
    const entry = new Entry(this.pathOf(shelf, key));
    const shared = !renewal && isReadOnly(entry.folder) ? (await entry.check()).installation : undefined;
    if (shared) return shared;

    const provideLocked = async (): Promise<string> => {
      await entry.tidy();
      const found = renewal === 'anew' ? undefined : await entry.check();
      if (found?.damage) say(`The cached ${name} is damaged: ${found.damage}. Rebuilding it.`);
      if (found?.installation && renewal === 'fresh') {
        const copy = makeTemporaryFolder('fresh');
        await build(copy, entry.folder);
        return copy;
      }
      const installation =
        found?.installation ?? (await entry.install(about ?? {}, (folder) => build(folder, entry.folder)));
      await entry.lease(installation);
      await entry.tidy();
      return installation;
    };
    return whileLocked(entry.folder, provideLocked).catch((error: unknown) => Promise.reject(this.explain(error)));
  }

  /** Puts a failure of the file system into words. */
  explain(error: unknown): Error {
    const code = codeOf(error);
    const elsewhere = 'set EXTEST_CACHE to another folder';
    if (code === 'ENOSPC' || code === 'EDQUOT') {
      return new SetupError(`The disk is full, so nothing can be added to the cache ${this.root}.`, [
        `Free some space ("extest cache prune" may help), or ${elsewhere}.`,
      ]);
    }
    if (code && ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST'].includes(code)) {
      return new SetupError(`Cannot write to the cache ${this.root}.`, [
        messageOf(error),
        `Fix that, or ${elsewhere}.`,
      ]);
    }
    return error as Error;
  }
}
