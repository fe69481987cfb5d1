import { createReadStream, existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { untar } from '../archives/tar';
import { unzip } from '../archives/zip';
import type { RebuildMode, CacheCategory } from '../cache/cache';
import type { SetupContext } from '../context';
import { download } from '../download/download';
import { removeFile, removeTree } from '../files/held-files';
import { warnOfLongPrograms } from '../files/long-paths';
import { sha256Of } from '../files/tree-stamp';
import { say, withProgress } from '../output';
import { runProcess } from '../processes/start-process';
import { type DesktopEditor, editorInFolder } from '../desktop/layout';
import { standaloneInFolder, type StandaloneEditor } from './standalone-layout';
import type { PublishedBuild } from './update-service';

async function hasIntactArchive(archive: string, build: PublishedBuild): Promise<boolean> {
  if (!existsSync(archive)) return false;
  if ((await sha256Of(archive)) === build.sha256) return true;
  say(`The cached archive of VS Code ${build.version} is damaged, and has been thrown away.`);
  await removeFile(archive);
  return false;
}

async function unpack(context: SetupContext, build: PublishedBuild, archive: string, folder: string): Promise<void> {
  const label = `VS Code ${build.version}`;
  const isTar = archive.endsWith('.tar.gz');
  const untarFromScratch = async (bytes: AsyncIterable<Buffer>): Promise<void> => {
    await removeTree(folder);
    await mkdir(folder);
    await untar(bytes, folder);
  };
  if (!(await hasIntactArchive(archive, build))) {
    // A zip keeps its modes and links in an index at its very end, so only a tar can be unpacked as it arrives.
    await download(context.http, {
      url: build.url,
      sha256: build.sha256,
      file: archive,
      label,
      consume: isTar ? untarFromScratch : undefined,
    });
    if (isTar) return;
  }
  await withProgress(`Unpacking ${label}`, () =>
    isTar ? untar(createReadStream(archive), folder) : unzip(archive, folder),
  );
}

interface InstallSpec {
  category: CacheCategory;
  rebuild: RebuildMode | undefined;
  /** Throws if what was unpacked is not an editor. */
  finish: (folder: string) => unknown;
}

/** An intact installation of a build: from the cache, from its cached archive, or downloaded. */
function provideBuild(
  context: SetupContext,
  build: PublishedBuild,
  { category, rebuild, finish }: InstallSpec,
): Promise<string> {
  return context.cache.provide(category, `${build.quality}-${build.platformId}-${build.commit.slice(0, 10)}`, {
    name: `VS Code ${build.version}`,
    about: build,
    rebuild,
    async build(folder, entryFolder): Promise<void> {
      const archive = path.join(entryFolder, /^(linux|web)/.test(build.platformId) ? 'archive.tar.gz' : 'archive.zip');
      if (rebuild === 'anew') await removeFile(archive);
      await unpack(context, build, archive, folder);
      await finish(folder);
    },
  });
}

async function finishDesktop(folder: string): Promise<void> {
  editorInFolder(folder);
  if (process.platform !== 'darwin') return;
  // xattr exits with an error when there is no quarantine attribute to remove.
  await runProcess({ name: 'xattr', command: 'xattr', args: ['-r', '-d', 'com.apple.quarantine', folder] }).catch(
    () => undefined,
  );
}

export async function provideDesktopEditor(
  context: SetupContext,
  build: PublishedBuild,
  rebuild?: RebuildMode,
): Promise<DesktopEditor> {
  const installation = await provideBuild(context, build, { category: 'desktop', rebuild, finish: finishDesktop });
  warnOfLongPrograms(installation);
  return editorInFolder(installation);
}

export async function provideStandaloneEditor(
  context: SetupContext,
  build: PublishedBuild,
  rebuild?: RebuildMode,
): Promise<StandaloneEditor> {
  const installation = await provideBuild(context, build, {
    category: 'standalone',
    rebuild,
    finish: standaloneInFolder,
  });
  return { ...standaloneInFolder(installation), version: build.version, commit: build.commit };
}
