import { existsSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { ancestorsOf, isPlainObject, parseUserJson, readUserText, SetupError } from '@extest-ui/setup';
import { escape } from 'glob';
import { firstGiven, type GivenOptions } from '../options/given';
import { type ExTesterConfig, type Key, sections } from './keys';

export type Section = keyof typeof sections;
type Sections = Record<Section, GivenOptions>;

export const configName = 'extester.config.json';
/** Limits on a config file together with all the files that it extends. */
const limits = { references: 2000, characters: 20_000_000 };
const packagePaths = ['cwd', 'packagePath', 'ignoreFile'];

function resolvePaths(value: unknown, { kind }: Key, folder: string): unknown {
  const resolve = (name: string): string => name && path.resolve(folder, name);
  // The folder's path is escaped, so that brackets in it are not read as glob syntax.
  const asPattern = (name: string): string =>
    path.isAbsolute(name) || existsSync(resolve(name))
      ? resolve(name)
      : path.posix.join(escape(folder.split(path.sep).join('/'), { windowsPathsNoEscape: true }), name);
  if (kind === 'path' || (kind === 'place' && !/^https?:/i.test(value as string))) return resolve(value as string);
  if (kind === 'build' && (value as string).startsWith('.')) return resolve(value as string);
  if (kind === 'paths' || kind === 'patterns') return (value as string[]).map(kind === 'paths' ? resolve : asPattern);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      packagePaths.includes(key) && typeof item === 'string' ? resolve(item) : item,
    ]),
  );
}

/**
 * Turns the keys of a config section into options.
 * @param folder the folder that relative paths are resolved from
 */
export function givenByKeys(values: object, keys: Record<string, Key>, folder: string): GivenOptions {
  const entries = Object.entries(values).flatMap(([name, value]) => {
    const key = keys[name] as Key;
    return value === undefined ? [] : [[key.means, resolvePaths(value, key, folder)]];
  });
  const given = Object.fromEntries(entries) as GivenOptions;
  return given.headless === false ? { ...given, headless: undefined, headed: true } : given;
}

function overlay(base: GivenOptions, top: GivenOptions): GivenOptions {
  const packageOptions = (base.packageOptions ?? top.packageOptions) && {
    ...(base.packageOptions as object),
    ...(top.packageOptions as object),
  };
  const display = top.headed || top.headless ? { headed: top.headed, headless: top.headless } : {};
  return { ...base, ...top, ...display, packageOptions };
}

/** Reads a config and all that it extends. */
class Loader {
  #references = 0;
  #characters = 0;

  async load(file: string, extendedBy: readonly string[] = []): Promise<Sections> {
    if (extendedBy.includes(file))
      throw new SetupError(`Config files extend each other in a circle: ${[...extendedBy, file].join(' -> ')}`);
    // A few files that each extend the next twice make millions of references.
    if (extendedBy.length > 0 && ++this.#references > limits.references)
      throw new SetupError(`${extendedBy[0]} and its bases extend other files more than ${limits.references} times.`);
    await setImmediate(); // Lets a signal be handled.
    return this.#read(file, extendedBy);
  }

  async #read(file: string, extendedBy: readonly string[]): Promise<Sections> {
    const text = readUserText(
      file,
      extendedBy.length > 0 ? `config file that ${extendedBy.at(-1)} extends,` : 'config file',
    );
    if ((this.#characters += text.length) > limits.characters)
      throw new SetupError(`${extendedBy[0]} and its bases are together larger than ${limits.characters / 1e6} MB.`);
    const config = (parseUserJson(text, file) ?? {}) as ExTesterConfig;
    (await import('./validate.js')).validateConfig(config, text, file); // Loaded on use: many projects have no config file.

    const folder = path.dirname(file);
    const layers: Sections[] = [];
    for (const base of [config.extends ?? []].flat())
      layers.push(await this.load(path.resolve(folder, base), [...extendedBy, file]));
    const merged = (Object.keys(sections) as Section[]).map((section) => {
      const own = givenByKeys(config[section] ?? {}, sections[section], folder);
      return [section, [...layers.map((layer) => layer[section]), own].reduce(overlay)];
    });
    return Object.fromEntries(merged) as Sections;
  }
}

/** Finds the config file in `folder`, or else in the nearest folder above it. */
export function findConfig(folder: string): string | undefined {
  return ancestorsOf(folder)
    .map((ancestor) => path.join(ancestor, configName))
    .find((candidate) => existsSync(candidate));
}

/**
 * Reads the options from the named config file, or else from the nearest one.
 * @param leading the section that takes precedence if several have the same key
 */
export async function givenByConfig(named: string | undefined, leading: Section | 'both'): Promise<GivenOptions> {
  const file = named ? path.resolve(named) : findConfig(process.cwd());
  if (!file) return {};
  const { setup, run, visual, perf, leak } = await new Loader().load(file);
  if (leading === 'run') return firstGiven(run, setup, visual);
  const own = leading === 'perf' ? perf : leading === 'leak' ? leak : {};
  return firstGiven(own, leading === 'setup' ? {} : { codeSettings: run.codeSettings }, setup, run, visual);
}
