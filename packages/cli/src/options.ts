import { existsSync } from 'node:fs';
import path from 'node:path';
import type { TestOptions } from '@extest-ui/runner';
import { hasDisplay, projectKey, type SessionOptions } from '@extest-ui/session';
import {
  Cache,
  defaultCacheFolder,
  Http,
  isPlainObject,
  networkFromEnvironment,
  normaliseRequest,
  parseUserJson,
  readUserObject,
  type SetupContext,
  SetupError,
} from '@extest-ui/setup';
import type { VisualOptions } from '@extest-ui/visual';
import type { IPackageOptions } from '@vscode/vsce';
import { defaultStorage, namedVersion } from './defaults';
import { firstGiven, type Given, givenByEnvironment, oneOf, parseSize } from './given';
import { resolveHostOptions } from './host-options';
import { resolveGridOptions, resolveTestOptions } from './test-options';
import { readUserFiles } from './user-files';
import { resolveVisualOptions } from './visual-options';

export interface Options extends SessionOptions, TestOptions, VisualOptions {
  /** What they were made from, for a worker to make its own. */
  given: Given;
  vsixSources: readonly string[];
  preRelease: boolean;
  uninstall: boolean;
}

function parsePackageOptions({ packageOptions = {}, yarn }: Given): IPackageOptions {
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

/** @param settings VS Code's proxy settings apply to our downloads too, where the environment names no proxy */
export function contextOf(
  env: NodeJS.ProcessEnv,
  offline: boolean,
  settings: Record<string, unknown> = {},
): SetupContext {
  const mirror = (variable: string): string | undefined => {
    const address = env[variable];
    if (address && !(/^https?:/i.test(address) && URL.canParse(address)))
      throw new SetupError(`${variable} has to be an http or https address, not "${address}".`);
    return address?.replace(/\/+$/, '') || undefined;
  };
  const network = networkFromEnvironment(env, offline);
  const { 'http.proxy': proxy, 'http.proxyStrictSSL': strict } = settings;
  if (!network.httpsProxy && typeof proxy === 'string' && proxy)
    Object.assign(network, { httpProxy: proxy, httpsProxy: proxy });
  if (strict === false) network.verifyCertificates = false;
  return {
    cache: new Cache(path.resolve(env.EXTEST_CACHE || defaultCacheFolder(env))),
    http: new Http(network),
    machine: { platform: process.platform, arch: process.arch },
    mirrors: {
      vscode: mirror('EXTEST_VSCODE_MIRROR'),
      driver: mirror('EXTEST_DRIVER_MIRROR'),
      electron: mirror('ELECTRON_MIRROR'),
      gallery: mirror('EXTEST_GALLERY'),
    },
  };
}

/**
 * Checks what was given and fills in the rest. Nothing below this package looks for a setting anywhere else.
 * A flag wins over the environment, and that over the config file.
 */
export function resolveOptions(flags: Given, config: Given = {}, env: NodeJS.ProcessEnv = process.env): Options {
  const given = firstGiven(flags, givenByEnvironment(env), config);
  const absolute = (file: string | undefined): string | undefined => file && path.resolve(file);
  const packageOptions = parsePackageOptions(given);
  const project = path.resolve(given.extensionDevelopmentPath ?? packageOptions.cwd ?? '.');
  const storage = absolute(given.storage) ?? defaultStorage;
  const settings = given.codeSettings ? readUserObject(path.resolve(given.codeSettings), 'settings file') : {};
  const quality = given.type
    ? oneOf(given.type.replace(/^insiders$/i, 'insider'), ['stable', 'insider'], 'release type')
    : undefined;
  const request = normaliseRequest({
    version: namedVersion(given.codeVersion ?? 'latest'),
    quality: quality ?? 'stable',
  });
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
    // Projects share the default storage folder, and must not meet each other's extensions there.
    extensionsFolder:
      absolute(given.extensionsDir) ??
      path.join(storage, storage === defaultStorage ? `extensions-${projectKey(process.cwd())}` : 'extensions'),

    codeVersion: request.version,
    quality: request.quality === 'insider' ? 'insider' : quality,
    codePath: given.codePath && existsSync(given.codePath) ? path.resolve(given.codePath) : given.codePath,
    renewal: given.noCache && !given.offline ? 'anew' : given.fresh ? 'fresh' : undefined,
    browserPath: given.browserPath,
    driverPath: given.driverPath,
    withDeps: given.withDeps ?? false,

    packageOptions,
    vsixSources: given.vsixFile ?? [],
    preRelease: given.preRelease ?? false,
    requireDependencies: given.installDependencies ?? false,
    developmentPath,
    testMode: false,
    uninstall: given.uninstallExtension ?? false,

    resources: (given.openResource ?? []).filter(Boolean).map((resource) => path.resolve(resource)),
    copyWorkspace: given.copyWorkspace ?? false,
    settings,
    userFiles: readUserFiles(given),
    locale: parseLocale(given.locale),
    customLocators: absolute(given.customPageObjects),
    coverage: given.coverage ?? false,

    display: wantsWindow ? 'headed' : given.headless ? 'headless' : undefined,
    windowSize: parseSize(given.windowSize ?? '1440x900', '--window_size', 300),
    launchArgs: given.launchArg ?? [],
    driverLogLevel:
      given.logLevel &&
      oneOf(given.logLevel, ['All', 'Debug', 'Info', 'Warning', 'Severe', 'Off'], 'log level').toUpperCase(),
  };
}
