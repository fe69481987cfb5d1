import { logging } from 'selenium-webdriver';

/** The release type of VS Code to download and test in. */
export enum ReleaseQuality {
  /** The regular releases of VS Code. */
  Stable = 'stable',
  /** VS Code Insiders, the preview builds. The web host has none. */
  Insider = 'insider',
}

/** Says where the locators of your own page objects are. */
export interface CustomPageObjectsOptions {
  /** The path of a module that exports `locators`, which add to or override the built-in ones. */
  locatorsPath: string;
}

/** The options of `ExTester.runTests`. Each means the same as a flag of `extest run-tests`. */
export interface RunOptions {
  /** `latest`, `min`, `max`, a version number or a commit. `CODE_VERSION` overrides `latest`, the default. */
  vscodeVersion?: string;
  /** The path of a `settings.json` whose settings override the default settings for tests. */
  settings?: string;
  /** Uninstall the extension under test after the run. */
  cleanup?: boolean;
  /** The path of a Mocha config file. By default, the nearest `.mocharc.*`. */
  config?: string;
  /** How much ChromeDriver logs. `Level.INFO`, the default, leaves ChromeDriver at its own level. */
  logLevel?: logging.Level;
  /** Download nothing, and use only what is in the cache. */
  offline?: boolean;
  /** Files and folders to open when VS Code starts. */
  resources: string[];
  /** The locators of your own page objects. */
  customPageObjects?: CustomPageObjectsOptions;
  /** VS Code's display language, such as `de`. Its language pack must be installed. */
  locale?: string;
  /** The path of a `keybindings.json` to put into the profile of the VS Code under test. */
  keybindings?: string;
  /** The path of a folder of snippet files to put into the profile of the VS Code under test. */
  snippets?: string;
}

/** The options that `ExTester.runTests` uses if it is given none. */
export const DEFAULT_RUN_OPTIONS: {
  vscodeVersion: string;
  settings: string;
  logLevel: logging.Level;
  offline: false;
  resources: never[];
} = {
  vscodeVersion: 'latest',
  settings: '',
  logLevel: logging.Level.INFO,
  offline: false,
  resources: [],
};
