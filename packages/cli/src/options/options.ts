import { existsSync } from 'node:fs';
import path from 'node:path';
import type { C8Settings, TestOptions } from '@extest-ui/runner';
import { hasDisplay, projectKey, type SessionOptions } from '@extest-ui/session';
import { isPlainObject, parseUserJson, readUserObject, SetupError } from '@extest-ui/setup';
import type { VisualOptions } from '@extest-ui/visual';
import type { IPackageOptions } from '@vscode/vsce';
import { contextOf } from './context';
import { defaultStorage } from './defaults';
import { mergeSources, type GivenOptions } from './given';
import { resolveHostOptions } from './host-options';
import { resolveGridOptions, resolveTestOptions } from './test-options';
import { readUserFiles } from './user-files';
import { oneOf, parseSize, parseTimeout } from './values';
import { resolveVisualOptions } from './visual-options';

export interface Options extends SessionOptions, TestOptions, VisualOptions {
  /** The unresolved options, from which a worker process resolves its own. */
  given: GivenOptions;
  vsixSources: readonly string[];
  preRelease: boolean;
  uninstall: boolean;
  c8: C8Settings;
}

/**
 * Removes two of our default settings. Tests written for `@vscode/test-cli` expect VS Code's own defaults, and can
 * observe these two through the API.
 */
const stockSettings = { 'workbench.editor.enablePreview': undefined, 'git.openRepositoryInParentFolders': undefined };

function parsePackageOptions({ packageOptions = {}, yarn }: GivenOptions): IPackageOptions {
  const parsed =
    typeof packageOptions === 'string'
      ? parseUserJson(packageOptions.replace(/^'(.*)'$/s, '$1'), '--package_options')
      : packageOptions;
  if (!isPlainObject(parsed))
    throw new SetupError('--package_options takes a JSON object, such as {"followSymlinks":true}.');
  return { ...(yarn !== undefined && { useYarn: yarn }), ...parsed };
}

function parseLocale(locale: string | undefined): string | undefined {
  if (locale && !/^[a-z]{2,3}([-_]\w+)*$/i.test(locale))
    throw new SetupError(`"${locale}" is not a locale, such as de or zh-cn.`);
  return locale?.toLowerCase().replaceAll('_', '-');
}

function parseCallTimeout(given: string | number | undefined): number | undefined {
  const timeout = given === undefined ? undefined : parseTimeout(String(given), '--call_timeout');
  if (timeout === 0) throw new SetupError('--call_timeout has to be more than 0: every call has a deadline.');
  return timeout;
}

/** The folder of the extension under test. */
export function projectOf(given: GivenOptions): string {
  return path.resolve(given.extensionDevelopmentPath ?? parsePackageOptions(given).cwd ?? '.');
}

/**
 * Validates the given options and fills in the defaults. The other packages take their options only from the result.
 */
export function resolveOptions(
  flags: GivenOptions,
  config: GivenOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): Options {
  const given = mergeSources(flags, config, env);
  const absolute = (file: string | undefined): string | undefined => file && path.resolve(file);
  const project = projectOf(given);
  const storage = absolute(given.storage) ?? defaultStorage;
  const { configuration, coverageOutput, coverageReporter = [] } = given;
  const settings = {
    ...(configuration && { ...stockSettings, ...configuration.settings }),
    ...(given.codeSettings && readUserObject(path.resolve(given.codeSettings), 'settings file')),
  };
  const developmentPath =
    given.fromSource || given.coverage || given.watch ? project : absolute(env.EXTENSION_DEV_PATH || undefined);
  if (developmentPath && !existsSync(developmentPath))
    throw new SetupError(`EXTENSION_DEV_PATH: ${developmentPath} does not exist.`);
  if (given.headed && given.headless) throw new SetupError('--headed and --headless cannot both be given.');

  const wantsWindow = given.headed || (given.pauseOnFailure && !given.headless && !given.grid);
  if (wantsWindow && !given.headed && !hasDisplay(env))
    throw new SetupError('--pause_on_failure shows the window, which needs a display, and DISPLAY is not set.');

  return {
    given,
    ...resolveTestOptions(given, { project, storage }, env),
    ...resolveGridOptions(given),
    ...resolveHostOptions(given),
    ...resolveVisualOptions(given, project),
    context: contextOf(env, given.offline ?? false, settings),
    project,
    storage,
    storageRoot: storage,
    namedFolders: [given.storage, given.extensionsDir, given.reportDir].flatMap((named) => absolute(named) ?? []),
    // Projects share the default storage folder, so each gets its own extensions folder there.
    extensionsFolder: configuration?.disablesExtensions
      ? path.join(storage, 'extensions-none')
      : (absolute(given.extensionsDir) ??
        path.join(storage, storage === defaultStorage ? `extensions-${projectKey(process.cwd())}` : 'extensions')),

    rebuild: given.noCache && !given.offline ? 'anew' : given.fresh ? 'fresh' : undefined,
    browserPath: given.browserPath,
    driverPath: given.driverPath,
    withDeps: given.withDeps ?? false,

    packageOptions: { ...parsePackageOptions(given), cwd: project },
    vsixSources: given.vsixFile ?? [],
    preRelease: given.preRelease ?? false,
    requireDependencies: given.installDependencies ?? false,
    skipDependencies: given.skipExtensionDependencies ?? false,
    developmentPath,
    testMode: false,
    isReused: false,
    tracing: false,
    uninstall: given.uninstallExtension ?? false,

    resources: (given.openResource ?? []).filter(Boolean).map((resource) => path.resolve(resource)),
    copyWorkspace: given.copyWorkspace ?? false,
    settings,
    userFiles: readUserFiles(given),
    locale: parseLocale(given.locale),
    customLocators: absolute(given.customPageObjects),
    callTimeout: parseCallTimeout(given.callTimeout),
    coverage: given.coverage ?? false,
    c8: {
      config: configuration?.coverage,
      flags: [
        ...(coverageOutput ? [`--reports-dir=${path.resolve(coverageOutput)}`] : []),
        ...coverageReporter.map((name) => `--reporter=${name}`),
      ],
    },

    display: wantsWindow ? 'headed' : given.headless ? 'headless' : undefined,
    windowSize: parseSize(given.windowSize ?? '1440x900', '--window_size', 300),
    launchArgs: [...(given.reducedMotion ? ['--force-prefers-reduced-motion'] : []), ...(given.launchArg ?? [])],
    desktopArgs: configuration?.desktopArgs ?? [],
    environment: configuration?.env ?? {},
    driverLogLevel:
      given.logLevel &&
      oneOf(given.logLevel, ['All', 'Debug', 'Info', 'Warning', 'Severe', 'Off'], 'log level').toUpperCase(),
  };
}
