import { chmod } from 'node:fs/promises';
import path from 'node:path';
import { glob } from 'glob';
import { unzip } from '../archives/zip';
import type { RebuildMode } from '../cache/cache';
import type { SetupContext } from '../context';
import { download } from '../download/download';
import { removeFile } from '../files/held-files';
import type { Build } from './chrome-for-testing';

type Kind = 'browsers' | 'drivers';

const names = { browsers: 'Chrome for Testing', drivers: 'ChromeDriver' };

function keyOf({ machine }: SetupContext, { version }: Build): string {
  return `${version}-${machine.platform}-${machine.arch}`;
}

/** The browsers or drivers downloaded so far for this machine, newest first. */
export async function cachedBuilds(context: SetupContext, kind: Kind): Promise<Build[]> {
  return (await context.cache.installed<Build>(kind))
    .filter(({ key, about }) => key === keyOf(context, about))
    .map(({ about }) => about)
    .sort((first, second) => second.version.localeCompare(first.version, 'en', { numeric: true }));
}

export function driversIn(folder: string): Promise<string[]> {
  return glob('{,*/}chromedriver{,.exe}', { cwd: folder, absolute: true, nodir: true });
}

/** Downloads and unpacks a build unless it is in the cache, and returns its folder. */
export function fetchBuild(context: SetupContext, kind: Kind, build: Build, rebuild?: RebuildMode): Promise<string> {
  const name = `${names[kind]} ${build.version}`;
  return context.cache.provide(kind, keyOf(context, build), {
    name,
    about: { ...build, title: name },
    rebuild,
    async build(folder): Promise<void> {
      const archive = path.join(folder, 'download.zip');
      await download(context.http, { url: build.url, sha256: build.sha256, file: archive, label: name });
      await unzip(archive, folder);
      await removeFile(archive);
      for (const driver of await driversIn(folder)) await chmod(driver, 0o755); // Some archives carry no modes.
    },
  });
}
