import { compare, major, minor, prerelease, valid } from 'semver';
import type { SetupContext } from '../context';
import { readRecord, writeRecord } from '../files/stored-json';
import { say } from '../output';
import { SetupError } from '../setup-error';
import { npm } from './npm';

// code-server 4.x.y packages VS Code 1.x. The patch numbers usually agree, but not always.
const oldestRelease = '4.112.0';
const latestIsFreshFor = 24 * 60 * 60 * 1000;
const platformSuffix = `-${process.platform}-${process.arch}`;

interface LatestRecord {
  version: 1;
  release: string;
  checkedAt: number;
}

export function cacheKeyOf(release: string): string {
  return release + platformSuffix;
}

function codeVersionOf(release: string): string {
  return release.replace(/^4\./, '1.');
}

async function cachedReleases({ cache }: SetupContext): Promise<string[]> {
  const keys = (await cache.installed('web')).map(({ key }) => key).filter((key) => key.endsWith(platformSuffix));
  return keys.flatMap((key) => valid(key.slice(0, -platformSuffix.length)) ?? []).sort(compare);
}

/** @param hasFallback whether the cache has a usable release, in which case a slow registry is not waited for */
async function publishedReleases(context: SetupContext, wanted: string, hasFallback: boolean): Promise<string[]> {
  if (context.http.network.offline)
    throw new SetupError(`The web host's cache has no VS Code ${wanted}, and --offline is set.`);
  const flags = hasFallback ? ['--fetch-retries=0', '--fetch-timeout=5000'] : [];
  const all = JSON.parse(await npm(context, ['view', 'code-server', 'versions', '--json', ...flags])) as string[];
  return all
    .filter((release) => !prerelease(release) && major(release) === 4 && compare(release, oldestRelease) >= 0)
    .sort(compare);
}

async function latestRelease(context: SetupContext): Promise<string> {
  const cached = await cachedReleases(context);
  const newestCached = cached.at(-1);
  const recordFile = context.cache.pathOf('web', 'latest.json');
  const record = await readRecord<LatestRecord>(recordFile, 1);
  if (record && cached.includes(record.release) && Date.now() - record.checkedAt < latestIsFreshFor)
    return record.release;

  let release: string | undefined;
  try {
    release = (await publishedReleases(context, 'at all', newestCached !== undefined)).at(-1);
  } catch (error) {
    if (!newestCached) throw error;
    say(`Cannot look for a newer release. Using VS Code ${codeVersionOf(newestCached)}, the newest in the cache.`);
    return newestCached;
  }
  if (!release) throw new SetupError(`The npm registry lists no code-server release from ${oldestRelease} on.`);
  // The record only saves a request to the registry, so a read-only cache is no error.
  await writeRecord<LatestRecord>(recordFile, { version: 1, release, checkedAt: Date.now() }).catch(() => undefined);
  return release;
}

/** Chooses the code-server release for a VS Code version: an exact match, or else the last with the same minor. */
export function releaseFor(codeVersion: string, releases: readonly string[]): string | undefined {
  return (
    releases.find((release) => codeVersionOf(release) === codeVersion) ??
    releases.findLast((release) => major(codeVersion) === 1 && minor(release) === minor(codeVersion))
  );
}

/** The newest release in the cache that fits. */
export async function cachedRelease(context: SetupContext, codeVersion: string): Promise<string | undefined> {
  const releases = await cachedReleases(context);
  return codeVersion === 'latest' ? releases.at(-1) : releaseFor(valid(codeVersion) ?? '0.0.0', releases);
}

/** The code-server release for `latest` or for a VS Code version. */
export async function chooseRelease(context: SetupContext, codeVersion: string): Promise<string> {
  if (codeVersion === 'latest') return latestRelease(context);
  if (!valid(codeVersion) || prerelease(codeVersion)) {
    throw new SetupError(
      `The web host cannot run "${codeVersion}": it takes latest, min, max or a version such as 1.137.0.`,
    );
  }
  const cached = releaseFor(codeVersion, await cachedReleases(context));
  if (cached && codeVersionOf(cached) === codeVersion) return cached;
  const published = await publishedReleases(context, codeVersion, cached !== undefined).catch((error: Error) =>
    cached ? [cached] : Promise.reject(error),
  );
  const release = releaseFor(codeVersion, published);
  if (release) return release;
  throw new SetupError(`The web host has no VS Code ${codeVersion}.`, [
    `It has: ${published.map(codeVersionOf).join(', ')}`,
  ]);
}
