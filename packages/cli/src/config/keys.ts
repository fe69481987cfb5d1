import type { IPackageOptions } from '@vscode/vsce';
import type { GivenOptions } from '../options/given';

/** The VS Code themes that a Storybook story can be given. */
export const storyThemes = ['dark', 'light', 'high-contrast', 'high-contrast-light'] as const;

/** The keys that both the `setup` and the `run` section of `extester.config.json` accept. */
interface SharedConfig {
  /**
   * The VS Code version: latest, min or max (the oldest or newest supported), a version number or a commit. Default:
   * latest.
   */
  vscodeVersion?: string;
  /** The VS Code release type: stable or insider. Default: stable. */
  type?: 'stable' | 'insider';
  /**
   * Where VS Code runs: desktop, web (in a browser, with a server), standalone (in a browser only), or auto (default),
   * which is desktop if available and otherwise web.
   */
  host?: 'auto' | 'desktop' | 'web' | 'standalone';
  /** The path of an installed VS Code, a fork or a build for the standalone host, to use instead of a download. */
  codePath?: string;
  /**
   * The storage folder, for the profile, logs, screenshots and reports. Default: `test-resources`, in the system's
   * temporary folder.
   */
  storage?: string;
  /** The folder that extensions are installed into. Default: a folder in the storage folder. */
  extensionsDir?: string;
  /** A `settings.json` whose settings override the default settings for tests. */
  settings?: string;
  /** Load the extension from its folder, without packaging it or running its `vscode:prepublish` script. */
  fromSource?: boolean;
  /** The Chrome or Chromium executable for the web and standalone hosts. Default: one is found or downloaded. */
  browserPath?: string;
  /** The ChromeDriver executable. Default: a matching one is found or downloaded. */
  driverPath?: string;
}

/** The `setup` section of `extester.config.json`: getting VS Code, and packaging and installing the extension. */
export interface ExTesterSetupConfig extends SharedConfig {
  /** Options for packaging with vsce, such as `{ "followSymlinks": true }`. */
  packageOptions?: IPackageOptions;
  /** Package with Yarn. The same as `packageOptions.useYarn`. */
  useYarn?: boolean;
  /** Fail, instead of warning, if an extension that yours depends on cannot be installed. */
  installDependencies?: boolean;
  /** Download and package again, instead of using cached downloads or the last VSIX. */
  noCache?: boolean;
}

