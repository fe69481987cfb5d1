import type { OtherBrowser, Quality, RebuildMode, SetupContext } from '@extest-ui/setup';
import type { IPackageOptions } from '@vscode/vsce';

export type HostName = 'desktop' | 'web' | 'standalone';

/** Page objects need `chromium`. With `none`, the editor is served and its address printed. */
export type BrowserName = 'chromium' | OtherBrowser | 'none';

/** What only the standalone host can be told. */
export interface StandaloneOptions {
  browser: BrowserName;
  /** Serve the page cross-origin isolated. */
  coi: boolean;
  /** By their names in the Permissions API. */
  permissions: readonly string[];
  /** A workspace to open that is no local folder. */
  folderUri: string | undefined;
  /** Where to listen. The default is a free port of loopback. */
  listen: { host: string | undefined; port: number | undefined };
  printServerLog: boolean;
}

export interface BaselineOptions {
  folder: string;
  /** Write the baselines that are missing or do not match. */
  update: boolean;
  /** The share of pixels that may differ. */
  tolerance: number | undefined;
  /** A folder in which the processes of one run record the baselines that they have used. */
  ledger?: string;
}

export interface WindowSize {
  width: number;
  height: number;
}

/** Everything a session can be told, already parsed and checked. All paths are absolute. */
export interface SessionOptions extends StandaloneOptions {
  context: SetupContext;
  /** The folder of the extension under test. */
  project: string;
  storage: string;
  /** In a worker, the storage folder of its run. */
  sharedStorage?: string;
  /** The top-level storage folder. `storage` may lie beneath it, as a worker's does. */
  storageRoot: string;
  /** The folders that the user has named, and so vouches for: they may be links, or another user's. */
  namedFolders: readonly string[];
  extensionsFolder: string;

  host: HostName | 'auto';
  /** `latest`, a version or a commit. */
  codeVersion: string;
  /** Undefined means stable, unless an earlier command has set up Insiders. */
  quality: Quality | undefined;
  /** An installed editor to use in place of a download. */
  codePath: string | undefined;
  rebuild: RebuildMode | undefined;
  browserPath: string | undefined;
  driverPath: string | undefined;
  withDeps: boolean;

  packageOptions: IPackageOptions;
  /** Fail if a dependency of an extension cannot be installed. */
  requireDependencies: boolean;
  /** Install none of the extensions that it depends on. */
  skipDependencies: boolean;
  /** A folder to load as an extension under development, with no packaging. */
  developmentPath: string | undefined;
  /** Further extensions for this run alone: folders that are or hold some, and VSIX files. */
  extensionPaths: readonly string[];
  extensionIds: readonly { id: string; preRelease: boolean }[];
  /** Start the editor as VS Code starts for extension tests: `ExtensionMode.Test`, and no modal dialogs. */
  testMode: boolean;
  /** In test mode, the editor is to be reset and used again, so its starting state is recorded there too. */
  isReused: boolean;
  /** Record browser traces. The driver then crashes on a second window: see `capabilitiesWith`. */
  tracing: boolean;
  /** Where a debugger can attach to the extension host. */
  debugPort: number | undefined;

  /** Files and folders to open. */
  resources: readonly string[];
  /** Open copies of `resources`, and of any other file of the project that a test opens. */
  copyWorkspace: boolean;
  /** The user's settings, which go on top of ours. */
  settings: Readonly<Record<string, unknown>>;
  /** Further files for the profile's `User` folder, by their path there. */
  userFiles: Readonly<Record<string, string>>;
  locale: string | undefined;
  /** A module whose `locators` go on top of ours. */
  customLocators: string | undefined;
  /** The default timeout of a call, in ms. */
  callTimeout: number | undefined;
  /** Make an error of each leniency. */
  strict: boolean;
  coverage: boolean;
  baselines: BaselineOptions;

  /** Undefined leaves it to the host. */
  display: 'headed' | 'headless' | undefined;
  windowSize: WindowSize;
  /** A person works in the window, so a smaller screen may shrink it. */
  fitsScreen?: boolean;
  /** Further arguments for the program that shows the window. */
  launchArgs: readonly string[];
  /** Further arguments of VS Code's own command line, which only the desktop host has. */
  desktopArgs: readonly string[];
  /** Further variables for the extension host. Null takes one away. */
  environment: Readonly<Record<string, string | null>>;
  /** The address of a Selenium Grid, to take the web host's browser from. */
  grid: string | undefined;
  /** Where the editor listens in place of loopback, and the name by which the browser reaches it. */
  expose: { address: string; name: string } | undefined;
  /** One of ChromeDriver's own levels. */
  driverLogLevel: string | undefined;
}
