// Turns the configurations of a `.vscode-test` file into what our own flags would have given.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isPlainObject, SetupError } from '@extest-ui/setup';
import { type Configuration, firstGiven, mergeSources, type GivenOptions } from '../options/given';
import { parseFileLine } from '../options/test-options';
import type { ConfigFile } from './config-file';
import {
  type CoverageKeys,
  coverageKeys,
  installationKeys,
  KeyChecker,
  sharedKeys,
  type TestKeys,
  testKeys,
} from './keys';
import { readLaunchArgs } from './launch-args';
import { readMochaKeys, resolveModule } from './mocha-keys';

export interface Configured {
  /** The options for each chosen configuration. */
  runs: GivenOptions[];
  /** A warning for each key that has no effect. */
  warnings: string[];
}

const browsers = ['chromium', 'firefox', 'webkit'];

function chosenIndexes({ file, tests }: ConfigFile, labels: readonly string[] = []): number[] {
  const indexOf = (label: string): number => {
    const named = tests.findIndex((test) => test.label === label);
    if (named >= 0) return named;
    if (/^\d+$/.test(label) && Number(label) < tests.length) return Number(label);
    const known = tests.map((test, index) => JSON.stringify(test.label ?? index));
    throw new SetupError(`${file} has no configuration with the label "${label}".`, [`It has: ${known.join(', ')}`]);
  };
  return labels.length > 0 ? [...new Set(labels.map(indexOf))] : [...tests.keys()];
}

function extensionsOf({ extensionDevelopmentPath = '.' }: TestKeys, folder: string): [string, ...string[]] {
  const [first = '.', ...others] = [extensionDevelopmentPath].flat();
  return [path.resolve(folder, first), ...others.map((place) => path.resolve(folder, place))];
}

function c8ConfigOf(coverage: CoverageKeys, tests: readonly TestKeys[], folder: string): Record<string, unknown> {
  const { include, exclude, includeAll, reporter = ['text-summary', 'html'], output = 'coverage' } = coverage;
  // @vscode/test-cli matches absolute paths, but c8 matches paths relative to its working directory.
  const relative = (patterns: string | string[] | undefined): string[] | undefined =>
    patterns === undefined
      ? undefined
      : [patterns]
          .flat()
          .map((each) => (path.isAbsolute(each) ? path.relative(folder, each).replaceAll(path.sep, '/') : each));
  const sources = tests.map((test) => {
    const [extension] = extensionsOf(test, folder);
    const usual = ['src', 'lib'].find((name) => existsSync(path.join(extension, name)));
    return path.resolve(extension, test.srcDir ?? usual ?? '.');
  });
  return {
    'include': relative(include),
    'exclude': relative(exclude),
    'all': includeAll,
    'src': [...new Set(sources)],
    'reports-dir': path.resolve(folder, output),
    ...(isPlainObject(reporter) ? { reporter: Object.keys(reporter), reporterOptions: reporter } : { reporter }),
  };
}

function editorOf(test: TestKeys, checker: KeyChecker): GivenOptions {
  const { version, platform = 'desktop', desktopPlatform, download = {} } = test;
  const { fromMachine, fromPath } = checker.check(test.useInstallation ?? {}, installationKeys, 'useInstallation.');
  if (fromMachine)
    checker.warnIgnored('useInstallation.fromMachine', 'your own settings and extensions are never used');
  if (desktopPlatform) checker.warnIgnored('desktopPlatform', 'the build for this machine is used');
  for (const key of Object.keys(download))
    checker.warnIgnored(`download.${key}`, 'downloads have a time limit and a progress line of their own');
  if (platform !== 'desktop' && !browsers.includes(platform))
    throw checker.error(`"platform" has to be one of: desktop, ${browsers.join(', ')}`);
  return {
    ...(version === 'insiders' ? { type: 'insider' } : { codeVersion: version === 'stable' ? 'latest' : version }),
    ...(platform !== 'desktop' && { host: 'standalone', browser: platform }),
    codePath: fromPath,
  };
}

/**
 * Returns the configuration's choice of VS Code. If the flags or the environment give a version, type or path, they
 * replace all three.
 */
