import { tmpdir } from 'node:os';
import path from 'node:path';
import { supportedVersions } from '@extest-ui/page-objects/out/internal';
import type { TestOptions } from '@extest-ui/runner';
import { projectKey, type SessionOptions, type WindowSize } from '@extest-ui/session';
import { Cache, defaultCacheFolder, Http, networkFromEnvironment, readUserObject, SetupError } from '@extest-ui/setup';

/** What the user asked for, as they wrote it. */
export interface Given {
  testFiles?: readonly string[];
  openResource?: readonly string[];
  mochaConfig?: string;
  host?: string;
  codeVersion?: string;
  codeSettings?: string;
  launchArg?: readonly string[];
  headed?: boolean;
  windowSize?: string;
  browserPath?: string;
  driverPath?: string;
  withDeps?: boolean;
  storage?: string;
  extensionsDir?: string;
  noCache?: boolean;
  offline?: boolean;
}

export type Options = SessionOptions & TestOptions;

function oneOf<const T extends string>(value: string, choices: readonly T[], what: string): T {
  if (choices.includes(value as T)) return value as T;
  throw new SetupError(`"${value}" is not a ${what}. Choose one of: ${choices.join(', ')}.`);
}

function parseWindowSize(text: string): WindowSize {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if (width && height && Math.min(width, height) >= 300 && Math.max(width, height) <= 10_000) return { width, height };
  throw new SetupError(`--window_size takes a width and a height from 300 to 10000, such as 1280x800, not "${text}".`);
}

function mirror(address: string | undefined, variable: string): string | undefined {
  if (address && !/^https?:\/\/./i.test(address))
    throw new SetupError(`${variable} has to be an http or https address, not "${address}".`);
  return address?.replace(/\/+$/, '') || undefined;
}

/** Checks what was given and fills in the rest. Nothing below this package looks for a setting anywhere else. */
export function resolveOptions(given: Given, env: NodeJS.ProcessEnv = process.env): Options {
  const project = process.cwd();
  const chosenStorage = given.storage || env.TEST_RESOURCES;
  const storage = path.resolve(chosenStorage || path.join(tmpdir(), 'test-resources'));
  // Projects share the default storage folder, and must not meet each other's extensions there.
  const ownExtensions = path.join(storage, chosenStorage ? 'extensions' : `extensions-${projectKey(project)}`);
  const version = given.codeVersion || env.CODE_VERSION || 'latest';

  return {
    context: {
      cache: new Cache(path.resolve(env.EXTEST_CACHE || defaultCacheFolder(env))),
      http: new Http(networkFromEnvironment(env, given.offline ?? false)),
      mirrors: { driver: mirror(env.EXTEST_DRIVER_MIRROR, 'EXTEST_DRIVER_MIRROR') },
    },
    project,
    host: oneOf(given.host || env.EXTEST_HOST || 'auto', ['auto', 'web'], 'host'),
    codeVersion: version === 'min' || version === 'max' ? supportedVersions[version] : version,
    storage,
    extensionsFolder: path.resolve(given.extensionsDir || env.EXTENSIONS_FOLDER || ownExtensions),
    resources: (given.openResource ?? []).filter(Boolean).map((resource) => path.resolve(resource)),
    settings: given.codeSettings ? readUserObject(path.resolve(given.codeSettings), 'settings file') : {},
    packageOptions: {},
    noCache: given.noCache ?? false,
    headed: given.headed ?? false,
    windowSize: parseWindowSize(given.windowSize ?? '1440x900'),
    browserPath: given.browserPath,
    driverPath: given.driverPath,
    withDeps: given.withDeps ?? false,
    launchArgs: given.launchArg ?? [],
    // Where the shell is cmd.exe, single quotes in an npm script reach us.
    patterns: (given.testFiles ?? []).filter(Boolean).map((pattern) => pattern.replace(/^'(.*)'$/, '$1')),
    mochaConfig: given.mochaConfig ? path.resolve(given.mochaConfig) : undefined,
    mochaOverrides: {
      ...(env.MOCHA_GREP && { grep: env.MOCHA_GREP, fgrep: undefined }),
      ...(env.MOCHA_INVERT && { invert: env.MOCHA_INVERT === 'true' || env.MOCHA_INVERT === '1' }),
    },
  };
}
