import { compare, valid } from 'semver';
import type { Machine, SetupContext } from '../context';
import { Http, noRetries, RequestError } from '../download/http';
import { say } from '../output';
import { SetupError, UnavailableError } from '../setup-error';

export type Quality = 'stable' | 'insider';

export interface BuildRequest {
  /** `latest`, a version, or a commit. */
  version: string;
  quality: Quality;
  /** The default is `desktop`. */
  kind?: 'desktop' | 'standalone';
}

/** One build of VS Code for one platform. */
export interface PublishedBuild {
  title: string;
  version: string;
  commit: string;
  quality: Quality;
  platformId: string;
  /** When it was built, in ms since the epoch. */
  timestamp: number;
  url: string;
  sha256: string;
}

export const updateService = 'https://update.code.visualstudio.com';

const platformIds: Record<string, string> = {
  'linux-x64': 'linux-x64',
  'linux-arm64': 'linux-arm64',
  'darwin-x64': 'darwin',
  'darwin-arm64': 'darwin-arm64',
  'win32-x64': 'win32-x64-archive',
  'win32-arm64': 'win32-arm64-archive',
};

function findPlatformId({ platform, arch }: Machine, { kind }: BuildRequest): string | undefined {
  return kind === 'standalone' ? 'web-standalone' : platformIds[`${platform}-${arch}`];
}

function platformIdOf(machine: Machine, request: BuildRequest): string {
  const id = findPlatformId(machine, request);
  if (id) return id;
  throw new UnavailableError(`There is no desktop VS Code to download for ${machine.platform} on ${machine.arch}.`);
}

export function isCommit(version: string): boolean {
  return /^[0-9a-f]{40}$/.test(version);
}

/** Checks a request, and makes its version and its quality agree. */
export function normaliseRequest({ version: given, quality }: BuildRequest): BuildRequest {
  const version = given
    .toLowerCase()
    .replace(/^(commit:|v(?=\d))/, '')
    .replace(/^\d+\.\d+$/, '$&.0');
  if (version === 'insiders' || version === 'stable')
    return { version: 'latest', quality: version === 'stable' ? 'stable' : 'insider' };
  if (version === 'latest' || isCommit(version)) return { version, quality };
  if (!/^\d+\.\d+\.\d+(-insider)?$/.test(version)) {
    throw new SetupError(`"${given}" is not a VS Code version.`, [
      'Give latest, min, max, a version such as 1.137.0, or a whole commit id.',
    ]);
  }
  return quality === 'insider' || version.endsWith('-insider')
    ? { version: version.replace(/(-insider)?$/, '-insider'), quality: 'insider' }
    : { version, quality };
}

async function askService(context: SetupContext, http: Http, request: BuildRequest): Promise<PublishedBuild> {
  const { version, quality } = request;
  const service = context.mirrors.vscode ?? updateService;
  const platformId = platformIdOf(context.machine, request);
  const route =
    version === 'latest'
      ? `update/${platformId}/${quality}/latest`
      : `versions/${isCommit(version) ? 'commit:' : ''}${version}/${platformId}/${quality}`;
  // A commit names one build, whether that has been released or not.
  const address = `${service}/api/${route}${isCommit(version) ? '' : '?released=true'}`;
  const answer = await http.json<Record<string, string | undefined> | null>(address);
  const { version: commit = '', productVersion = '', sha256hash = '', url, timestamp } = answer ?? {};
  if (!isCommit(commit) || !valid(productVersion) || !/^[0-9a-f]{64}$/i.test(sha256hash) || !url) {
    throw new SetupError(`${address} did not describe a build with a commit, a version, an address and a SHA-256.`);
  }
  const title = `VS Code ${productVersion} (${platformId}, ${commit.slice(0, 10)})`;
  return {
    title,
    version: productVersion,
    commit,
    quality,
    platformId,
    timestamp: Number(timestamp) || 0,
    url: new URL(url, address).href,
    sha256: sha256hash.toLowerCase(),
  };
}

/** The versions that have been released, newest first. */
export function listReleases({ http, mirrors }: SetupContext, quality: Quality): Promise<string[]> {
  return http.json<string[]>(`${mirrors.vscode ?? updateService}/api/releases/${quality}?released=true`);
}

async function unknownVersion(context: SetupContext, request: BuildRequest): Promise<SetupError> {
  const { version, quality } = request;
  const releases = await listReleases(context, quality).catch(() => []);
  const newest =
    Array.isArray(releases) && releases.length > 0 ? [`The newest are: ${releases.slice(0, 6).join(', ')}`] : [];
  const advice = isCommit(version) && quality === 'stable' ? ['A commit of Insiders needs -t insider.'] : [];
  return new SetupError(`There is no ${quality} VS Code ${version} for ${platformIdOf(context.machine, request)}.`, [
    ...newest,
    ...advice,
  ]);
}

/** The newest build in the cache that fits the request. */
export async function cachedBuild(context: SetupContext, request: BuildRequest): Promise<PublishedBuild | undefined> {
  const { version, quality, kind = 'desktop' } = request;
  const platformId = findPlatformId(context.machine, request);
  return (await context.cache.installed<PublishedBuild>(kind))
    .map(({ about }) => about)
    .filter(
      (build) =>
        build.platformId === platformId &&
        build.quality === quality &&
        ['latest', build.version, build.commit].includes(version),
    )
    .sort((first, second) => compare(second.version, first.version) || second.timestamp - first.timestamp)[0];
}

/** The build for a request. The update service is asked only if the cache has no match, or a newer one may exist. */
export async function chooseBuild(context: SetupContext, request: BuildRequest): Promise<PublishedBuild> {
  const cached = await cachedBuild(context, request);
  // One Insiders version covers a month of builds.
  const canMove = request.version === 'latest' || request.version.endsWith('-insider');
  if (cached && !canMove) return cached;
  try {
    return await askService(context, cached ? new Http(context.http.network, noRetries) : context.http, request);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    if (!cached)
      throw error.facts.status === 404 && request.version !== 'latest' ? await unknownVersion(context, request) : error;
    say(`Cannot look for a newer release. Using VS Code ${cached.version}, the newest in the cache.`);
    return cached;
  }
}
