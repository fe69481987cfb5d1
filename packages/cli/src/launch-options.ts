// Kept apart from launch.ts, so that a user's compiler need not read the declarations of everything that file imports.
import type { ExTesterRunConfig, ExTesterSetupConfig } from './config/keys';

/** The keys of the config file's `run` section that `launch()` accepts. */
export const runKeys = [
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
  'strict',
  'callTimeout',
  'offline',
  'headless',
  'windowSize',
  'launchArgs',
  'logLevel',
  'grid',
  'expose',
  'exposedAs',
] as const;

/**
 * The options of `launch()`. All but `extensionDevelopmentPath` and `update` are keys of `extester.config.json`, and
 * override that file. Relative paths are resolved from the working directory.
 */
export interface LaunchOptions extends ExTesterSetupConfig, Pick<ExTesterRunConfig, (typeof runKeys)[number]> {
  /** The folder of the extension under test. By default, the working directory. */
  extensionDevelopmentPath?: string;
  /** Write the baselines of `expectScreenshot` that are missing or do not match. */
  update?: boolean;
}