/** The `run` section of `extester.config.json`: starting VS Code and running the tests. */
export interface ExTesterRunConfig extends SharedConfig {
  /** The UI test files or glob patterns to run, in this order, if the command names none. */
  testFiles?: string[];
  /** The test files or glob patterns for `extest api-tests`, if the command names none. */
  apiTestFiles?: string[];
  /** Files and folders to open when VS Code starts. */
  resources?: string[];
  /** Additional extensions for each run, as folders or VSIX files. */
  extensionPaths?: string[];
  /** Additional extensions for each run from the gallery, each as `publisher.name[@version|@prerelease]`. */
  extensionIds?: string[];
  /** Serve VS Code with cross-origin isolation, which `SharedArrayBuffer` needs; selects the standalone host. */
  coi?: boolean;
  /** Browser permissions to grant, such as `clipboard-read`; selects the standalone host. */
  permissions?: string[];
  /** The URI of a workspace to open, on a file system that an extension provides; selects the standalone host. */
  folderUri?: string;
  /** The Mocha config file; flags override its options. Default: the nearest `.mocharc.*`. */
  mochaConfig?: string;
  /** A `keybindings.json` to put into the profile of the VS Code under test. */
  keybindings?: string;
  /** A folder of snippet files to put into the profile of the VS Code under test. */
  snippets?: string;
  /** VS Code's display language, such as de; its language pack must be installed. Default: English. */
  locale?: string;
  /** A module that exports locators, which add to or override the built-in ones. */
  customPageObjects?: string;
  /** Uninstall the extension under test after the run. */
  cleanup?: boolean;
  /** Measure the extension's code coverage, and report it with c8; implies `--from_source`. */
  coverage?: boolean;
  /** Download nothing, and use only what is in the cache. */
  offline?: boolean;
  /** Unpack a private copy of VS Code for this run, instead of using the shared one in the cache. */
  fresh?: boolean;
  /** How much ChromeDriver logs: ALL, Debug, Info, Warning, Severe or OFF. Default: ChromeDriver's own level. */
  logLevel?: 'Debug' | 'Info' | 'Warning' | 'Severe' | 'OFF' | 'ALL';
  /**
   * `true` hides the window, and `false` shows it. Default: shown on the desktop host if there is a display, and
   * otherwise hidden.
   */
  headless?: boolean;
  /** The size of the window, in pixels, as WIDTHxHEIGHT. Default: 1440x900. */
  windowSize?: string;
  /** Additional command-line arguments for desktop VS Code, or for the browser on the other hosts. */
  launchArgs?: string[];
  /**
   * What to do between test files: none (default), reset to tidy up the workbench, or restart to start VS Code with an
   * empty profile.
   */
  isolate?: 'none' | 'reset' | 'restart';
  /** Open temporary copies of your files and folders, so that tests cannot change the originals. */
  copyWorkspace?: boolean;
  /** Take a screenshot of each step, and show them with each failure in the report. */
  trace?: boolean;
  /** Make an error of anything that could let a test pass wrongly, such as a label that matches several items. */
  strict?: boolean;
  /** The timeout for each page-object or driver call, in ms. Default: 10000. */
  callTimeout?: number;
  /** The folder for the results and reports. Default: report, in the storage folder. */
  reportDir?: string;
  /** Run test files in parallel, in this many VS Code instances. Default: 1. */
  workers?: number;
  /** The URL of a Selenium Grid that provides the browsers; selects the web host. */
  grid?: string;
  /** With `--grid`, listen on this IP address instead of loopback, so that the Grid's nodes can reach VS Code. */
  expose?: string;
  /**
   * With `--expose`, the host name or IP address by which the Grid's nodes reach this machine. Default: the exposed
   * address.
   */
  exposedAs?: string;
}

/** The `visual` section of `extester.config.json`: screenshots, component fixtures and Storybook stories. */
export interface ExTesterVisualConfig {
  /** The folder of the baseline screenshots. Default: baselines, in the project. */
  baselineDir?: string;
  /**
   * The fraction of a screenshot's pixels that may differ from its baseline, from 0 to 1. Default: only scattered noise
   * may differ, up to 0.01.
   */
  tolerance?: number;
  /** Glob patterns for the fixture files. The default is every `*.fixture.ts` and `*.fixture.tsx` file. */
  fixtures?: string[];
  /** The Vite config that builds the fixtures. Default: the project's `vite.config.*`. */
  viteConfig?: string;
  /** The folder of a built Storybook, or the URL of a running one, whose stories are to be checked. */
  storybook?: string;
  /** The viewport for stories, in pixels, as WIDTHxHEIGHT. Default: 420x720. */
  storySize?: string;
  /** The viewport for stories whose id ends in -200, in pixels, as WIDTHxHEIGHT. Default: 200x720. */
  narrowStorySize?: string;
  /** Storybook globals, each as `name=value`, such as `theme=dark`. */
  storyGlobals?: string[];
  /**
   * Give stories the variables and styles of a VS Code theme: dark, light, high-contrast or high-contrast-light.
   * Default: no theme.
   */
  storyTheme?: (typeof storyThemes)[number];
  /** Make pages match the media query `prefers-reduced-motion: reduce`. */
  reducedMotion?: boolean;
  /** The ids of fixtures and stories to skip, in which `*` matches any text. */
  skip?: string[];
}

