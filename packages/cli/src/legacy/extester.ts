import { supportedVersions } from '@extest-ui/locators';
import type { IPackageOptions } from '@vscode/vsce';
import type { logging } from 'selenium-webdriver';
import { defaultStorage, namedVersion } from '../options/defaults';
import type { Given } from '../options/given';
import type { Options } from '../options/options';
import { DEFAULT_RUN_OPTIONS, type ReleaseQuality, type RunOptions } from './run-options';

/** Each of these means the same as a flag of `extest setup-tests`. */
export interface SetupOptions {
  vscodeVersion?: string;
  packageOptions?: IPackageOptions;
  /** The same as `packageOptions.useYarn`. */
  useYarn?: boolean;
  settings?: string;
  installDependencies?: boolean;
  noCache?: boolean;
}

export const DEFAULT_SETUP_OPTIONS: { vscodeVersion: string; installDependencies: boolean } = {
  vscodeVersion: 'latest',
  installDependencies: false,
};
export const DEFAULT_STORAGE_FOLDER: string = process.env.TEST_RESOURCES || defaultStorage;
export const VSCODE_VERSION_MIN: string = supportedVersions.min;
export const VSCODE_VERSION_MAX: string = supportedVersions.max;

/** The version that an argument stands for. `latest` is a default here, so `CODE_VERSION` wins over it. */
export function loadCodeVersion(version: string | undefined): string {
  return namedVersion(version && version !== 'latest' ? version : process.env.CODE_VERSION || 'latest');
}

const setUp = (): Promise<typeof import('../jobs/set-up.js')> => import('../jobs/set-up.js');

/** At `Info`, the default of ExTester's options, the driver would log each command with its script. */
function levelName(level: logging.Level | undefined): string | undefined {
  if (!level || level.name === 'INFO') return undefined;
  return level.name.startsWith('FINE') ? 'Debug' : level.name;
}

/** The commands of `extest` as methods, for a launch script. The compound ones call the others, so a subclass can replace a step. */
export class ExTester {
  readonly #given: Given;
  /** What `setupRequirements` was told, for the steps whose signatures have no room for it. */
  #duringSetup: Given = {};

  constructor(storageFolder?: string, releaseType?: ReleaseQuality, extensionsDir?: string, coverage?: boolean) {
    this.#given = { storage: storageFolder, type: releaseType, extensionsDir, coverage };
  }

  async downloadCode(version?: string, noCache?: boolean): Promise<void> {
    await (await setUp()).getVSCode(await this.#options({ codeVersion: loadCodeVersion(version), noCache }));
  }

  /** Resolves to the driver's version. */
  async downloadChromeDriver(vscodeVersion?: string, noCache?: boolean): Promise<string> {
    return (await setUp()).getChromeDriver(
      await this.#options({ codeVersion: loadCodeVersion(vscodeVersion), noCache }),
    );
  }

  /** Installs a VSIX by path, glob pattern or URL, or else packages and installs the extension in the working directory. */
  async installVsix({
    vsixFile,
    packageOptions,
    useYarn,
    installDependencies,
  }: {
    vsixFile?: string;
    packageOptions?: IPackageOptions;
    useYarn?: boolean;
    installDependencies?: boolean;
  } = {}): Promise<void> {
    await (
      await setUp()
    ).installVsix(
      await this.#options({ vsixFile: vsixFile ? [vsixFile] : [], packageOptions, yarn: useYarn, installDependencies }),
    );
  }

  async installFromMarketplace(id: string, preRelease?: boolean): Promise<void> {
    await (await setUp()).installFromMarketplace(await this.#options({ preRelease }), [id]);
  }

  /** The third argument is ignored: an installed copy of the extension is always replaced. */
  async setupRequirements(
    options: SetupOptions = DEFAULT_SETUP_OPTIONS,
    offline: boolean = false,
    _cleanup?: boolean,
  ): Promise<void> {
    const { vscodeVersion, noCache, packageOptions, useYarn, installDependencies, settings } = options;
    this.#duringSetup = { offline, codeSettings: settings };
    try {
      await this.downloadCode(vscodeVersion, noCache);
      await this.downloadChromeDriver(vscodeVersion, noCache);
      await this.installVsix({ packageOptions, useYarn, installDependencies });
    } finally {
      this.#duringSetup = {};
    }
  }

  /** Resolves to the exit code: 0 if every test passed, 1 if any failed. A problem with the set-up rejects. */
  async setupAndRunTests(
    testFilesPattern: string | string[],
    vscodeVersion: string = 'latest',
    setupOptions: Omit<SetupOptions, 'vscodeVersion'> = DEFAULT_SETUP_OPTIONS,
    runOptions: Omit<RunOptions, 'vscodeVersion'> = DEFAULT_RUN_OPTIONS,
  ): Promise<number> {
    await this.setupRequirements({ ...setupOptions, vscodeVersion }, runOptions.offline, runOptions.cleanup);
    return this.runTests(testFilesPattern, { ...runOptions, vscodeVersion });
  }

  /** Resolves to the exit code: 0 if every test passed, 1 if any failed. A problem with the set-up rejects. */
  async runTests(testFilesPattern: string | string[], runOptions: RunOptions = DEFAULT_RUN_OPTIONS): Promise<number> {
    const {
      vscodeVersion,
      settings,
      cleanup,
      config,
      logLevel,
      offline,
      resources,
      customPageObjects,
      locale,
      keybindings,
      snippets,
    } = runOptions;
    return (await import('../jobs/ui-tests.js')).runTests(
      await this.#options({
        testFiles: [testFilesPattern].flat(),
        codeVersion: loadCodeVersion(vscodeVersion),
        codeSettings: settings,
        codeKeybindings: keybindings,
        codeSnippets: snippets,
        uninstallExtension: cleanup,
        mochaConfig: config,
        logLevel: levelName(logLevel),
        openResource: resources,
        customPageObjects: customPageObjects?.locatorsPath,
        offline,
        locale,
      }),
    );
  }

  async #options(given: Given): Promise<Options> {
    return (await import('../options/options.js')).resolveOptions({ ...this.#given, ...this.#duringSetup, ...given });
  }
}
