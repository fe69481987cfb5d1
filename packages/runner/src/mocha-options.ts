import { existsSync } from 'node:fs';
import { messageOf, SetupError } from '@extest-ui/setup';
import type { LoadedOptions, MochaInstall } from './mocha-install';

function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_dash, letter: string) => letter.toUpperCase());
}

/** `["output=a.xml", "x"]`, as config files and the command line spell it, becomes an object. */
function reporterOptions(given: unknown): unknown {
  if (!Array.isArray(given)) return given;
  const pairs = given.flatMap((entry: unknown): [string, unknown][] => {
    if (typeof entry === 'object' && entry !== null) return Object.entries(entry);
    return String(entry)
      .split(/ *, */)
      .map((pair) => {
        const [key = '', ...value] = pair.split('=');
        return [key, value.length > 0 ? value.join('=') : true];
      });
  });
  return Object.fromEntries(pairs);
}

/** Reads `.mocharc.*` or the named file, `package.json` and `MOCHA_OPTIONS` with Mocha's own loader. */
export function loadMochaOptions(
  mocha: MochaInstall,
  configFile: string | undefined,
  overrides: Readonly<Record<string, unknown>> = {},
): LoadedOptions {
  if (configFile && !existsSync(configFile)) throw new SetupError(`The Mocha config ${configFile} does not exist.`);
  let loaded: LoadedOptions;
  try {
    loaded = mocha.loadOptions(configFile ? ['--config', configFile] : []);
  } catch (error) {
    throw new SetupError('The Mocha config cannot be read.', [messageOf(error).split('\nRequire stack')[0] ?? '']);
  }
  const options: LoadedOptions = {};
  const nested: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(loaded)) {
    const nestedKey = /^reporter-?options?\.(.+)/i.exec(name)?.[1];
    if (nestedKey) nested[nestedKey] = value;
    else options[camelCase(name)] ??= value;
  }
  const forReporter = {
    ...(reporterOptions(options.reporterOption ?? options.reporterOptions) as object),
    ...nested,
    ...(reporterOptions(overrides.reporterOption) as object),
  };
  // Mocha's workers would each need an editor of their own.
  return {
    ...options,
    ...overrides,
    'reporter-option': forReporter,
    'reporterOption': forReporter,
    'reporterOptions': forReporter,
    'parallel': false,
  };
}
