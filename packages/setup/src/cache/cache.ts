import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { say } from '../output';
import { codeOf, messageOf, SetupError } from '../setup-error';

export type Shelf = 'web' | 'browsers' | 'drivers';

const staleLockAge = 10_000;
const lockPollInterval = 200;

/** Where this platform keeps a user's caches. */
export function defaultCacheFolder(env: NodeJS.ProcessEnv, platform: NodeJS.Platform = process.platform): string {
  if (platform === 'win32') return path.join(env.LOCALAPPDATA ?? path.join(homedir(), 'AppData', 'Local'), 'extest-ui');
  if (platform === 'darwin') return path.join(homedir(), 'Library', 'Caches', 'extest-ui');
  return path.join(env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'extest-ui');
}

/**
 * The per-user cache, shared by projects and by runs that overlap.
 *
 * An entry is the folder `<root>/v1/<shelf>/<key>`. It is built in `<key>.staging` while `<key>.lock` is held
 * and then renamed, so an entry that exists is whole.
 */
export class Cache {
  constructor(readonly root: string) {}

  pathOf(shelf: Shelf, name: string = ''): string {
    return path.join(this.root, 'v1', shelf, name);
  }

  /** The keys of the finished entries on a shelf. */
  async keys(shelf: Shelf): Promise<string[]> {
    const entries = await readdir(this.pathOf(shelf), { withFileTypes: true }).catch(() => []);
    return entries
      .filter((entry) => entry.isDirectory() && !/\.(staging|lock)$/.test(entry.name))
      .map(({ name }) => name);
  }

  /** Returns the entry's folder, first calling `build` with an empty folder to fill if there is no such entry. */
  async provide(shelf: Shelf, key: string, build: (staging: string) => Promise<void>): Promise<string> {
    const entry = this.pathOf(shelf, key);
    if (existsSync(entry)) return entry;
    return this.whileLocked(entry, async () => {
      if (!existsSync(entry)) await stage(entry, build);
      return entry;
    });
  }

  /** Runs `work` while no other process works on the same path. */
  async whileLocked<T>(target: string, work: () => Promise<T>): Promise<T> {
    try {
      await mkdir(path.dirname(target), { recursive: true });
      const release = await acquire(target);
      try {
        return await work();
      } finally {
        await release().catch(() => undefined); // It fails only when the lock was taken from us as stale.
      }
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #explain(error: unknown): unknown {
    const code = codeOf(error);
    const elsewhere = 'set EXTEST_CACHE to another folder';
    if (code === 'ENOSPC' || code === 'EDQUOT') {
      return new SetupError(`The disk that holds the cache ${this.root} is full.`, [
        `Free some space, or ${elsewhere}.`,
      ]);
    }
    if (code && ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST'].includes(code)) {
      return new SetupError(`Cannot write to the cache ${this.root}.`, [
        messageOf(error),
        `Fix that, or ${elsewhere}.`,
      ]);
    }
    return error;
  }
}

async function acquire(target: string): Promise<() => Promise<void>> {
  for (let announced = false; ; announced = true) {
    try {
      return await lock(target, { realpath: false, stale: staleLockAge, onCompromised: () => undefined });
    } catch (error) {
      if (codeOf(error) !== 'ELOCKED') throw error;
      if (!announced) say(`Waiting for another run that is preparing ${path.basename(target)}`);
      await pause(lockPollInterval);
    }
  }
}

/** Builds a folder beside its place and moves it there when it is whole. The caller holds the lock. */
export async function stage(folder: string, build: (staging: string) => Promise<void>): Promise<void> {
  const staging = `${folder}.staging`;
  const discard = (): Promise<void> => rm(staging, { recursive: true, force: true, maxRetries: 5 });
  await discard();
  await mkdir(staging, { recursive: true });
  try {
    await build(staging);
    await rename(staging, folder);
  } catch (error) {
    await discard();
    throw error;
  }
}
