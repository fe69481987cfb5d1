// Reads the config file of @vscode/test-cli.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  ancestorsOf,
  checkUserFile,
  isPlainObject,
  messageOf,
  parseUserJson,
  readUserText,
  SetupError,
} from '@extest-ui/setup';

type Keys = Record<string, unknown>;

export interface ConfigFile {
  file: string;
  tests: Keys[];
  /** The keys beside `tests`, such as `coverage`. */
  shared: Keys;
}

/** In the order in which `@vscode/test-cli` looks for them. */
const endings = ['.json', '.js', '.cjs', '.mjs'];

/** Finds the `.vscode-test` file in `folder`, or else in the nearest folder above it. */
export function findTestConfig(folder: string): string | undefined {
  return ancestorsOf(folder)
    .flatMap((ancestor) => endings.map((ending) => path.join(ancestor, `.vscode-test${ending}`)))
    .find((candidate) => existsSync(candidate));
}

async function contentOf(file: string): Promise<unknown> {
  const ending = path.extname(file).toLowerCase();
  if (!endings.includes(ending))
    throw new SetupError(`The test config ${file} has to end in one of: ${endings.join(', ')}.`);
  if (ending === '.json') return parseUserJson(readUserText(file, 'test config'), file);
  if (!existsSync(file)) throw new SetupError(`The test config ${file} does not exist.`);
  checkUserFile(file, 'test config');
  try {
    const exported = (await import(pathToFileURL(file).href)) as Keys;
    const config = await ('default' in exported ? exported.default : { ...exported });
    return typeof config === 'function' ? await (config as () => unknown)() : config;
  } catch (error) {
    const ownFrames = String((error as Error | undefined)?.stack)
      .split('\n')
      .filter((line) => line.includes(path.basename(file)) && /:\d+/.test(line));
    throw new SetupError(`The test config ${file} cannot be loaded.`, [messageOf(error), ...ownFrames.slice(0, 1)]);
  }
}

export async function loadTestConfig(file: string): Promise<ConfigFile> {
  const content = await contentOf(file);
  const { tests, ...shared } = isPlainObject(content) && 'tests' in content ? content : { tests: [content].flat() };
  if (!Array.isArray(tests) || tests.length === 0 || !tests.every(isPlainObject))
    throw new SetupError(
      `${file} has to give a configuration, a list of them, or an object with such a list as "tests".`,
    );
  return { file, tests, shared };
}
