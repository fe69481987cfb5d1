import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { idOf, makeTemporaryFolder, readManifest } from '@extest-ui/setup';
import { readExtensionList } from '../../extensions/extensions-folder';

function locationOf(folder: string): object {
  return { scheme: 'file', path: decodeURIComponent(pathToFileURL(folder).pathname) };
}

/**
 * A served editor ignores `extensionDevelopmentPath`. This makes a temporary extensions folder instead, with only an
 * `extensions.json` that points at the installed extensions and at the folders in `sources`.
 */
export async function extensionsFolderWith(sources: readonly string[], extensionsFolder: string): Promise<string> {
  const own = sources.map((source) => {
    const manifest = readManifest(source);
    const identifier = { id: idOf(manifest) };
    return { identifier, version: manifest.version, location: locationOf(source), metadata: { source: 'resource' } };
  });
  const installed = (await readExtensionList(extensionsFolder))
    .filter(({ identifier }) => !own.some((entry) => entry.identifier.id === identifier.id.toLowerCase()))
    .map(({ relativeLocation, ...entry }) =>
      relativeLocation ? { ...entry, location: locationOf(path.join(extensionsFolder, relativeLocation)) } : entry,
    );
  const folder = makeTemporaryFolder('extensions');
  await writeFile(path.join(folder, 'extensions.json'), JSON.stringify([...installed, ...own]));
  return folder;
}
