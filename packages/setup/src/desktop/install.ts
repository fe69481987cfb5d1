import { createReadStream, existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { untar } from '../archives/tar';
import { unzip } from '../archives/zip';
import type { Renewal } from '../cache/cache';
import { removeFolder } from '../cache/entry';
import type { SetupContext } from '../context';
import { download } from '../download/download';
import { sha256Of } from '../files/tree-stamp';
import { say, withProgress } from '../output';
import { runProcess } from '../processes/start-process';
import { type DesktopEditor, editorInFolder } from './layout';
import type { DesktopBuild } from './update-service';

async function hasIntactArchive(archive: string, build: DesktopBuild): Promise<boolean> {
  if (!existsSync(archive)) return false;
  if ((await sha256Of(archive)) === build.sha256) return true;
  say(`The cached archive of VS Code ${build.version} is damaged, and has been thrown away.`);
  await rm(archive);
  return false;
}

async function unpack(context: SetupContext, build: DesktopBuild, archive: string, folder: string): Promise<void> {
  const label = `VS Code ${build.version}`;
  const isTar = archive.endsWith('.tar.gz');
  const untarFromScratch = async (bytes: AsyncIterable<Buffer>): Promise<void> => {
    await removeFolder(folder);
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

/** An intact installation of a build: from the cache, from its cached archive, or downloaded. */
export async function provideDesktopEditor(
  context: SetupContext,
  build: DesktopBuild,
  renewal?: Renewal,
): Promise<DesktopEditor> {
  const installation = await context.cache.provide(
    'desktop',
    `${build.quality}-${build.platformId}-${build.commit.slice(0, 10)}`,
    {
      name: `VS Code ${build.version}`,
      about: build,
      renewal,
      async build(folder, entryFolder): Promise<void> {
        const archive = path.join(entryFolder, build.platformId.startsWith('linux') ? 'archive.tar.gz' : 'archive.zip');
        if (renewal === 'anew') await rm(archive, { force: true });
        await unpack(context, build, archive, folder);
        editorInFolder(folder);
        if (process.platform !== 'darwin') return;
        // It exits with an error when there is no such attribute to remove.
        await runProcess({ name: 'xattr', command: 'xattr', args: ['-r', '-d', 'com.apple.quarantine', folder] }).catch(
          () => undefined,
        );
      },
    },
  );
  return editorInFolder(installation);
}
