import { rm } from 'node:fs/promises';
import path from 'node:path';
import { unzip } from '../archives/zip';
import type { Shelf } from '../cache/cache';
import type { SetupContext } from '../context';
import { download } from '../download/download';
import type { Build } from './chrome-for-testing';

const platformSuffix = `-${process.platform}-${process.arch}`;

/** The folders of the browsers or drivers downloaded so far for this platform, newest first. */
export async function cachedBuilds(
  { cache }: SetupContext,
  shelf: Shelf,
): Promise<{ version: string; folder: string }[]> {
  return (await cache.keys(shelf))
    .filter((key) => key.endsWith(platformSuffix))
    .sort((first, second) => second.localeCompare(first, 'en', { numeric: true }))
    .map((key) => ({ version: key.slice(0, -platformSuffix.length), folder: cache.pathOf(shelf, key) }));
}

/** Downloads and unpacks a build unless it is in the cache, and returns its folder. */
export async function fetchBuild(context: SetupContext, shelf: Shelf, name: string, build: Build): Promise<string> {
  return context.cache.provide(shelf, build.version + platformSuffix, async (staging) => {
    const archive = path.join(staging, 'download.zip');
    await download(context.http, {
      url: build.url,
      sha256: build.sha256,
      file: archive,
      label: `${name} ${build.version}`,
    });
    await unzip(archive, staging);
    await rm(archive);
  });
}
