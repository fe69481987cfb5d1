// The command line of @vscode/test-cli gives several letters, and `--config`, another meaning than ours does.
import { existsSync } from 'node:fs';
import { readIfFile } from '@extest-ui/setup';
import { readArguments } from '../command-line/program';

const isNumber = (text: string): boolean => /^\d+$/.test(text);
const isValue = (text: string | undefined): text is string => text !== undefined && !text.startsWith('-');
const mayBeTests = (text: string): boolean => existsSync(text) || /\*|\.[cm]?[jt]s(:\d+)?$/.test(text);

/** Each letter's meaning there, and whether what follows shows that it is meant. */
const letters: Record<string, [flag: string, isMeant: (next: string | undefined, all: readonly string[]) => boolean]> =
  {
    '-l': ['--label', (next): boolean => !/^(All|Debug|Info|Warning|Severe|Off)$/.test(next ?? '')],
    '-t': ['--timeout', (next = ''): boolean => isNumber(next)],
    '-r': ['--retries', (next = ''): boolean => isNumber(next)],
    '-s': ['--slow', (next = ''): boolean => isNumber(next)],
    '-c': ['--color', (next): boolean => !isValue(next)],
    '-f': ['--fgrep', (next): boolean => isValue(next) && !mayBeTests(next)],
    '-i': [
      '--invert',
      (_next, all): boolean =>
        all.some((arg, index) => /^(-g|--f?grep(=.*)?)$/.test(arg) || (arg === '-f' && isValue(all[index + 1]))),
    ],
  };

/** Ours is JSON, and has neither of these keys at its top. */
function isTestConfig(file: string): boolean {
  return /\.[cm]?js$|\.vscode-test[^\\/]*$/.test(file) || /"(files|tests)"\s*:/.test(readIfFile(file));
}

function translate(args: readonly string[]): string[] {
  const result: string[] = [];
  const rest = [...args];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    const [, config = arg === '--config' ? rest[0] : undefined] = /^--config=(.*)/s.exec(arg) ?? [];
    const [other, isMeant] = letters[arg] ?? [];
    const flag = other && isMeant?.(rest[0], args) ? other : arg;
    result.push(config && isTestConfig(config) ? arg.replace('--config', '--test_config') : flag);
    if (/^(-g|--f?grep|--launch_arg)$/.test(flag)) result.push(...rest.splice(0, 1));
    // There, these two take all the values that follow.
    const takesMore = (): boolean =>
      isValue(rest[0]) && (flag === '--label' ? !/:\d+$/.test(rest[0]) : rest[0].includes('='));
    if (!/^(--label|-O|--reporter_option)$/.test(flag)) continue;
    result.push(...rest.splice(0, 1));
    while (takesMore()) result.push(flag, rest.shift() as string);
  }
  return result;
}

/**
 * Reads the arguments of `api-tests` as that tool would, unless the command then has test files of its own.
 * @param args beginning with the command's name
 */
export async function withOwnFlags(args: readonly string[]): Promise<string[]> {
  const own = args.map((arg) => (arg === '-w' ? '--watch' : arg));
  const translated = translate(own);
  if (translated.join('\0') === own.join('\0')) return own;
  // A mistake is reported when the command line itself is read.
  const { given } = await readArguments('api-tests', translated.slice(1)).catch(() => ({ given: undefined }));
  const namesFiles = given?.extensionTestsPath ?? (given?.apiTestFiles && !given.testConfig && !given.label);
  return namesFiles ? own : translated;
}
