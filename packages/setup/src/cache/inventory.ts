import { lstatSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { removeFile, removeTree } from '../files/held-files';
import { belongsToOtherUser } from '../files/ownership';
import { listTree } from '../files/tree-stamp';
import { type Cache, recordCategories, type CacheCategory, cacheCategories } from './cache';
import { Entry } from './entry';
import { whileLocked } from './lock';

export interface CachedItem {
  category: CacheCategory;
  key: string;
  /** A version, or else the key. */
  name: string;
  bytes: number;
  lastUsed: Date;
  state: 'ready' | 'in use' | 'unfinished';
}

function sizeOf(folder: string): number {
  try {
    return Object.values(listTree(folder)).reduce(
      (sum, [kind, changed]) => sum + (changed ? Number(kind.split(' ')[1]) : 0),
      0,
    );
  } catch {
    return 0; // Another run is changing it.
  }
}

/** What the cache holds, category by category, the most recently used first. */
export async function listCache(cache: Cache): Promise<CachedItem[]> {
  const items: CachedItem[] = [];
  for (const category of cacheCategories) {
    const inCategory: CachedItem[] = [];
    for (const key of await cache.keys(category)) {
      const entry = new Entry(cache.pathOf(category, key));
      if (!(await entry.isOurs())) continue;
      const about = (await entry.about()) as { title?: string } | undefined;
      const state = (await entry.isInUse()) ? 'in use' : about ? 'ready' : 'unfinished';
      // Each use writes a lease into the folder.
      const lastUsed = statSync(entry.folder, { throwIfNoEntry: false })?.mtime ?? new Date();
      inCategory.push({ category, key, name: about?.title ?? key, bytes: sizeOf(entry.folder), lastUsed, state });
    }
    items.push(...inCategory.sort((first, second) => second.lastUsed.getTime() - first.lastUsed.getTime()));
  }
  return items;
}

/** Removes our records, which are named by a digest, and empty files. Any other file may be the user's, and stays. */
async function removeRecords(cache: Cache, category: (typeof recordCategories)[number]): Promise<void> {
  for (const name of await readdir(cache.pathOf(category)).catch(() => [])) {
    const file = cache.pathOf(category, name);
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || belongsToOtherUser(stats, cache.root)) continue;
    if (/[0-9a-f]{16}\.json/.test(name) || stats.size === 0) await removeFile(file);
  }
}

/**
 * Removes the entries that no run is using, and returns them. Unless `all` is set, the most recently used of each
 * category stays.
 */
export async function pruneCache(cache: Cache, { all }: { all: boolean }): Promise<CachedItem[]> {
  const items = await listCache(cache);
  const latest = cacheCategories.map((category) =>
    items.find((item) => item.category === category && item.state !== 'unfinished'),
  );
  const removed: CachedItem[] = [];
  for (const item of items.filter((candidate) => all || !latest.includes(candidate))) {
    const entry = new Entry(cache.pathOf(item.category, item.key));
    await whileLocked(entry.folder, async () => {
      const stats = lstatSync(entry.folder, { throwIfNoEntry: false });
      if (!stats || belongsToOtherUser(stats, cache.root) || (await entry.isInUse())) return;
      await removeTree(entry.folder);
      removed.push(item);
    }).catch((error: unknown) => Promise.reject(cache.explain(error)));
  }
  if (all) for (const category of recordCategories) await removeRecords(cache, category);
  return removed;
}
