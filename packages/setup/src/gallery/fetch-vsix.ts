import { createReadStream, createWriteStream } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { SetupContext } from '../context';
import { download } from '../download/download';
import { RequestError } from '../download/http';
import { move, removeFile } from '../files/held-files';
import { say } from '../output';
import { readVsix, type Vsix } from '../packaging/vsix';
import { SetupError } from '../setup-error';
import { chooseRelease, findRelease, type GalleryRequest, platformOf, type Release } from './query';

/** Downloads a VSIX into a folder. The Marketplace sends some gzipped, asked or not. */
export async function downloadVsix({ http }: SetupContext, url: string, label: string, folder: string): Promise<Vsix> {
  const received = path.join(folder, 'received');
  const file = path.join(folder, 'extension.vsix');
  await download(http, { url, file: received, label });
  const isGzipped = (await buffer(createReadStream(received, { end: 1 }))).toString('hex') === '1f8b';
  await (isGzipped
    ? pipeline(createReadStream(received), createGunzip(), createWriteStream(file))
    : move(received, file));
  await removeFile(received);
  return readVsix(file).catch(() => Promise.reject(new SetupError(`What was downloaded for ${label} is not a VSIX.`)));
}

async function releaseOrCached(context: SetupContext, request: GalleryRequest): Promise<Release> {
  try {
    return await findRelease(context, request);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const releases = (await context.cache.installed<Release>('extensions'))
      .map(({ about }) => about)
      .filter(({ id }) => id === request.id);
    releases.sort((first, second) => second.version.localeCompare(first.version, 'en', { numeric: true }));
    const cached = chooseRelease(releases, request, platformOf(context, request));
    if (!cached) throw error;
    say(`Cannot reach the gallery. Using ${cached.id} ${cached.version} from the cache.`);
    return cached;
  }
}

/** An extension from a gallery, by way of the cache. */
export async function fetchFromGallery(context: SetupContext, request: GalleryRequest): Promise<Vsix> {
  const release = await releaseOrCached(context, request);
  const name = `${release.id} ${release.version}`;
  const folder = await context.cache.provide(
    'extensions',
    `${release.id}-${release.version}-${release.targetPlatform}`.replace(/[^\w.-]/g, '_'),
    {
      name,
      about: { ...release, title: name },
      build: async (staging) => void (await downloadVsix(context, release.url, name, staging)),
    },
  );
  return readVsix(path.join(folder, 'extension.vsix'));
}