/** The keys that both the `perf` and the `leak` section of `extester.config.json` accept. */
interface ScenariosConfig {
  /**
   * The scenario files or glob patterns, if the command names none. The default is every `*.scenario.ts` file, or else
   * every `*.scenario.js` file.
   */
  scenarioFiles?: string[];
  /** The timeout for each setup, run or teardown of a scenario, in ms. Default: 120000. */
  scenarioTimeout?: number;
  /**
   * The VS Code to measure, as a version or a path. Default: the one that `--code_version` or `--code_path` chooses.
   */
  build?: string;
  /** VS Code settings, each as `key=value`; a value is parsed as JSON if possible. */
  extraSettings?: string[];
  /**
   * How much a measurement may grow before the command fails. For `extest perf`, it is a fraction of the baseline, 0.2
   * by default. For `extest leak`, it is in MB per iteration, 2 by default.
   */
  threshold?: number;
  /** Print all the measurements of each run or iteration. */
  verbose?: boolean;
}

/**
 * The `perf` section of `extester.config.json`, for `extest perf`. The test side is the extension in the project, and
 * the baseline is what it is compared with.
 */
export interface ExTesterPerfConfig extends ScenariosConfig {
  /** How many times to run each scenario on each side. Default: 5. */
  runs?: number;
  /** VS Code settings for the test side only, each as `key=value`. */
  testSettings?: string[];
  /** Compare with the results that `--save_baseline` saved in this file, instead of measuring a baseline. */
  baseline?: string;
  /** The VS Code for the baseline, as a version or a path. Default: the same as for the test side. */
  baselineBuild?: string;
  /** The extension for the baseline, as a folder or a VSIX file. Default: the same as for the test side. */
  baselineExtension?: string;
  /** VS Code settings for the baseline only, each as `key=value`. */
  baselineSettings?: string[];
  /**
   * Exit with 1 if the verdict is inconclusive, and run the scenarios in strict mode. Default: as in the `run` section.
   */
  strict?: boolean;
}

/** The `leak` section of `extester.config.json`, for `extest leak`. */
export interface ExTesterLeakConfig extends ScenariosConfig {
  /** How many times to repeat each scenario, after one warm-up iteration. Default: 10. */
  iterations?: number;
  /** Save heap snapshots from before and after the iterations, beside the report. */
  heapSnapshots?: boolean;
}

/**
 * The contents of `extester.config.json`. Each key in a section means the same as a command-line flag. A relative path
 * is resolved from the folder of the config file that contains it.
 */
export interface ExTesterConfig {
  /** The version of the config file format. Default: 1. */
  version?: 1;
  /**
   * A config file to build on, or a list of them. A later file overrides an earlier one, and this file overrides them
   * all.
   */
  extends?: string | string[];
  /** Options for getting VS Code, and for packaging and installing the extension. */
  setup?: ExTesterSetupConfig;
  /** Options for starting VS Code and running the tests. */
  run?: ExTesterRunConfig;
  /** Options for screenshots, component fixtures and Storybook stories. */
  visual?: ExTesterVisualConfig;
  /** Options for `extest perf`, which looks for slowdowns. */
  perf?: ExTesterPerfConfig;
  /** Options for `extest leak`, which looks for memory leaks. */
  leak?: ExTesterLeakConfig;
}

export interface Key {
  /** The option that the key sets. */
  means: keyof GivenOptions;
  /**
   * The type of the value. These are resolved from the folder of their config file: `path`, `paths`, `patterns`, a
   * `place` that is not a URL, and a `build` that begins with a dot.
   */
  kind:
    | 'text'
    | 'texts'
    | 'path'
    | 'paths'
    | 'patterns'
    | 'flag'
    | 'count'
    | 'share'
    | 'amount'
    | 'place'
    | 'build'
    | 'object'
    | readonly string[];
  /** The description in the schema. By default, the help text of the key's flag. */
  help?: string;
}

