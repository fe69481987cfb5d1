import { coerce, satisfies } from 'semver';
import type { SetupContext } from '../context';
import { SetupError } from '../setup-error';

/** Open VSX speaks the Marketplace's protocol at this address, so one client serves both. */
export const openVsxGallery = 'https://open-vsx.org/vscode/gallery';
export const marketplaceGallery = 'https://marketplace.visualstudio.com/_apis/public/gallery';

export interface GalleryRequest {
  /** The service's address. */
  gallery: string;
  id: string;
  version?: string;
  preRelease: boolean;
  /** The version of the VS Code that has to run it. */
  editorVersion: string;
  /** The default is that of this machine. */
  platform?: string;
}

export function platformOf({ machine }: SetupContext, { platform }: GalleryRequest): string {
  return platform ?? `${machine.platform}-${machine.arch}`;
}

export interface Release {
  id: string;
  version: string;
  targetPlatform: string;
  preRelease: boolean;
  engine: string;
  url: string;
}

interface GalleryVersion {
  version: string;
  targetPlatform?: string;
  assetUri?: string;
  files?: { assetType: string; source: string }[];
  properties?: { key: string; value: string }[];
}

const vsixAsset = 'Microsoft.VisualStudio.Services.VSIXPackage';
const filterTypes = { name: 7, target: 8, without: 12 };
/** Versions, files, properties and asset addresses. */
const wantedDetails = 1 | 2 | 16 | 128;
/** Unless it is told otherwise, the Marketplace lists a version that its checks have yet to pass, or have refused. */
const onlyValidated = 32;
const unpublished = 4096;

/** Splits `publisher.name@1.2.3`. */
export function parseExtensionId(text: string): { id: string; version?: string } {
  const [, id, version] = /^([\w-]+\.[\w.-]+)(?:@(\d[\w.+-]*))?$/.exec(text) ?? [];
  if (!id)
    throw new SetupError(`"${text}" is not an extension id. An id looks like publisher.name or publisher.name@1.2.3.`);
  return { id: id.toLowerCase(), version };
}

function toRelease(
  id: string,
  { version, targetPlatform = 'universal', assetUri, files = [], properties = [] }: GalleryVersion,
): Release {
  const property = (name: string): string | undefined =>
    properties.find(({ key }) => key === `Microsoft.VisualStudio.Code.${name}`)?.value;
  const url = new URL(files.find(({ assetType }) => assetType === vsixAsset)?.source ?? `${assetUri}/${vsixAsset}`);
  if (targetPlatform !== 'universal') url.searchParams.set('targetPlatform', targetPlatform);
  return {
    id,
    version,
    targetPlatform,
    preRelease: property('PreRelease') === 'true',
    engine: property('Engine') ?? '*',
    url: url.href,
  };
}

/** Checks an `engines.vscode` range as VS Code does: a suffix is ignored, and a 0.x range fits every later version. */
function runsOn(editorVersion: string, engine: string): boolean {
  const range = engine.trim().replace(/-.*/, '');
  return /^(\^0\.|0\..*x)/.test(range) || satisfies(coerce(editorVersion) ?? '', range);
}

/** Chooses the release to install. `releases` must be sorted newest first. */
export function chooseRelease(
  releases: readonly Release[],
  request: GalleryRequest,
  platform: string,
): Release | undefined {
  const fitting = releases.filter(
    ({ version, targetPlatform, preRelease, engine }) =>
      [platform, 'universal'].includes(targetPlatform) &&
      (request.version ? version === request.version : request.preRelease || !preRelease) &&
      runsOn(request.editorVersion, engine),
  );
  const newest = fitting.filter(({ version }) => version === fitting[0]?.version);
  return newest.find(({ targetPlatform }) => targetPlatform === platform) ?? newest[0];
}

export async function findRelease(context: SetupContext, request: GalleryRequest): Promise<Release> {
  const { gallery, id, version, editorVersion } = request;
  // The Marketplace also holds the extensions of Visual Studio and Azure DevOps.
  const criteria = [
    { filterType: filterTypes.name, value: id },
    { filterType: filterTypes.target, value: 'Microsoft.VisualStudio.Code' },
    { filterType: filterTypes.without, value: String(unpublished) },
  ];
  const answer = await context.http.json<{ results?: { extensions?: { versions: GalleryVersion[] }[] }[] }>(
    `${gallery}/extensionquery`,
    {
      headers: { 'accept': 'application/json;api-version=3.0-preview.1', 'content-type': 'application/json' },
      body: JSON.stringify({
        filters: [{ pageNumber: 1, pageSize: 1, criteria }],
        flags: wantedDetails | onlyValidated,
      }),
    },
  );
  const releases = answer.results?.[0]?.extensions?.[0]?.versions.map((listed) => toRelease(id, listed));
  if (!releases) throw new SetupError(`There is no extension ${id} at ${gallery}.`);
  const platform = platformOf(context, request);
  const release = chooseRelease(releases, request, platform);
  if (release) return release;
  const newest = releases
    .slice(0, 5)
    .map(
      (other) =>
        `${other.version} (${other.preRelease ? 'pre-release, ' : ''}${other.targetPlatform}, VS Code ${other.engine})`,
    );
  throw new SetupError(
    `${id} has no release${version ? ` ${version}` : ''} for VS Code ${editorVersion} on ${platform}.`,
    [`Its newest: ${newest.join(', ')}`],
  );
}