function editorUnlessOverridden(overrides: GivenOptions, editor: GivenOptions, checker: KeyChecker): GivenOptions {
  const { host = 'auto', codeVersion, type, codePath } = overrides;
  if (codeVersion ?? type ?? codePath) return { host: editor.host, browser: editor.browser };
  if (!editor.codePath || ['auto', 'desktop'].includes(host)) return editor;
  checker.warnIgnored('useInstallation.fromPath', `the host is ${host}`);
  return { ...editor, codePath: undefined };
}

interface ConfigContext {
  folder: string;
  /** `given` has the options from all sources, and `flags` only those from the command line. */
  given: GivenOptions;
  flags: GivenOptions;
  checker: KeyChecker;
}

function givenBy(
  test: TestKeys,
  known: Pick<Configuration, 'description' | 'label' | 'coverage'>,
  { folder, given, flags, checker }: ConfigContext,
): GivenOptions {
  if (!test.files?.length) throw checker.error('"files" is missing');
  const { resources, locale, ...launch } = readLaunchArgs(test.launchArgs ?? [], folder, checker);
  const [extension, ...further] = extensionsOf(test, folder);
  const { run = [], ignore = [], file = [] } = given;
  const installs = (test.installExtensions ?? []).map((name) => (/\.vsix$/i.test(name) ? path.resolve(name) : name));
  if (launch.disablesExtensions && installs.length > 0)
    checker.warnIgnored('installExtensions', '--disable-extensions is among the launchArgs');
  const variables = Object.entries(test.env ?? {}).map(([name, value]) => [name, value?.toString() ?? null] as const);
  const configuration: Configuration = {
    ...known,
    ...launch,
    folder,
    patterns: run.length > 0 ? run.map((text) => parseFileLine(text)?.file ?? path.resolve(text)) : [test.files].flat(),
    ignore,
    mocha: readMochaKeys(test.mocha ?? {}, folder, checker),
    env: Object.fromEntries(variables),
  };
  const overrides = mergeSources(flags);
  const own: GivenOptions = {
    ...editorUnlessOverridden(overrides, editorOf(test, checker), checker),
    extensionDevelopmentPath: extension,
    locale,
    skipExtensionDependencies: launch.disablesExtensions || test.skipExtensionDependencies,
  };
  return {
    ...firstGiven(overrides, own, given),
    // `openResource`, `codeSettings` and `copyWorkspace` from extester.config.json are meant for UI tests, so they are
    // not used.
    openResource: flags.openResource ?? [
      ...resources,
      ...(test.workspaceFolder ? [path.resolve(folder, test.workspaceFolder)] : []),
    ],
    codeSettings: flags.codeSettings,
    copyWorkspace: flags.copyWorkspace,
    configuration,
    extensionPath: [...further, ...(given.extensionPath ?? [])],
    installExtensions: [...(launch.disablesExtensions ? [] : installs), ...(given.installExtensions ?? [])],
    file: file.map((name) => resolveModule(name, folder, checker)),
    testFiles: run,
  };
}

/**
 * Turns the chosen configurations into options. Flags and the environment override the `.vscode-test` file, which
 * overrides `extester.config.json`.
 */
export function configurationsOf(config: ConfigFile, given: GivenOptions, flags: GivenOptions): Configured {
  const { file, tests, shared } = config;
  const folder = path.dirname(file);
  const name = path.relative('.', file);
  const ofFile = new KeyChecker(name);
  const coverage = ofFile.check(ofFile.check(shared, sharedKeys).coverage ?? {}, coverageKeys, 'coverage.');
  const chosen = chosenIndexes(config, given.label).map((index) => {
    const keys = tests[index] ?? {};
    const isUnique = typeof keys.label === 'string' && tests.findIndex((each) => each.label === keys.label) === index;
    const label = tests.length === 1 ? undefined : isUnique ? (keys.label as string) : String(index);
    const description = label === undefined ? name : `${name}, configuration "${label}"`;
    const checker = new KeyChecker(description);
    return { test: checker.check<TestKeys>(keys, testKeys), label, description, checker };
  });
  const c8 = c8ConfigOf(
    coverage,
    chosen.map(({ test }) => test),
    folder,
  );
  const runs = chosen.map(({ test, checker, ...known }) =>
    givenBy(test, { ...known, coverage: c8 }, { folder, given, flags, checker }),
  );
  return { runs, warnings: [ofFile, ...chosen.map(({ checker }) => checker)].flatMap(({ warnings }) => warnings) };
}
