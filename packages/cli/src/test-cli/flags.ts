// The command line of @vscode/test-cli gives several letters, and `--config`, another meaning than ours does.
import { existsSync } from 'node:fs';
import { isPlainObject, readIfFile } from '@extest-ui/setup';
import { parse } from 'jsonc-parser';
import { readArguments } from '../command-line/program';

const isNumber = (text: string = ''): boolean => /^\d+$/.test(text);
const isValue = (text: string | undefined): text is string => text !== undefined && !text.startsWith('-');
const mayBeTests = (text: string): boolean => existsSync(text) || /[*{/\\]|\.[cm]?[jt]s(:\d+)?$/.test(text);

/** For each short flag, its long name in `@vscode/test-cli`, and a check of whether the arguments fit that meaning. */
type Letters = Record<string, [flag: string, fits: (next: string | undefined, all: readonly string[]) => boolean]>;

/** Uses of short flags that would be invalid with our meaning, and so are always translated. */
const unmistakable: Letters = {
  '-l': ['--label', (next = ''): boolean => !/^(all|debug|info|warning|severe|off)$/i.test(next)],
  '-t': ['--timeout', isNumber],
  '-c': ['--color', (next): boolean => !isValue(next)],
  '-w': ['--watch', (): boolean => true],
};

const filters = (arg: string, index: number, all: readonly string[]): boolean =>
  /^(-g|--f?grep(=.*)?)$/.test(arg) || (arg === '-f' && isValue(all[index + 1]));

/**
 * Uses that are valid with both meanings. They keep ours if the command names test files, as `vscode-test` never does.
 */
const ambiguous: Letters = {
  '-l': ['--label', (): boolean => true],
  '-r': ['--retries', isNumber],
  '-s': ['--slow', isNumber],
  '-f': ['--fgrep', isValue],
  '-i': ['--invert', (_next, all): boolean => all.some(filters)],
};

/** Tells a `.vscode-test` config from ours, which is a JSON object with no top-level `files` or `tests`. */
function isTestConfig(file: string): boolean {
  if (/\.[cm]?js$|\.vscode-test[^\\/]*$/.test(file)) return true;
  const content: unknown = parse(readIfFile(file));
  return Array.isArray(content) || (isPlainObject(content) && ('files' in content || 'tests' in content));
}

function translate(args: readonly string[], letters: Letters): string[] {
  const result: string[] = [];
  const rest = [...args];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    const [, config = arg === '--config' ? rest[0] : undefined] = /^--config=(.*)/s.exec(arg) ?? [];
    const [other, fits] = Object.hasOwn(letters, arg) ? (letters[arg] ?? []) : [];
    const flag = other && fits?.(rest[0], args) ? other : arg;
    result.push(config && isTestConfig(config) ? arg.replace('--config', '--test_config') : flag);
    if (/^(-g|--f?grep|--launch_arg|--label|-O|--reporter_option)$/.test(flag)) result.push(...rest.splice(0, 1));
    // In @vscode/test-cli, `--label` and `--reporter-option` take all the values that follow.
    const takes = (next: string): boolean =>
      flag === '--label'
        ? !/:\d+$/.test(next)
        : /^(-O|--reporter_option)$/.test(flag) && /^[\w-]+=/.test(next) && !existsSync(next);
    while (isValue(rest[0]) && takes(rest[0])) result.push(flag, rest.shift() as string);
  }
  return result;
}

/**
 * Translates the `@vscode/test-cli` flags among the arguments of `api-tests` into ours, wherever that cannot change the
 * meaning of a valid `extest` command.
 * @param args beginning with the command's name
 */
export async function withOwnFlags(args: readonly string[]): Promise<string[]> {
  const own = translate(args, unmistakable);
  const translated = translate(own, ambiguous);
  if (translated.join('\0') === own.join('\0')) return own;
  // An error is ignored here. It is reported when the command line is parsed for the run.
  const read = await readArguments('api-tests', own.slice(1)).catch(() => undefined);
  const namesFiles = read?.args.length ? read.args.some(mayBeTests) : read?.given.apiTestFiles && !read.given.label;
  return namesFiles || read?.given.extensionTestsPath ? own : translated;
}
