import { existsSync } from 'node:fs';
import { checkUserFile, messageOf, SetupError } from '@extest-ui/setup';
import type { LoadedOptions, MochaInstall } from './mocha-install';
import type { TestOptions } from './options';

function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_dash, letter: string) => letter.toUpperCase());
}

/** What Mocha 10 and 11 make of an object under `reporter-option`. */
const stringifiedObject = '[object Object]';

/** Turns reporter options into one object. Takes objects, the command line's `"output=a.xml,x"`, or a list of them. */
function reporterOptions(given: unknown): object {
  const pairs = [given ?? []].flat().flatMap((entry: unknown): [string, unknown][] => {
    if (typeof entry === 'object' && entry !== null) return Object.entries(entry);
    if (entry === stringifiedObject) return [];
    return String(entry)
      .split(/ *, */)
      .map((pair) => {
        const [key = '', ...value] = pair.split('=');
        return [key, value.length > 0 ? value.join('=') : true];
      });
  });
  return Object.fromEntries(pairs);
}

function reporterOptionsIn(config: LoadedOptions): object {
  const spellings = Object.keys(config).filter((name) => /^(reporter-?options?|O)$/i.test(name));
  return reporterOptions(spellings.flatMap((name) => config[name] ?? []));
}

function readConfigFiles(mocha: MochaInstall, configFile: string | undefined): LoadedOptions[] {
  if (configFile && !existsSync(configFile)) throw new SetupError(`The Mocha config ${configFile} does not exist.`);
  try {
    return [...mocha.loadRawConfigs(configFile), mocha.loadOptions(configFile ? ['--config', configFile] : [])];
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError('The Mocha config cannot be read.', [messageOf(error).split('\nRequire stack')[0] ?? '']);
  }
}

type Sources = Partial<Pick<TestOptions, 'mochaConfig' | 'mochaOverrides' | 'configuration' | 'preload'>>;

/**
 * Reads `.mocharc.*` or the named file, `package.json` and `MOCHA_OPTIONS` with Mocha's own loader. A configuration
 * from a `.vscode-test` file takes the place of them all.
 */
export function loadMochaOptions(
  mocha: MochaInstall,
  { mochaConfig, mochaOverrides: overrides = {}, configuration, preload = [] }: Sources,
): LoadedOptions {
  // The last layer is Mocha's merge of the others, but in it Mocha has turned objects into strings.
  const layers: LoadedOptions[] = configuration ? [configuration.mocha] : readConfigFiles(mocha, mochaConfig);
  const loaded = layers.at(-1) as LoadedOptions;
  for (const file of [loaded.require ?? [], loaded.file ?? []].flat())
    if (existsSync(file)) checkUserFile(file, "Mocha config's file", 'any size');
  const options: LoadedOptions = {};
  const nested: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(loaded)) {
    const nestedKey = /^reporter-?options?\.(.+)/i.exec(name)?.[1];
    if (nestedKey) nested[nestedKey] = value;
    else options[camelCase(name)] ??= value;
  }
  const forReporter = {
    ...reporterOptions(layers.map(reporterOptionsIn)),
    ...nested,
    ...reporterOptions(overrides.reporterOption),
  };
  // `parallel` is forced off, since Mocha's workers would each need an editor of their own.
  return {
    ...options,
    ...overrides,
    ...(preload.length > 0 && { require: [...(options.require ?? []), ...preload] }),
    'reporter-option': forReporter,
    'reporterOption': forReporter,
    'reporterOptions': forReporter,
    'parallel': false,
  };
}
