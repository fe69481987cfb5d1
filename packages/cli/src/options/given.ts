import type { IPackageOptions } from '@vscode/vsce';

/**
 * The parts of a `.vscode-test` configuration that have no equivalent flag. This must be plain data, because it is sent
 * to other processes.
 */
export interface Configuration {
  /** The folder of the `.vscode-test` file, from which `patterns` are resolved. */
  folder: string;
  /** The name of the configuration in messages. */
  description: string;
  /** The configuration's label, or else its index. Undefined if the file has only one configuration. */
  label: string | undefined;
  patterns: string[];
  ignore: readonly string[];
  mocha: Record<string, unknown>;
  env: Record<string, string | null>;
  /** `disablesExtensions`, `settings` and `desktopArgs` come from the configuration's `launchArgs`. */
  disablesExtensions: boolean;
  settings: Record<string, unknown>;
  desktopArgs: string[];
  /** A config for c8. */
  coverage: Record<string, unknown>;
}

/**
 * Options as the user gave them, through flags, the environment, the config file or the `ExTester` class.
 * `resolveOptions` validates them and fills in the defaults.
 */
export interface GivenOptions {
  testFiles?: readonly string[];
  openResource?: readonly string[];
  apiTestFiles?: readonly string[];
  extensionTestsPath?: string;
  waitForDebugger?: string | number;
  mochaConfig?: string;
  customPageObjects?: string;
  coverage?: boolean;
  copyWorkspace?: boolean;
  isolate?: string;
  watch?: boolean;
  keepOpen?: boolean;
  idleTimeout?: string;
  pauseOnFailure?: boolean;
  trace?: boolean;
  strict?: boolean;
  callTimeout?: string | number;
  reportDir?: string;
  list?: boolean;
  only?: readonly string[];
  lastFailed?: boolean;
  repeatEach?: string | number;
  events?: string;
  buildScript?: readonly string[];

  configuration?: Configuration;
  testConfig?: string;
  listConfiguration?: boolean;
  run?: readonly string[];
  ignore?: readonly string[];
  file?: readonly string[];
  installExtensions?: readonly string[];
  skipExtensionDependencies?: boolean;
  watchFiles?: readonly string[];
  watchIgnore?: readonly string[];
  coverageOutput?: string;
  coverageReporter?: readonly string[];

  update?: boolean;
  baselineDir?: string;
  tolerance?: string | number;
  filters?: readonly string[];
  label?: readonly string[];
  skip?: readonly string[];
  fixtures?: readonly string[];
  viteConfig?: string;
  storybook?: string;
  storySize?: string;
  narrowStorySize?: string;
  storyGlobal?: readonly string[];
  storyTheme?: string;
  reducedMotion?: boolean;

  scenarioFiles?: readonly string[];
  scenario?: readonly string[];
  build?: string;
  baselineBuild?: string;
  baselineExtension?: string;
  setting?: readonly string[];
  testSetting?: readonly string[];
  baselineSetting?: readonly string[];
  runs?: string | number;
  threshold?: string | number;
  noBaseline?: boolean;
  saveBaseline?: string | true;
  baseline?: string;
  resume?: string;
  force?: boolean;
  ci?: boolean;
  verbose?: boolean;
  iterations?: string | number;
  heapSnapshots?: boolean;

  grep?: string;
  fgrep?: string;
  invert?: boolean;
  bail?: boolean;
  reporter?: string;
  reporterOption?: readonly string[];
  timeout?: string | number;
  retries?: string;
  slow?: string;
  forbidOnly?: boolean;
  forbidPending?: boolean;
  failZero?: boolean;
  color?: boolean;
  noColor?: boolean;
  diff?: boolean;
  noDiff?: boolean;
  inlineDiffs?: boolean;
  fullTrace?: boolean;
  parallel?: boolean;
  jobs?: string;

  workers?: string | number;
  shard?: string;
  grid?: string;
  expose?: string;
  exposedAs?: string;

  host?: string;
  codeVersion?: string;
  type?: string;
  codePath?: string;
  codeSettings?: string;
  codeKeybindings?: string;
  codeSnippets?: string;
  locale?: string;
  launchArg?: readonly string[];

  browser?: string;
  coi?: boolean;
  permission?: readonly string[];
  folderUri?: string;
  port?: string | number;
  printServerLog?: boolean;

  extensionDevelopmentPath?: string;
  extensionPath?: readonly string[];
  extensionId?: readonly string[];
  packageOptions?: string | IPackageOptions;
  yarn?: boolean;
  fromSource?: boolean;
  vsixFile?: readonly string[];
  installDependencies?: boolean;
  preRelease?: boolean;
  uninstallExtension?: boolean;

  headed?: boolean;
  headless?: boolean;
  windowSize?: string;
  browserPath?: string;
  driverPath?: string;
  logLevel?: string;
  withDeps?: boolean;
  launch?: boolean;

  config?: string;
  storage?: string;
  extensionsDir?: string;
  noCache?: boolean;
  fresh?: boolean;
  offline?: boolean;
}

function givenByEnvironment(env: NodeJS.ProcessEnv): GivenOptions {
  return {
    storage: env.TEST_RESOURCES,
    codeVersion: env.CODE_VERSION,
    type: env.CODE_TYPE,
    extensionsDir: env.EXTENSIONS_FOLDER,
    host: env.EXTEST_HOST,
  };
}

const liveBaseline = ['baselineBuild', 'baselineExtension', 'baselineSetting'] as const;
/** Options that exclude each other. Setting a key clears the listed options from sources of lower precedence. */
const mutuallyExclusive: Partial<Record<keyof GivenOptions, readonly (keyof GivenOptions)[]>> = {
  headed: ['headless'],
  headless: ['headed'],
  noBaseline: ['baseline', ...liveBaseline],
  saveBaseline: ['baseline', ...liveBaseline],
  baseline: liveBaseline,
  ...Object.fromEntries(liveBaseline.map((name) => [name, ['baseline']])),
};

/** Takes each option from the first source that has it. An empty string or list counts as not given. */
export function firstGiven(...sources: readonly GivenOptions[]): GivenOptions {
  const isGiven = ([, value]: [string, unknown]): boolean =>
    Array.isArray(value) ? value.some(Boolean) : value !== undefined && value !== null && value !== '';
  const merged: GivenOptions = {};
  for (const source of sources.toReversed()) {
    const entries = Object.entries(source).filter(isGiven);
    for (const [name] of entries)
      for (const other of mutuallyExclusive[name as keyof GivenOptions] ?? []) merged[other] = undefined;
    Object.assign(merged, Object.fromEntries(entries));
  }
  return merged;
}

/** Merges the sources of options. Flags override the environment, and the environment overrides the config file. */
export function mergeSources(
  flags: GivenOptions,
  config: GivenOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): GivenOptions {
  return firstGiven(flags, givenByEnvironment(env), config);
}