const shared: Record<keyof SharedConfig, Key> = {
  vscodeVersion: { means: 'codeVersion', kind: 'text' },
  type: { means: 'type', kind: ['stable', 'insider'] },
  host: { means: 'host', kind: ['auto', 'desktop', 'web', 'standalone'] },
  codePath: { means: 'codePath', kind: 'path' },
  storage: { means: 'storage', kind: 'path' },
  extensionsDir: { means: 'extensionsDir', kind: 'path' },
  settings: { means: 'codeSettings', kind: 'path' },
  fromSource: { means: 'fromSource', kind: 'flag' },
  browserPath: { means: 'browserPath', kind: 'path' },
  driverPath: { means: 'driverPath', kind: 'path' },
};

const setup: Record<keyof ExTesterSetupConfig, Key> = {
  ...shared,
  packageOptions: { means: 'packageOptions', kind: 'object' },
  useYarn: { means: 'yarn', kind: 'flag' },
  installDependencies: { means: 'installDependencies', kind: 'flag' },
  noCache: { means: 'noCache', kind: 'flag' },
};

const run: Record<keyof ExTesterRunConfig, Key> = {
  ...shared,
  testFiles: {
    means: 'testFiles',
    kind: 'patterns',
    help: 'the UI test files or glob patterns to run, in this order, if the command names none',
  },
  apiTestFiles: {
    means: 'apiTestFiles',
    kind: 'patterns',
    help: 'the test files or glob patterns for extest api-tests, if the command names none',
  },
  extensionPaths: {
    means: 'extensionPath',
    kind: 'paths',
    help: 'additional extensions for each run, as folders or VSIX files',
  },
  extensionIds: {
    means: 'extensionId',
    kind: 'texts',
    help: 'additional extensions for each run from the gallery, each as publisher.name[@version|@prerelease]',
  },
  coi: {
    means: 'coi',
    kind: 'flag',
    help: 'serve VS Code with cross-origin isolation, which SharedArrayBuffer needs; selects the standalone host',
  },
  permissions: {
    means: 'permission',
    kind: 'texts',
    help: 'browser permissions to grant, such as clipboard-read; selects the standalone host',
  },
  folderUri: {
    means: 'folderUri',
    kind: 'text',
    help: 'the URI of a workspace to open, on a file system that an extension provides; selects the standalone host',
  },
  resources: { means: 'openResource', kind: 'paths' },
  mochaConfig: { means: 'mochaConfig', kind: 'path' },
  keybindings: { means: 'codeKeybindings', kind: 'path' },
  snippets: { means: 'codeSnippets', kind: 'path' },
  locale: { means: 'locale', kind: 'text' },
  customPageObjects: { means: 'customPageObjects', kind: 'path' },
  cleanup: { means: 'uninstallExtension', kind: 'flag' },
  coverage: { means: 'coverage', kind: 'flag' },
  offline: { means: 'offline', kind: 'flag' },
  fresh: { means: 'fresh', kind: 'flag' },
  logLevel: {
    means: 'logLevel',
    kind: ['Debug', 'Info', 'Warning', 'Severe', 'OFF', 'ALL'],
    help: "how much ChromeDriver logs: ALL, Debug, Info, Warning, Severe or OFF (default: ChromeDriver's own level)",
  },
  headless: {
    means: 'headless',
    kind: 'flag',
    help: 'true hides the window, and false shows it (default: shown on the desktop host if there is a display, and otherwise hidden)',
  },
  windowSize: { means: 'windowSize', kind: 'text' },
  isolate: { means: 'isolate', kind: ['none', 'reset', 'restart'] },
  copyWorkspace: { means: 'copyWorkspace', kind: 'flag' },
  trace: { means: 'trace', kind: 'flag' },
  strict: { means: 'strict', kind: 'flag' },
  callTimeout: {
    means: 'callTimeout',
    kind: 'count',
    help: 'the timeout for each page-object or driver call, in ms (default: 10000)',
  },
  reportDir: { means: 'reportDir', kind: 'path' },
  workers: { means: 'workers', kind: 'count' },
  grid: { means: 'grid', kind: 'text' },
  expose: { means: 'expose', kind: 'text' },
  exposedAs: { means: 'exposedAs', kind: 'text' },
  launchArgs: {
    means: 'launchArg',
    kind: 'texts',
    help: 'additional command-line arguments for desktop VS Code, or for the browser on the other hosts',
  },
};

