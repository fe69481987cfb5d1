// `extest-ui/web`: the two functions of @vscode/test-web, under its option names.
import { isIP } from 'node:net';
import { SetupError } from '@extest-ui/setup';
import { apiTests } from './jobs/api-tests';
import { open as openEditor } from './jobs/from-source';
import { mergeSources, type GivenOptions } from './options/given';

/** The browser to open VS Code in. With `none`, no browser is started, and the URL is printed. */
export type BrowserType = 'chromium' | 'firefox' | 'webkit' | 'none';
/** The release type of VS Code. */
export type VSCodeQuality = 'insiders' | 'stable';

/** An extension to install from the gallery. */
export interface GalleryExtension {
  /** The extension's id, as `publisher.name`. */
  readonly id: string;
  /** Take the newest version, even if it is a pre-release. */
  readonly preRelease?: boolean;
}

/** The result of `open`, with which to close VS Code. */
export interface Disposable {
  /** Closes the browser and the server, and resolves when both have ended. */
  dispose(): Promise<void>;
}

/** The options of `runTests` and `open`, under the names that `@vscode/test-web` gives them. */
export interface Options {
  /**
   * The browser to use. With `none`, VS Code is only served, on port 3000 unless `port` is given, and its URL is
   * printed.
   */
  browserType: BrowserType;
  /** Additional command-line arguments for the browser. */
  browserOptions?: string[];
  /** The folder of the extension. By default, the working directory. */
  extensionDevelopmentPath?: string;
  /** The test module for `runTests`, which must export `run()`. It may be TypeScript. */
  extensionTestsPath?: string;
  /** The release type of VS Code. By default, `stable`. */
  quality?: VSCodeQuality;
  /** The commit of the VS Code build to use. By default, the latest build. */
  commit?: string;
  /** The folder of an unpacked VS Code build for the web, to use instead of a download. */
  codePath?: string;
  /** Hides the browser's window. By default, true for `runTests` and false for `open`. */
  headless?: boolean;
  /** Opens Chromium's developer tools, and shows the window unless `headless` is true. */
  devTools?: boolean;
  /** Tests begin only when a debugger has attached on this port. */
  waitForDebugger?: number;
  /** A local folder to open as `vscode-test-web://mount`. What is written there stays in memory. */
  folderPath?: string;
  /** The URI of a workspace to open, on a file system that an extension provides. */
  folderUri?: string;
  /** Browser permissions to grant, such as `clipboard-read`. */
  permissions?: string[];
  /** Additional extensions to load, as folders or VSIX files. */
  extensionPaths?: string[];
  /** Additional extensions to load from the gallery. */
  extensionIds?: GalleryExtension[];
  /** Serves VS Code with cross-origin isolation, which `SharedArrayBuffer` needs. */
  coi?: boolean;
  /** `localhost` or an IP address to listen on. */
  host?: string;
  /** The port to serve VS Code on. By default a free port, or 3000 if `browserType` is `none`. */
  port?: number;
  /** Prints each request that the server receives. */
  printServerLog?: boolean;
  /** The same as `printServerLog`. */
  verbose?: boolean;
  /** Has no effect: builds are kept in the one cache. */
  testRunnerDataDir?: string;
  /** Has no effect: each supported build is an ES module. */
  esm?: boolean;
}

function givenBy(options: Options): GivenOptions {
  const { devTools, browserOptions = [], headless, host } = options;
  if (host && host !== 'localhost' && !isIP(host))
    throw new SetupError(`host takes "localhost" or an IP address, not "${host}".`);
  const given = {
    host: host ?? 'standalone',
    browser: options.browserType,
    launchArg: [...browserOptions, ...(devTools ? ['--auto-open-devtools-for-tabs'] : [])],
    extensionDevelopmentPath: options.extensionDevelopmentPath,
    extensionTestsPath: options.extensionTestsPath,
    type: options.quality,
    codeVersion: options.commit,
    codePath: options.codePath,
    headless: headless || undefined,
    headed: headless === false || (devTools && !headless) || undefined,
    waitForDebugger: options.waitForDebugger,
    openResource: options.folderPath ? [options.folderPath] : [],
    folderUri: options.folderUri,
    permission: options.permissions,
    extensionPath: options.extensionPaths,
    extensionId: options.extensionIds?.map(({ id, preRelease }) => (preRelease ? `${id}@prerelease` : id)),
    coi: options.coi,
    port: options.port,
    printServerLog: options.printServerLog ?? options.verbose,
  };
  return mergeSources(given);
}

/**
 * Starts VS Code in a browser (the standalone host), runs the module `extensionTestsPath` in its web worker extension
 * host, and closes VS Code. Rejects if the tests fail.
 */
export async function runTests(options: Options & { extensionTestsPath: string }): Promise<void> {
  if (!options.extensionTestsPath) throw new SetupError('runTests() needs extensionTestsPath.');
  if ((await apiTests(givenBy(options))) !== 0) throw new Error('Test failed');
}

/**
 * Starts VS Code in a browser (the standalone host) with the extension loaded from its folder, and resolves when it is
 * ready. It runs until you close the window or call `dispose()`.
 */
export function open(options: Options): Promise<Disposable> {
  return new Promise((resolve, reject) => {
    const ended: Promise<void> = openEditor(givenBy(options), (session) => {
      resolve({ dispose: () => session.stop().then(() => ended) });
      return session.untilClosed();
    });
    ended.catch(reject);
  });
}
