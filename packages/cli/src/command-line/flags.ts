import { type Command, Option } from 'commander';
import type { Given } from '../options/given';

export type FlagName = Exclude<
  keyof Given,
  'testFiles' | 'apiTestFiles' | 'filters' | 'scenarioFiles' | 'configuration'
>;

interface Flag {
  /** Commander's notation, in the underscore spelling. */
  spec: string;
  help: string;
  /** Its heading in `--help`. */
  group: string;
  repeatable?: boolean;
  /** Accepted, but not shown. */
  retired?: boolean;
}

export type FlagTexts = Partial<Record<FlagName, string>>;

const tests = 'Tests:';
const testCli = 'As in @vscode/test-cli:';
const sources = 'Fixtures and stories:';
const measuring = 'Measuring:';
const sides = 'What is measured:';
const run = 'The run:';
const debugging = 'While you work:';
const pictures = 'Screenshots:';
const workspace = 'Workspace:';
const extension = 'Extensions:';
const editor = 'Editor:';
const window = 'Window and driver:';
const standalone = 'The standalone host; each of these chooses it:';
const grid = 'Selenium Grid:';
const folders = 'Folders and caches:';

// prettier-ignore
export const flags: Record<FlagName, Flag> = {
  extensionTestsPath: { group: tests, spec: '--extension_tests_path <module>', help: 'in place of files: a module that exports run(); arguments are then folders to open' },
  grep: { group: tests, spec: '-g, --grep <pattern>', help: 'run only tests whose full title matches' },
  fgrep: { group: tests, spec: '--fgrep <text>', help: 'run only tests whose full title has this text' },
  invert: { group: tests, spec: '--invert', help: 'run those that do not' },
  only: { group: tests, spec: '--only <file[:line]>', help: 'run only what is declared there; it may be the source of a compiled test; may be repeated', repeatable: true },
  lastFailed: { group: tests, spec: '--last_failed', help: 'run only what has failed in the last run' },
  list: { group: tests, spec: '--list', help: 'print the tests with their lines, and run none' },
  repeatEach: { group: tests, spec: '--repeat_each <count>', help: 'run all the tests this many times, and say how often each has failed' },
  bail: { group: tests, spec: '-b, --bail', help: 'stop after the first failure' },
  retries: { group: tests, spec: '--retries <count>', help: 'how often to try a failed test again' },
  isolate: { group: tests, spec: '--isolate <how>', help: 'between two files: none (default), reset or restart' },
  coverage: { group: tests, spec: '-C, --coverage', help: "report the extension's coverage with c8; implies --from_source" },
  mochaConfig: { group: tests, spec: '-m, --mocha_config <file>', help: 'a Mocha config, which the flags go on top of (default: the nearest .mocharc.*)' },
  customPageObjects: { group: tests, spec: '-p, --custom_page_objects <file>', help: 'a module that exports further locators' },

  testConfig: { group: testCli, spec: '--test_config <file>', help: 'the config to read if no files are given (default: the nearest .vscode-test.*); --config takes one too' },
  listConfiguration: { group: testCli, spec: '--list_configuration', help: 'print its configurations as JSON, and run nothing' },
  run: { group: testCli, spec: '--run <files...>', help: "run these in place of each configuration's own files" },
  ignore: { group: testCli, spec: '--ignore <patterns...>', help: 'leave these test files out' },
  file: { group: testCli, spec: '--file <modules...>', help: 'load these before the tests' },
  installExtensions: { group: testCli, spec: '--install_extensions <extensions...>', help: 'further extensions for this run: publisher.name[@version|@prerelease], or a VSIX' },
  skipExtensionDependencies: { group: testCli, spec: '--skip_extension_dependencies', help: 'do not install what the extension depends on' },
  slow: { group: testCli, spec: '--slow <time>', help: 'from when on the reporter calls a test slow' },
  forbidOnly: { group: testCli, spec: '--forbid_only', help: 'fail if there is an .only' },
  forbidPending: { group: testCli, spec: '--forbid_pending', help: 'fail if a test is skipped' },
  failZero: { group: testCli, spec: '--fail_zero', help: 'fail if no test has run, as every run does' },
  color: { group: testCli, spec: '--color', help: 'print in colour, even to a file' },
  noColor: { group: testCli, spec: '--no_color', help: 'print with no colour' },
  diff: { group: testCli, spec: '--diff', help: 'print a diff for a failed comparison (default)' },
  noDiff: { group: testCli, spec: '--no_diff', help: 'print none' },
  inlineDiffs: { group: testCli, spec: '--inline_diffs', help: 'mark the differences within each line' },
  fullTrace: { group: testCli, spec: '--full_trace', help: 'keep the frames of Mocha, VS Code and libraries in stacks' },
  parallel: { group: testCli, spec: '-p, --parallel', help: 'has no effect', retired: true },
  jobs: { group: testCli, spec: '-j, --jobs <count>', help: 'has no effect', retired: true },
  watchFiles: { group: testCli, spec: '--watch_files <patterns...>', help: 'with --watch, look only at these' },
  watchIgnore: { group: testCli, spec: '--watch_ignore <patterns...>', help: 'with --watch, do not look at these' },
  coverageOutput: { group: testCli, spec: '--coverage_output <folder>', help: 'for the coverage reports (default: coverage)' },
  coverageReporter: { group: testCli, spec: '--coverage_reporter <names...>', help: "c8's reporters" },

  label: { group: sources, spec: '--label <name>', help: 'only those with this label or tag; may be repeated', repeatable: true },
  skip: { group: sources, spec: '--skip <id>', help: 'leave this one out; * stands for any text; may be repeated', repeatable: true },
  fixtures: { group: sources, spec: '--fixtures <pattern>', help: 'the fixture files (default: **/*.fixture.{ts,tsx}); may be repeated', repeatable: true },
  viteConfig: { group: sources, spec: '--vite_config <file>', help: "the Vite config for the fixtures (default: this folder's vite.config.*)" },
  storybook: { group: sources, spec: '--storybook <place>', help: 'a built Storybook, or the address of one' },
  storySize: { group: sources, spec: '--story_size <WxH>', help: "a story's viewport (default: 420x720)" },
  narrowStorySize: { group: sources, spec: '--narrow_story_size <WxH>', help: 'the viewport of stories whose id ends in -200 (default: 200x720)' },
  storyGlobal: { group: sources, spec: '--story_global <name=value>', help: 'a global of Storybook, such as theme=dark; may be repeated', repeatable: true },
  storyTheme: { group: sources, spec: '--story_theme <name>', help: "give stories a theme of VS Code's: dark, light, high-contrast or high-contrast-light" },

  scenario: { group: measuring, spec: '--scenario <name>', help: 'only this one; may be repeated', repeatable: true },
  runs: { group: measuring, spec: '--runs <count>', help: 'of each scenario on each side, or with --resume, further ones (default: 5)' },
  iterations: { group: measuring, spec: '--iterations <count>', help: 'after one to warm up (default: 10)' },
  threshold: { group: measuring, spec: '--threshold <number>', help: 'the growth that is allowed' },
  heapSnapshots: { group: measuring, spec: '--heap_snapshots', help: 'save them from before and after, beside the report' },
  verbose: { group: measuring, spec: '--verbose', help: 'print all the figures of each run or iteration' },
  resume: { group: measuring, spec: '--resume <results.json>', help: 'finish these results, or add runs to them' },
  force: { group: measuring, spec: '--force', help: 'compare what is of different kinds' },
  ci: { group: measuring, spec: '--ci', help: 'write a summary in Markdown; implies --force' },

  build: { group: sides, spec: '--build <version|path>', help: 'the VS Code to test (default: that of -c or --code_path)' },
  setting: { group: sides, spec: '--setting <key=value>', help: 'a setting of VS Code; may be repeated', repeatable: true },
  testSetting: { group: sides, spec: '--test_setting <key=value>', help: 'the same for the test side alone', repeatable: true },
  baselineSetting: { group: sides, spec: '--baseline_setting <key=value>', help: 'the same for the baseline alone', repeatable: true },
  baselineBuild: { group: sides, spec: '--baseline_build <version|path>', help: "the baseline's VS Code (default: the same)" },
  baselineExtension: { group: sides, spec: '--baseline_extension <folder|vsix>', help: "the baseline's extension (default: the same)" },
  baseline: { group: sides, spec: '--baseline <file>', help: 'compare with saved results' },
  saveBaseline: { group: sides, spec: '--save_baseline [file]', help: 'save the test side as a baseline (default: perf-baseline.json)' },
  noBaseline: { group: sides, spec: '--no_baseline', help: 'measure the test side alone' },

  launch: { group: run, spec: '--launch', help: 'also start the editor, try each mechanism once, and write a file for a bug report' },
  timeout: { group: run, spec: '--timeout <time>', help: 'for each test, in ms or as 30s; 0 means none (default: that of Mocha)' },
  callTimeout: { group: run, spec: '--call_timeout <time>', help: 'for each call of a page object or the driver, in ms or as 30s (default: 10s)' },
  strict: { group: run, spec: '--strict', help: 'fail a test that passes only by a leniency, such as a label that fits several things' },
  workers: { group: run, spec: '--workers <count>', help: 'run files side by side, in this many editors (default: 1)' },
  shard: { group: run, spec: '--shard <i/n>', help: 'run only the i-th of n shares of the files' },
  reporter: { group: run, spec: '-R, --reporter <name>', help: "Mocha's reporter for the terminal" },
  reporterOption: { group: run, spec: '-O, --reporter_option <key=value>', help: 'an option for the reporter; may be repeated', repeatable: true },
  reportDir: { group: run, spec: '--report_dir <folder>', help: 'for the results and reports (default: in the storage folder)' },
  events: { group: run, spec: '--events <file>', help: 'add each event of the run to this file, as a line of JSON' },

  watch: { group: debugging, spec: '--watch', help: 'keep the editor open, and run again on a change; implies --from_source' },
  keepOpen: { group: debugging, spec: '--keep_open', help: 'leave the editor running, and use one that has been left; the extension runs from its folder' },
  buildScript: { group: debugging, spec: '--build_script <name>', help: 'run this script of package.json first; with --keep_open, only if a source has changed; may be repeated', repeatable: true },
  idleTimeout: { group: debugging, spec: '--idle_timeout <time>', help: 'how long an editor that stays open waits for the next command; 0 means for ever (default: 30m)' },
  pauseOnFailure: { group: debugging, spec: '--pause_on_failure', help: 'show the window, and wait for Enter after each failure' },
  trace: { group: debugging, spec: '--trace', help: "add a picture of each step to a failure's evidence" },
  waitForDebugger: { group: debugging, spec: '--wait_for_debugger <port>', help: 'begin only when a debugger has attached on this port' },

  update: { group: pictures, spec: '--update', help: 'write the baselines that are missing or do not match' },
  baselineDir: { group: pictures, spec: '--baseline_dir <folder>', help: 'where the baselines are (default: baselines)' },
  tolerance: { group: pictures, spec: '--tolerance <share>', help: 'the share of pixels that may differ (default: only scattered noise, up to 0.01)' },
  reducedMotion: { group: pictures, spec: '--reduced_motion', help: 'make pages match prefers-reduced-motion: reduce' },

  openResource: { group: workspace, spec: '-r, --open_resource <paths...>', help: 'files and folders to open at the start' },
  copyWorkspace: { group: workspace, spec: '--copy_workspace', help: 'open copies of your files and folders, so that tests cannot change them' },

  vsixFile: { group: extension, spec: '-f, --vsix_file <files...>', help: 'paths, glob patterns or URLs (default: package this folder)' },
  extensionDevelopmentPath: { group: extension, spec: '--extension_development_path <folder>', help: "the extension's folder (default: this one)" },
  fromSource: { group: extension, spec: '--from_source', help: 'load the extension from its folder, with no packaging' },
  packageOptions: { group: extension, spec: '--package_options <json>', help: 'options for vsce, such as {"followSymlinks":true}' },
  yarn: { group: extension, spec: '-y, --yarn', help: 'the same as the package option useYarn', retired: true },
  extensionPath: { group: extension, spec: '--extension_path <path>', help: 'further extensions for this run: a folder or a VSIX; may be repeated', repeatable: true },
  extensionId: { group: extension, spec: '--extension_id <id>', help: 'the same from the gallery: publisher.name[@version|@prerelease]; may be repeated', repeatable: true },
  installDependencies: { group: extension, spec: '-i, --install_dependencies', help: 'fail if an extension that it depends on cannot be installed' },
  preRelease: { group: extension, spec: '-p, --pre_release', help: 'take the newest version even if it is a pre-release' },
  uninstallExtension: { group: extension, spec: '-u, --uninstall_extension', help: 'uninstall the extension after the run' },

  host: { group: editor, spec: '--host <name>', help: 'desktop, web, standalone, or auto: desktop if it can be had (default)' },
  codeVersion: { group: editor, spec: '-c, --code_version <version>', help: 'latest (default), min, max, a version or a commit' },
  type: { group: editor, spec: '-t, --type <type>', help: 'stable (default) or insider' },
  codePath: { group: editor, spec: '--code_path <path>', help: 'an installed VS Code, a fork, or a build for the web, to use in place of a download' },
  codeSettings: { group: editor, spec: '-o, --code_settings <file>', help: 'a settings.json to lay over the defaults' },
  codeKeybindings: { group: editor, spec: '--code_keybindings <file>', help: 'a keybindings.json' },
  codeSnippets: { group: editor, spec: '--code_snippets <folder>', help: 'a folder of snippet files' },
  locale: { group: editor, spec: '-L, --locale <id>', help: 'display language, such as de; its pack has to be installed' },
  launchArg: { group: editor, spec: '--launch_arg <argument>', help: "a further argument for the editor, or for the web host's browser; may be repeated", repeatable: true },

  headed: { group: window, spec: '--headed', help: "show the window (the desktop host's default where there is a display)" },
  headless: { group: window, spec: '--headless', help: "hide the window (the web host's default; on desktop, Linux only)" },
  windowSize: { group: window, spec: '--window_size <WxH>', help: 'size of the window (default: 1440x900)' },
  port: { group: window, spec: '--port <number>', help: 'serve the page on this port, on loopback with no secret; chooses the standalone host' },
  browserPath: { group: window, spec: '--browser_path <file>', help: 'the Chrome or Chromium for the web and standalone hosts' },
  driverPath: { group: window, spec: '--driver_path <file>', help: 'the ChromeDriver to use' },
  logLevel: { group: window, spec: '-l, --log_level <level>', help: "what goes into the driver's log: All, Debug, Info, Warning, Severe or Off" },
  withDeps: { group: window, spec: '--with_deps', help: "install what the machine lacks with the system's package manager" },

  browser: { group: standalone, spec: '--browser <name>', help: 'chromium (default), firefox, webkit, or none: only print the address' },
  coi: { group: standalone, spec: '--coi', help: 'serve the editor cross-origin isolated' },
  permission: { group: standalone, spec: '--permission <name>', help: 'a browser permission to grant, such as clipboard-read; may be repeated', repeatable: true },
  folderUri: { group: standalone, spec: '--folder_uri <uri>', help: "a workspace to open from an extension's file system" },
  printServerLog: { group: standalone, spec: '--print_server_log', help: 'print each request' },

  grid: { group: grid, spec: '--grid <url>', help: "get the web host's browsers from this Selenium Grid" },
  expose: { group: grid, spec: '--expose <ip>', help: "listen on this address, not on loopback, so that the Grid's nodes reach the editor" },
  exposedAs: { group: grid, spec: '--exposed_as <host>', help: 'the name by which they reach that address, if it is another' },

  config: { group: folders, spec: '--config <file>', help: 'config file (default: the nearest extester.config.json)' },
  storage: { group: folders, spec: '-s, --storage <folder>', help: 'for the profile, logs and screenshots (default: <temp>/test-resources)' },
  extensionsDir: { group: folders, spec: '-e, --extensions_dir <folder>', help: 'where extensions are installed (default: in the storage folder)' },
  noCache: { group: folders, spec: '-n, --no_cache', help: 'do not use cached downloads or packages' },
  fresh: { group: folders, spec: '--fresh', help: 'unpack a copy of the editor for this run alone' },
  offline: { group: folders, spec: '-f, --offline', help: 'use only what is in the cache' },
};

