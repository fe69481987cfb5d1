import { supportedVersions } from '@extest-ui/locators';
import type { IPackageOptions } from '@vscode/vsce';
import type { logging } from 'selenium-webdriver';
import { defaultStorage, namedVersion } from '../options/defaults';
import type { GivenOptions } from '../options/given';
import type { Options } from '../options/options';
import { DEFAULT_RUN_OPTIONS, type ReleaseQuality, type RunOptions } from './run-options';

/** The options of `ExTester.setupRequirements`. Each means the same as a flag of `extest setup-tests`. */
export interface SetupOptions {
  /** `latest`, `min`, `max`, a version number or a commit. By default `CODE_VERSION`, or else the latest release. */
  vscodeVersion?: string;
  /** Options for packaging the extension with vsce. */
  packageOptions?: IPackageOptions;
  /** Package with Yarn. The same as `packageOptions.useYarn`. */
  useYarn?: boolean;
  /** The path of a `settings.json` whose proxy settings apply to the downloads. Tests use `RunOptions.settings`. */
  settings?: string;
  /** Fail, instead of warning, if an extension that yours depends on cannot be installed. */
  installDependencies?: boolean;
  /** Download VS Code and its driver again, instead of using the cached copies. */
  noCache?: boolean;
}

/** The options that `ExTester.setupRequirements` uses if it is given none. */
export const DEFAULT_SETUP_OPTIONS: { vscodeVersion: string; installDependencies: boolean } = {
  vscodeVersion: 'latest',
  installDependencies: false,
};
/**
 * The default storage folder: the value of `TEST_RESOURCES` when this package was loaded, or else `test-resources` in
 * the system's temporary folder.
 */
export const DEFAULT_STORAGE_FOLDER: string = process.env.TEST_RESOURCES || defaultStorage;
/** The oldest VS Code version that the page objects support, which `min` stands for. */
export const VSCODE_VERSION_MIN: string = supportedVersions.min;
/** The newest VS Code version that the page objects support, which `max` stands for. */
export const VSCODE_VERSION_MAX: string = supportedVersions.max;

/**
 * Returns the VS Code version to use, with `min` and `max` turned into version numbers. If `version` is `latest` or
 * missing, returns the `CODE_VERSION` environment variable, or else `latest`.
 */
export function loadCodeVersion(version: string | undefined): string {
  return namedVersion(version && version !== 'latest' ? version : process.env.CODE_VERSION || 'latest');
}

const setUp = (): Promise<typeof import('../jobs/set-up.js')> => import('../jobs/set-up.js');

/**
 * Maps a Selenium log level to ours. `Info`, ExTester's default, counts as unset: it would log every command's script.
 */
function levelName(level: logging.Level | undefined): string | undefined {
  if (!level || level.name === 'INFO') return undefined;
  return level.name.startsWith('FINE') ? 'Debug' : level.name;
}

/**
 * The set-up and run commands of `extest` as methods, for a launch script. Create one with `new ExTester()`. It reads
 * the environment variables, but not `extester.config.json`. `setupRequirements` and `setupAndRunTests` call the other
 * methods, so a subclass can replace a step.
 */
export class ExTester {
  readonly #given: GivenOptions;
  /** Options of the running `setupRequirements` call, for the steps that have no parameter for them. */
  #duringSetup: GivenOptions = {};

  /**
   * Stores the options for the other methods, and downloads nothing.
   * @param storageFolder by default `TEST_RESOURCES`, or else `test-resources` in the system's temporary folder
   * @param releaseType by default `CODE_TYPE`, or else stable
   * @param extensionsDir where extensions are installed. By default `EXTENSIONS_FOLDER`, or else in the storage folder.
   * @param coverage whether to load the extension from its folder, and report its code coverage after the tests
   */
  constructor(storageFolder?: string, releaseType?: ReleaseQuality, extensionsDir?: string, coverage?: boolean) {
    this.#given = { storage: storageFolder, type: releaseType, extensionsDir, coverage };
  }

  /**
   * Downloads VS Code unless it is in the cache, and records it in the storage folder, as `extest get-vscode` does.
   * @param version `latest`, `min`, `max`, a version number or a commit. `CODE_VERSION` overrides `latest`, the
   * default.
   * @param noCache download it again even if it is in the cache
   */
  async downloadCode(version?: string, noCache?: boolean): Promise<void> {
    await (await setUp()).getVSCode(await this.#options({ codeVersion: loadCodeVersion(version), noCache }));
  }

  /**
   * Finds or downloads the ChromeDriver that matches VS Code, as `extest get-chromedriver` does. Resolves to the
   * driver's version, or to `''` if no driver is needed.
   * @param vscodeVersion the version of VS Code, not that of the driver
   * @param noCache download it again even if it is in the cache
   */
  async downloadChromeDriver(vscodeVersion?: string, noCache?: boolean): Promise<string> {
    return (await setUp()).getChromeDriver(
      await this.#options({ codeVersion: loadCodeVersion(vscodeVersion), noCache }),
    );
  }

  /**
   * Installs `vsixFile`, which may be a path, a glob pattern or a URL. Without it, packages and installs the extension
   * in the working directory. The other options are as in `SetupOptions`.
   */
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

  /**
   * Installs an extension from the gallery, with its dependencies. Rejects if any of them cannot be installed.
   * @param id `publisher.name` or `publisher.name@version`
   * @param preRelease take the newest version, even if it is a pre-release
   */
  async installFromMarketplace(id: string, preRelease?: boolean): Promise<void> {
    await (await setUp()).installFromMarketplace(await this.#options({ preRelease }), [id]);
  }

  /**
   * Gets VS Code and ChromeDriver, and packages and installs the extension, as `extest setup-tests` does.
   * @param offline download nothing, and reject if something is not in the cache
   * @param _cleanup ignored: an installed copy of the extension is always replaced
   */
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

  /**
   * Calls `setupRequirements`, and then `runTests`. Resolves to 0 if the tests pass, and to 1 if any fails. Rejects if
   * the set-up fails.
   * @param testFilesPattern test files or glob patterns, in the order to run them
   */
  async setupAndRunTests(
    testFilesPattern: string | string[],
    vscodeVersion: string = 'latest',
    setupOptions: Omit<SetupOptions, 'vscodeVersion'> = DEFAULT_SETUP_OPTIONS,
    runOptions: Omit<RunOptions, 'vscodeVersion'> = DEFAULT_RUN_OPTIONS,
  ): Promise<number> {
    await this.setupRequirements({ ...setupOptions, vscodeVersion }, runOptions.offline, runOptions.cleanup);
    return this.runTests(testFilesPattern, { ...runOptions, vscodeVersion });
  }

  /**
   * Runs UI tests in the VS Code that has been set up, as `extest run-tests` does. Resolves to 0 if the tests pass, and
   * to 1 if any fails. Rejects if there is a problem with the set-up.
   * @param testFilesPattern test files or glob patterns, in the order to run them
   */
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

  async #options(given: GivenOptions): Promise<Options> {
    return (await import('../options/options.js')).resolveOptions({ ...this.#given, ...this.#duringSetup, ...given });
  }
}
