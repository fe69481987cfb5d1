import { SetupError } from '@extest-ui/setup';
import type { IPackageOptions } from '@vscode/vsce';

/** What the user asked for, as they wrote it, through flags, the environment, the config file or the `ExTester` class. */
export interface Given {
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
  pauseOnFailure?: boolean;
  trace?: boolean;
  reportDir?: string;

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

  scenarioFiles?: readonly string[];
  scenario?: readonly string[];
  build?: string;
  baselineBuild?: string;
  baselineExtension?: string;
  setting?: readonly string[];
  testSetting?: readonly string[];
  baselineSetting?: readonly string[];
  runs?: string;
  threshold?: string;
  noBaseline?: boolean;
  saveBaseline?: string | true;
  baseline?: string;
  resume?: string;
  force?: boolean;
  ci?: boolean;
  iterations?: string;
  heapSnapshots?: boolean;

  grep?: string;
  fgrep?: string;
  invert?: boolean;
  bail?: boolean;
  reporter?: string;
  reporterOption?: readonly string[];
  timeout?: string;
  retries?: string;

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

  config?: string;
  storage?: string;
  extensionsDir?: string;
  noCache?: boolean;
  fresh?: boolean;
  offline?: boolean;
}

export function givenByEnvironment(env: NodeJS.ProcessEnv): Given {
  return {
    storage: env.TEST_RESOURCES,
    codeVersion: env.CODE_VERSION,
    type: env.CODE_TYPE,
    extensionsDir: env.EXTENSIONS_FOLDER,
    host: env.EXTEST_HOST,
  };
}

/** Each setting from the first source that has it. An empty text or list counts as not given. */
export function firstGiven(...sources: readonly Given[]): Given {
  const isGiven = ([, value]: [string, unknown]): boolean =>
    Array.isArray(value) ? value.some(Boolean) : value !== undefined && value !== null && value !== '';
  const merged: Given = {};
  for (const source of sources.toReversed()) {
    const entries = Object.entries(source).filter(isGiven);
    // These two are one setting.
    if (entries.some(([name]) => name === 'headed' || name === 'headless')) merged.headed = merged.headless = undefined;
    Object.assign(merged, Object.fromEntries(entries));
  }
  return merged;
}

export function oneOf<const T extends string>(value: string, choices: readonly T[], what: string): T {
  const choice = choices.find((candidate) => candidate.toLowerCase() === value.toLowerCase());
  if (choice) return choice;
  throw new SetupError(`"${value}" is not a ${what}. Choose one of: ${choices.join(', ')}.`);
}

export function parseCount(given: string | number, flag: string, least: number, most: number): number {
  if (/^\d+$/.test(String(given)) && Number(given) >= least && Number(given) <= most) return Number(given);
  throw new SetupError(`${flag} takes a whole number from ${least} to ${most}, not "${given}".`);
}

export function parseSize(text: string, flag: string, least: number): { width: number; height: number } {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if (width && height && Math.min(width, height) >= least && Math.max(width, height) <= 10_000)
    return { width, height };
  throw new SetupError(`${flag} takes a width and a height from ${least} to 10000, such as 1280x800, not "${text}".`);
}
