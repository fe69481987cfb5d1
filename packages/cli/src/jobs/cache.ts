import { type CachedItem, formatSize, inColumns, listCache, pruneCache } from '@extest-ui/setup';
import { contextOf } from '../options/context';

function print(items: readonly CachedItem[]): void {
  const rows = items.map(({ category, name, bytes, lastUsed, state }) => [
    category,
    name,
    formatSize(bytes),
    state === 'ready' ? `last used ${lastUsed.toISOString().slice(0, 10)}` : state,
  ]);
  for (const line of inColumns(rows)) console.log(line);
}

function totalOf(items: readonly CachedItem[]): string {
  return formatSize(items.reduce((sum, { bytes }) => sum + bytes, 0));
}

export async function list(): Promise<void> {
  const { cache } = contextOf(process.env, true);
  const items = await listCache(cache);
  print(items);
  console.log(items.length > 0 ? `${totalOf(items)} in ${cache.root}` : `The cache ${cache.root} is empty.`);
}

export async function prune(options: { all: boolean }): Promise<void> {
  const { cache } = contextOf(process.env, true);
  const removed = await pruneCache(cache, options);
  print(removed);
  const kept = await listCache(cache);
  console.log(`Freed ${totalOf(removed)}. ${totalOf(kept)} is left in ${cache.root}.`);
  if (kept.length > 0)
    console.log(
      options.all
        ? 'Other runs are using it.'
        : 'That is the last used of each kind, and what is in use. --all removes the former too.',
    );
}
