// `extest-ui/web`: the two functions of @vscode/test-web, under its option names.
import { isIP } from 'node:net';
import { SetupError } from '@extest-ui/setup';
import { apiTests } from './jobs/api-tests';
import { open as openEditor } from './jobs/from-source';
import { gather, type Given } from './options/given';

export type BrowserType = 'chromium' | 'firefox' | 'webkit' | 'none';
export type VSCodeQuality = 'insiders' | 'stable';

export interface GalleryExtension {
  readonly id: string;
  readonly preRelease?: boolean;
}

export interface Disposable {
  /** Resolves when the browser and the server have ended. */
  dispose(): Promise<void>;
}

export interface Options {
  /** With `none`, the editor is served, on port 3000 unless `port` is given, and its address printed. */
  browserType: BrowserType;
  /** Further arguments for the browser. */
  browserOptions?: string[];
  /** The folder of the extension. By default, the working directory. */
  extensionDevelopmentPath?: string;
  /** A module that exports `run()`. It may be TypeScript. */
  extensionTestsPath?: string;
  /** By default, `stable`. */
  quality?: VSCodeQuality;
  commit?: string;
  /** An unpacked build to use in place of a download. */
  codePath?: string;
  /** By default, true for `runTests` and false for `open`. */
  headless?: boolean;
  /** Opens Chromium's developer tools. */
  devTools?: boolean;
  /** Tests begin only when a debugger has attached on this port. */
  waitForDebugger?: number;
  /** A local folder to open as `vscode-test-web://mount`. What is written there stays in memory. */
  folderPath?: string;
  folderUri?: string;
  permissions?: string[];
  extensionPaths?: string[];
  extensionIds?: GalleryExtension[];
  /** Serves the editor cross-origin isolated. */
  coi?: boolean;
  /** `localhost` or an IP address to listen on. */
  host?: string;
  port?: number;
  printServerLog?: boolean;
  /** The same as `printServerLog`. */
  verbose?: boolean;
  /** Has no effect: builds are kept in the one cache. */
  testRunnerDataDir?: string;
  /** Has no effect: each supported build is an ES module. */
  esm?: boolean;
}

function givenBy(options: Options): Given {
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
  return gather(given);
}

/** Runs a module's tests in the web worker of the standalone host. Rejects if one fails. */
export async function runTests(options: Options & { extensionTestsPath: string }): Promise<void> {
  if (!options.extensionTestsPath) throw new SetupError('runTests() needs extensionTestsPath.');
  if ((await apiTests(givenBy(options))) !== 0) throw new Error('Test failed');
}

/** Starts the standalone host with the extension loaded. */
export function open(options: Options): Promise<Disposable> {
  return new Promise((resolve, reject) => {
    const ended: Promise<void> = openEditor(givenBy(options), (session) => {
      resolve({ dispose: () => session.stop().then(() => ended) });
      return session.untilClosed();
    });
    ended.catch(reject);
  });
}