const flagNames = Object.keys(flags) as FlagName[];

export function longName({ spec }: Flag): string {
  return /--(\w+)/.exec(spec)?.[1] ?? spec;
}

/** The arguments that come down to these values of these flags. */
export function argumentsFor(given: Given, names: readonly FlagName[]): string[] {
  return names.flatMap((name) =>
    [(given[name] ?? []) as string | true | string[]]
      .flat()
      .map((value) => `--${longName(flags[name])}${value === true ? '' : `=${value}`}`),
  );
}

export function addFlags(command: Command, names: readonly FlagName[], texts: FlagTexts = {}): void {
  for (const name of flagNames.filter((candidate) => names.includes(candidate))) {
    const { spec, help, group, repeatable, retired = false } = flags[name];
    // `-f` and `-p` each have two meanings. Where a command has both, the one listed first gets the letter.
    const letterIsTaken = command.options.some(({ short }) => short && spec.startsWith(short));
    const option = new Option(letterIsTaken ? spec.slice('-x, '.length) : spec, texts[name] ?? help);
    if (repeatable) option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
    // A label chooses among fixtures, or among the configurations of a `.vscode-test` file.
    const heading = name === 'label' && names.includes('testConfig') ? testCli : group;
    command.addOption(option.helpGroup(heading).hideHelp(retired));
  }
}

export function givenByFlags(command: Command): Given {
  const values = command.opts();
  return Object.fromEntries(flagNames.map((name) => [name, values[longName(flags[name])]]));
}