const visual: Record<keyof ExTesterVisualConfig, Key> = {
  baselineDir: { means: 'baselineDir', kind: 'path' },
  tolerance: { means: 'tolerance', kind: 'share' },
  fixtures: {
    means: 'fixtures',
    kind: 'patterns',
    help: 'glob patterns for the fixture files (default: **/*.fixture.{ts,tsx})',
  },
  viteConfig: { means: 'viteConfig', kind: 'path' },
  storybook: { means: 'storybook', kind: 'place' },
  storySize: { means: 'storySize', kind: 'text' },
  narrowStorySize: { means: 'narrowStorySize', kind: 'text' },
  storyGlobals: {
    means: 'storyGlobal',
    kind: 'texts',
    help: 'Storybook globals, each as "name=value", such as "theme=dark"',
  },
  storyTheme: { means: 'storyTheme', kind: storyThemes },
  reducedMotion: { means: 'reducedMotion', kind: 'flag' },
  skip: { means: 'skip', kind: 'texts', help: 'the ids of fixtures and stories to skip, in which * matches any text' },
};

const scenarios: Record<Exclude<keyof ScenariosConfig, 'threshold'>, Key> = {
  scenarioFiles: {
    means: 'scenarioFiles',
    kind: 'patterns',
    help: 'the scenario files or glob patterns, if the command names none (default: **/*.scenario.ts, or else **/*.scenario.js)',
  },
  scenarioTimeout: {
    means: 'timeout',
    kind: 'count',
    help: 'the timeout for each setup, run or teardown of a scenario, in ms (default: 120000)',
  },
  build: { means: 'build', kind: 'build' },
  extraSettings: {
    means: 'setting',
    kind: 'texts',
    help: 'VS Code settings, each as "key=value"; a value is parsed as JSON if possible',
  },
  verbose: { means: 'verbose', kind: 'flag' },
};

const perf: Record<keyof ExTesterPerfConfig, Key> = {
  ...scenarios,
  threshold: {
    means: 'threshold',
    kind: 'amount',
    help: 'how much a measurement may grow, as a fraction of the baseline (default: 0.2, which is 20%)',
  },
  runs: { means: 'runs', kind: 'count', help: 'how many times to run each scenario on each side (default: 5)' },
  testSettings: {
    means: 'testSetting',
    kind: 'texts',
    help: 'VS Code settings for the test side only, each as "key=value"',
  },
  baseline: { means: 'baseline', kind: 'path' },
  baselineBuild: { means: 'baselineBuild', kind: 'build' },
  baselineExtension: { means: 'baselineExtension', kind: 'path' },
  baselineSettings: {
    means: 'baselineSetting',
    kind: 'texts',
    help: 'VS Code settings for the baseline only, each as "key=value"',
  },
  strict: {
    means: 'strict',
    kind: 'flag',
    help: 'exit with 1 if the verdict is inconclusive, and run the scenarios in strict mode (default: as in the "run" section)',
  },
};

const leak: Record<keyof ExTesterLeakConfig, Key> = {
  ...scenarios,
  threshold: { means: 'threshold', kind: 'amount', help: 'how much a heap may grow, in MB per iteration (default: 2)' },
  iterations: { means: 'iterations', kind: 'count' },
  heapSnapshots: { means: 'heapSnapshots', kind: 'flag' },
};

export const sections: Record<'setup' | 'run' | 'visual' | 'perf' | 'leak', Record<string, Key>> = {
  setup,
  run,
  visual,
  perf,
  leak,
};
