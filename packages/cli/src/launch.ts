import { Preparation, VSBrowser } from '@extest-ui/session';
import { readManifest, SetupError } from '@extest-ui/setup';
import { sections } from './config/keys';
import { givenByConfig, givenByKeys } from './config/load';
import { type LaunchOptions, runKeys } from './launch-options';
import { type Options, resolveOptions } from './options/options';
import { inFreeStorage } from './jobs/free-storage';
import { setUpProject } from './jobs/project';

async function resolve({ extensionDevelopmentPath, update, ...given }: LaunchOptions): Promise<Options> {
  const keys = { ...sections.setup, ...Object.fromEntries(runKeys.map((name) => [name, sections.run[name]])) };
  const stray = Object.keys(given).find((name) => !Object.hasOwn(keys, name));
  if (stray)
    throw new SetupError(`launch() has no option "${stray}".`, [
      `It has: extensionDevelopmentPath, update, ${Object.keys(keys).join(', ')}`,
    ]);
  const own = givenByKeys(given, { ...sections.setup, ...sections.run }, process.cwd());
  const config = await givenByConfig(undefined, 'both');
  return resolveOptions({ ...own, extensionDevelopmentPath, update }, { ...config, coverage: undefined });
}

/** Launches the editor, and resolves when it is ready. The storage folder stays locked until the editor is closed. */
export function startSession(options: Options, install: (preparation: Preparation) => Promise<void>): Promise<void> {
  return new Promise((started, failed) => {
    Preparation.use(options, 'choose anew', async (preparation) => {
      await install(preparation);
      const session = await preparation.launch();
      started();
      await session.ended;
    }).catch(failed);
  });
}

export async function launch(given: LaunchOptions = {}): Promise<VSBrowser> {
  const wanted = await resolve(given);
  readManifest(wanted.project);
  // Other test runners give each file its own process, so the storage folder may be in use.
  await inFreeStorage(wanted, 0, (options) =>
    startSession(options, (preparation) => setUpProject(preparation, options)),
  );
  return VSBrowser.instance;
}
