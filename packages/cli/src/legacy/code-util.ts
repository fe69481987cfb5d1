import path from 'node:path';
import { VSBrowser } from '@extest-ui/session/out/vs-browser';
import { SetupError } from '@extest-ui/setup/out/setup-error';
import type { IPackageOptions } from '@vscode/vsce';
import type { GivenOptions } from '../options/given';
import type { Options } from '../options/options';
import { resolveVsixPath } from '../vsix-path';
import { replacements, type UnsupportedMethod } from './code-util-replacements';
import { ExTester } from './extester';
import { DEFAULT_RUN_OPTIONS, ReleaseQuality, type RunOptions } from './run-options';

function unsupported(method: UnsupportedMethod): SetupError {
  return new SetupError(`CodeUtil.${method}() is not supported.`, [replacements[method]]);
}

/**
 * A stand-in for ExTester's `CodeUtil`, for launch scripts that create one with `new CodeUtil()`. New scripts should
 * use `ExTester` or `launch()`. extest-ui never calls this class, so patching it does not affect a run. The methods
 * that it does not support throw an error that names a replacement.
 */
export class CodeUtil {
  readonly #tester: ExTester;
  readonly #given: GivenOptions;
  readonly #quality: ReleaseQuality;

  /**
   * Stores the options for the other methods, and downloads nothing.
   * @param folder the storage folder. By default `TEST_RESOURCES`, or else `test-resources` in the temporary folder.
   * @param type the release type, stable by default
   * @param extensionsFolder where extensions are installed. By default, in the storage folder.
   * @param coverage whether `runTests` reports the extension's code coverage
   */
  constructor(folder?: string, type?: ReleaseQuality, extensionsFolder?: string, coverage?: boolean) {
    this.#tester = new ExTester(folder, type, extensionsFolder, coverage);
    this.#given = { storage: folder, type, extensionsDir: extensionsFolder, coverage };
    this.#quality = type ?? ReleaseQuality.Stable;
  }

  /** The `coverage` argument that was passed to the constructor. */
  get coverageEnabled(): boolean | undefined {
    return this.#given.coverage;
  }

  /** Fetches the released versions of desktop VS Code for this object's release type, newest first. */
  async getVSCodeVersions(): Promise<string[]> {
    const { listReleases } = await import('@extest-ui/setup');
    return listReleases((await this.#options()).context, this.#quality);
  }

  /** Downloads VS Code unless it is in the cache, as `ExTester.downloadCode` does. */
  downloadVSCode(version?: string, noCache?: boolean): Promise<void> {
    return this.#tester.downloadCode(version, noCache);
  }

  /** Downloads a VSIX into the storage folder, and resolves to its path. */
  async downloadExtension(vsixURL: string): Promise<string> {
    const { saveVsix } = await import('../jobs/set-up.js');
    return saveVsix(await this.#options(), vsixURL);
  }

  /** Packages the extension into the file that `resolveVsixPath` gives for these options. */
  async packageExtension(packageOptions: IPackageOptions = {}): Promise<void> {
    const { Preparation } = await import('@extest-ui/session');
    await Preparation.use(await this.#options({ packageOptions }), 'follow set-up', (preparation) =>
      preparation.packageProject(resolveVsixPath(packageOptions)),
    );
  }

  /**
   * Makes `getVSCodeVersions` and `downloadExtension` use the proxy settings in a `settings.json`. It writes no file,
   * and does not affect `runTests`, which has its own `settings` option.
   */
  writeUserSettings(settingsPath: string): void {
    if (settingsPath) this.#given.codeSettings = path.resolve(settingsPath);
  }

  /**
   * Opens files and folders in the running VS Code with `VSBrowser.openResources`, and returns without waiting. Later
   * page-object calls wait for it. A failure becomes an unhandled rejection.
   */
  open(...paths: string[]): void {
    void VSBrowser.instance.openResources(...paths);
  }

  /** Runs UI tests, as `ExTester.runTests` does, and resolves to the exit code: 0 if they pass, and 1 if any fails. */
  runTests(testFilesPattern: string[], runOptions: RunOptions = DEFAULT_RUN_OPTIONS): Promise<number> {
    return this.#tester.runTests(testFilesPattern, runOptions);
  }

  /** Not supported: always throws. Use `ExTester.installVsix` or `ExTester.installFromMarketplace`. */
  installExtension(_vsix?: string, _id?: string, _preRelease?: boolean): void {
    throw unsupported('installExtension');
  }

  /** Not supported: always throws. `ExTester.installVsix` installs the extension's dependencies with it. */
  installDependencies(): void {
    throw unsupported('installDependencies');
  }

  /** Not supported: always throws. Use the `cleanup` option of `runTests`. */
  uninstallExtension(_cleanup?: boolean): void {
    throw unsupported('uninstallExtension');
  }

  /** Not supported: always throws. `installVSCode` gives the path of VS Code's executable. */
  getCodeFolder(): string {
    throw unsupported('getCodeFolder');
  }

  /** Not supported: always throws. Use `ExTester.setupRequirements` with `offline`. */
  checkOfflineRequirements(): string {
    throw unsupported('checkOfflineRequirements');
  }

  /** Not supported: always rejects. `ExTester.downloadChromeDriver` resolves to the driver's version. */
  getChromiumVersion(_codeVersion?: string): Promise<string> {
    return Promise.reject(unsupported('getChromiumVersion'));
  }

  /** Not supported: always throws. `ExTester.downloadChromeDriver` resolves to the driver's version. */
  getChromiumVersionOffline(): string {
    throw unsupported('getChromiumVersionOffline');
  }

  /**
   * Returns the Chromium version from the parsed contents of VS Code's `cgmanifest.json`. If no entry is named
   * `chromium`, returns the first entry's version, or `undefined` if there are no entries.
   */
  static parseChromiumVersionFromManifest(manifest: unknown): string | undefined {
    type Registration = { component?: { git?: { name?: string } }; version?: string } | null;
    const { registrations } = (manifest ?? {}) as { registrations?: Registration[] };
    if (!Array.isArray(registrations)) return undefined;
    return (registrations.find((each) => each?.component?.git?.name === 'chromium') ?? registrations[0])?.version;
  }

  async #options(given: GivenOptions = {}): Promise<Options> {
    return (await import('../options/options.js')).resolveOptions({ ...this.#given, ...given });
  }
}
