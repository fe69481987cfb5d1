import { accessSync, constants, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { say } from '../output';
import { makeTemporaryFolder } from '../processes/run-state';
import { codeOf, messageOf, SetupError } from '../setup-error';
import { Entry } from './entry';
import { whileLocked } from './lock';

/** The cache's subfolders, one for each kind of installation. */
export const cacheCategories = ['desktop', 'web', 'standalone', 'browsers', 'drivers', 'extensions'] as const;
export type CacheCategory = (typeof cacheCategories)[number];

/** The cache's subfolders that hold small JSON records instead of installations. */
export const recordCategories = ['themes', 'measurements'] as const;

/** How to bypass a cached entry. `fresh` builds a private copy for this process; `anew` replaces the entry. */
export type RebuildMode = 'fresh' | 'anew';

/** Describes a cache entry and how to build it. */
export interface EntrySpec<About> {
  /** The entry's name in messages. */
  name: string;
  /** Metadata that is stored with the entry, so that a later run can choose it without the network. */
  about?: About;
  rebuild?: RebuildMode;
  /** Installs into the empty `folder`. It may keep files named `archive.*` in `entryFolder`, to rebuild from later. */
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

/** The per-user cache, shared by projects and by concurrent runs. Each entry is `<root>/v1/<category>/<key>`. */
export class Cache {
  constructor(readonly root: string) {}

  pathOf(category: CacheCategory | (typeof recordCategories)[number], name: string = ''): string {
    return path.join(this.root, 'v1', category, name);
  }

  /** The keys of all entries in a category, including unfinished ones. */
  async keys(category: CacheCategory): Promise<string[]> {
    const entries = await readdir(this.pathOf(category), { withFileTypes: true }).catch(() => []);
    return entries.filter((entry) => entry.isDirectory() && !entry.name.endsWith('.lock')).map(({ name }) => name);
  }

  /** The entries in a category whose installation has finished. */
  async installed<About>(category: CacheCategory): Promise<{ key: string; about: About }[]> {
    const entries = (await this.keys(category)).map(async (key) => ({
      key,
      about: await new Entry(this.pathOf(category, key)).about(),
    }));
    return (await Promise.all(entries)).filter(({ about }) => about !== undefined) as { key: string; about: About }[];
  }

  /**
   * The folder of an intact installation, which is built if there is none. A lease protects it from removal until this
   * process ends.
   */
  async provide<About extends object>(
    category: CacheCategory,
    key: string,
    { name, about, rebuild, build }: EntrySpec<About>,
  ): Promise<string> {
    const entry = new Entry(this.pathOf(category, key));
    const shared = !rebuild && isReadOnly(entry.folder) ? (await entry.check()).installation : undefined;
    if (shared) return shared;

    const provideLocked = async (): Promise<string> => {
      await entry.tidy();
      const found = rebuild === 'anew' ? undefined : await entry.check();
      if (found?.damage) say(`The cached ${name} is damaged: ${found.damage}. Rebuilding it.`);
      if (found?.installation && rebuild === 'fresh') {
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

  /** Turns a full disk or an unwritable cache into a `SetupError` with advice. Other errors are returned unchanged. */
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
