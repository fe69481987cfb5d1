import { type Command, Option } from 'commander';

interface Flag {
  /** Commander's notation, in the underscore spelling. */
  spec: string;
  help: string;
  group: string;
  repeatable?: boolean;
}

const tests = 'Tests:';
const editor = 'Editor:';
const window = 'Window:';
const folders = 'Folders and caches:';

export const flags = {
  openResource: {
    group: tests,
    spec: '-r, --open_resource <paths...>',
    help: 'files and folders to open before the first test',
  },
  mochaConfig: {
    group: tests,
    spec: '-m, --mocha_config <file>',
    help: 'Mocha config (default: the nearest .mocharc.*)',
  },
  host: { group: editor, spec: '--host <name>', help: 'auto or web (default: $EXTEST_HOST or auto)' },
  codeVersion: {
    group: editor,
    spec: '-c, --code_version <version>',
    help: 'VS Code version, latest, min or max (default: $CODE_VERSION or latest)',
  },
  codeSettings: { group: editor, spec: '-o, --code_settings <file>', help: 'a settings.json to lay over the defaults' },
  launchArg: {
    group: editor,
    spec: '--launch_arg <argument>',
    help: "a further argument for the window's program; may be repeated",
    repeatable: true,
  },
  headed: { group: window, spec: '--headed', help: 'show the window' },
  windowSize: { group: window, spec: '--window_size <WxH>', help: 'size of the window (default: 1440x900)' },
  browserPath: { group: window, spec: '--browser_path <file>', help: 'the Chrome or Chromium for the web host' },
  driverPath: { group: window, spec: '--driver_path <file>', help: 'the ChromeDriver to use' },
  withDeps: {
    group: window,
    spec: '--with_deps',
    help: "install what the machine lacks with the system's package manager",
  },
  storage: {
    group: folders,
    spec: '-s, --storage <folder>',
    help: 'for the profile, logs and screenshots (default: $TEST_RESOURCES or <temp>/test-resources)',
  },
  extensionsDir: {
    group: folders,
    spec: '-e, --extensions_dir <folder>',
    help: 'where extensions are installed (default: $EXTENSIONS_FOLDER or in the storage folder)',
  },
  noCache: { group: folders, spec: '-n, --no_cache', help: 'package the extension even if nothing has changed' },
  offline: { group: folders, spec: '-f, --offline', help: 'use only what is in the cache' },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof flags;

function longName({ spec }: Flag): string {
  return /--(\w+)/.exec(spec)?.[1] ?? spec;
}

export function addFlags(command: Command, names: readonly FlagName[]): Command {
  for (const name of names) {
    const { spec, help, group, repeatable }: Flag = flags[name];
    const option = new Option(spec, help).helpGroup(group);
    if (repeatable) option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
    command.addOption(option);
  }
  return command;
}

/** What was given on the command line, by our names for the flags. */
export function givenFlags(command: Command): Partial<Record<FlagName, unknown>> {
  const values = command.opts();
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, values[longName(flag)]]));
}

/** Rewrites `--window-size` to `--window_size`, and so on, but not where it is the value of `--launch_arg`. */
export function withUnderscores(args: readonly string[]): string[] {
  const known = new Set(Object.values(flags).map(longName));
  const result: string[] = [];
  for (const arg of args) {
    const [, name = '', rest = ''] = /^--([\w-]+)(=.*)?$/s.exec(arg) ?? [];
    const spelled = name.replaceAll('-', '_');
    result.push(known.has(spelled) && result.at(-1) !== '--launch_arg' ? `--${spelled}${rest}` : arg);
  }
  return result;
}
