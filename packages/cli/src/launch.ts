import path from 'node:path';
import { Preparation, Storage, StorageInUseError, VSBrowser } from '@extest-ui/session';
import { isWithin, readManifest, SetupError } from '@extest-ui/setup';
import { type ExTesterRunConfig, type ExTesterSetupConfig, sections } from './config/keys';
import { givenByConfig, givenByKeys } from './config/load';
import { type Options, resolveOptions } from './options';
import { setUpProject } from './project';

const runKeys = [
  'resources',
  'copyWorkspace',
  'extensionPaths',
  'extensionIds',
  'coi',
  'permissions',
  'folderUri',
  'keybindings',
  'snippets',
  'locale',
  'customPageObjects',
  'offline',
  'headless',
  'windowSize',
  'launchArgs',
  'logLevel',
  'grid',
  'expose',
  'exposedAs',
] as const;

/** Each of these but the last two means the same as that key of `extester.config.json`, and wins over it. */
export interface LaunchOptions extends ExTesterSetupConfig, Pick<ExTesterRunConfig, (typeof runKeys)[number]> {
  /** The folder of the extension under test. By default, the working directory. */
  extension?: string;
  /** What `--update` is to the command line. */
  updateBaselines?: boolean;
}

async function resolve({ extension, updateBaselines: update, ...given }: LaunchOptions): Promise<Options> {
  const keys = { ...sections.setup, ...Object.fromEntries(runKeys.map((name) => [name, sections.run[name]])) };
  const stray = Object.keys(given).find((name) => !Object.hasOwn(keys, name));
  if (stray)
    throw new SetupError(`launch() has no option "${stray}".`, [
      `It has: extension, updateBaselines, ${Object.keys(keys).join(', ')}`,
    ]);
  const [own, config] = [
    givenByKeys(given, { ...sections.setup, ...sections.run }, process.cwd()),
    await givenByConfig(undefined, 'both'),
  ];
  if (extension)
    own.packageOptions = { ...((own.packageOptions ?? config.packageOptions) as object), cwd: path.resolve(extension) };
  return resolveOptions({ ...own, update }, { ...config, coverage: undefined });
}

/** The storage folder is held until the editor is closed. */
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

/** Test runners put each file into a process of its own, so a launch that finds the folder taken gets one beneath it. */
function inSpareStorage(options: Options, number: number): Options {
  const storage = new Storage(options.storage).ofWorker(number);
  const { extensionsFolder } = options;
  const isDefault = isWithin(extensionsFolder, options.storage);
  return {
    ...options,
    storage,
    extensionsFolder: isDefault ? path.join(storage, path.basename(extensionsFolder)) : extensionsFolder,
  };
}

/** Tries `work` on one storage folder after the other until one is free. Number 0 is the folder that was asked for. */
export async function inFreeStorage<T>(
  wanted: Options,
  first: number,
  work: (options: Options) => Promise<T>,
): Promise<T> {
  for (let number = first; ; number++) {
    try {
      return await work(number === 0 ? wanted : inSpareStorage(wanted, number));
    } catch (error) {
      if (!(error instanceof StorageInUseError)) throw error;
    }
  }
}

export async function launch(given: LaunchOptions = {}): Promise<VSBrowser> {
  const wanted = await resolve(given);
  readManifest(wanted.project);
  await inFreeStorage(wanted, 0, (options) =>
    startSession(options, (preparation) => setUpProject(preparation, options)),
  );
  return VSBrowser.instance;
}
