import { logging } from 'selenium-webdriver';

export enum ReleaseQuality {
  Stable = 'stable',
  Insider = 'insider',
}

export interface CustomPageObjectsOptions {
  /** A module that exports further `locators`. */
  locatorsPath: string;
}

/** Each of these means the same as a flag of `extest run-tests`. */
export interface RunOptions {
  vscodeVersion?: string;
  /** A `settings.json`. */
  settings?: string;
  /** Uninstall the extension afterwards. */
  cleanup?: boolean;
  /** A Mocha config. */
  config?: string;
  logLevel?: logging.Level;
  offline?: boolean;
  resources: string[];
  customPageObjects?: CustomPageObjectsOptions;
  locale?: string;
  keybindings?: string;
  snippets?: string;
}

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
