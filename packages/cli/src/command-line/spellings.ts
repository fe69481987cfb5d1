import { flags, longName } from './flags';

/** What the flags of @vscode/test-web and @vscode/test-cli are called here. */
const otherNames: Record<string, string> = {
  browser_type: 'browser',
  browser_option: 'launch_arg',
  quality: 'type',
  commit: 'code_version',
  folder_path: 'open_resource',
  verbose: 'print_server_log',
  dry_run: 'list',
  exclude: 'ignore',
};
/** The commands that have a `--verbose` of their own, which must not become `--print_server_log`. */
const measuringCommands = ['perf', 'leak'];
const takesAnyText = ['--launch_arg', '--grep', '-g', '--fgrep'];

/**
 * Flags of `@vscode/test-web` that have no counterpart here, with the arguments that replace them. Two are just
 * dropped, because there is one cache for all builds, and every build is an ES module.
 */
const replaced: Record<string, string[]> = {
  open_devtools: ['--headed', '--launch_arg=--auto-open-devtools-for-tabs'],
  esm: [],
  test_runner_data_dir: [],
};

/** What `--name=false` means, where that is not the default. */
const opposites: Record<string, string[]> = { headless: ['--headed'], color: ['--no_color'], diff: ['--no_diff'] };

export const otherSpellings = [...Object.keys(otherNames), ...Object.keys(replaced)].map((name) => `--${name}`);

function spell(name: string, value: string | undefined, command: string = ''): string[] | undefined {
  const isOwn = !Object.hasOwn(otherNames, name) || (name === 'verbose' && measuringCommands.includes(command));
  const own = isOwn ? name : otherNames[name];
  const flag = Object.values(flags).find((candidate) => longName(candidate) === own);
  if (Object.hasOwn(replaced, name)) return value === 'false' ? [] : replaced[name];
  if (!flag) return undefined;
  const isSwitch = !flag.spec.includes('<');
  if (isSwitch && value === 'false') return opposites[own as string] ?? [];
  return [value === undefined || (isSwitch && value === 'true') ? `--${own}` : `--${own}=${value}`];
}

/** Rewrites `--window-size` and `--windowSize` to `--window_size`, and so on, except in another flag's value. */
export function inOwnSpelling(args: readonly string[]): string[] {
  const result: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] as string;
    const [, written, attached] = takesAnyText.includes(result.at(-1) ?? '')
      ? []
      : (/^--([\w-]+)(?:=(.*))?$/s.exec(arg) ?? []);
    const name = written?.replace(/-|(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();
    const takesNext =
      name === 'test_runner_data_dir' || (name === 'headless' && /^(true|false)$/.test(args[index + 1] ?? ''));
    const value = attached ?? (takesNext ? args[++index] : undefined);
    result.push(...((name ? spell(name, value, args[0]) : undefined) ?? [arg]));
  }
  return result;
}
