// `setup-tests` and its single steps.
import { copyFile } from 'node:fs/promises';
import path from 'node:path';
import { Preparation, vsixFilesFrom } from '@extest-ui/session';
import {
  downloadVsix,
  makeTemporaryFolder,
  parseExtensionId,
  readManifest,
  say,
  clearForWriting,
  type Vsix,
} from '@extest-ui/setup';
import sanitize from 'sanitize-filename';
import type { Options } from '../options/options';
import { installProject, packageProject, setUpProject } from './project';

export function getVSCode(options: Options): Promise<void> {
  return Preparation.use(options, 'choose anew', async (preparation) => {
    const { name, version, host } = await preparation.editor();
    say(`${name} ${version} is ready for the ${host} host.`);
  });
}

/** Resolves to the driver's version, which is empty where none is needed. */
export function getChromeDriver(options: Options): Promise<string> {
  return Preparation.use(options, 'follow set-up', async (preparation) => {
    const version = await (await preparation.editor()).provideDriver();
    say(version ? `ChromeDriver ${version} is ready.` : 'This browser needs no ChromeDriver here.');
    return version ?? '';
  });
}

export function installVsix(options: Options): Promise<void> {
  return Preparation.use(options, 'follow set-up', async (preparation) => {
    if (options.vsixSources.length > 0)
      await preparation.install(await vsixFilesFrom(options.context, options.vsixSources));
    else await installProject(preparation, options, await packageProject(preparation, options));
  });
}

/** Downloads a VSIX into the storage folder, and resolves to its path. */
export function saveVsix(options: Options, url: string): Promise<string> {
  return Preparation.use(options, 'follow set-up', async ({ storage }) => {
    const { file, id, manifest } = await downloadVsix(options.context, url, 'the VSIX', makeTemporaryFolder('vsix'));
    const saved = path.join(storage.root, sanitize(`${id}-${manifest.version}.vsix`));
    await copyFile(file, clearForWriting(saved));
    return saved;
  });
}

export function installFromMarketplace(options: Options, names: readonly string[]): Promise<void> {
  names.forEach(parseExtensionId);
  return Preparation.use(options, 'follow set-up', async (preparation) => {
    const gallery = await preparation.gallery();
    const extensions: Vsix[] = [];
    for (const name of names) extensions.push(await gallery.fetch(name, options.preRelease));
    await preparation.install(extensions, { requireDependencies: true });
  });
}

export function setupTests(options: Options): Promise<void> {
  readManifest(options.project);
  return Preparation.use(options, 'choose anew', (preparation) => setUpProject(preparation, options));
}
