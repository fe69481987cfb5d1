// `setup-tests` and its single steps.
import { Preparation, vsixFilesFrom } from '@extest-ui/session';
import { parseExtensionId, readManifest, say, type Vsix } from '@extest-ui/setup';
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
