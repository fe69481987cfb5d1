import { type Command, Option } from 'commander';
import type { GivenOptions } from '../options/given';

export type FlagName = Exclude<
  keyof GivenOptions,
  'testFiles' | 'apiTestFiles' | 'filters' | 'scenarioFiles' | 'configuration'
>;

interface Flag {
  /** Commander's notation, in the underscore spelling. */
  spec: string;
  help: string;
  /** The heading that the flag is listed under in `--help`. */
  group: string;
  repeatable?: boolean;
  /** The flag is accepted, but left out of `--help`. */
  hidden?: boolean;
}

export type FlagTexts = Partial<Record<FlagName, string>>;

const tests = 'Tests:';
const testCli = 'Flags of @vscode/test-cli:';
const sources = 'Fixtures and stories:';
const measuring = 'Measuring:';
const sides = 'What is measured:';
const run = 'The run:';
const debugging = 'Watching and debugging:';
const pictures = 'Screenshots:';
const workspace = 'Workspace:';
const extension = 'Extensions:';
const editor = 'Editor:';
const window = 'Window and driver:';
const standalone = 'The standalone host (each of these flags selects it):';
const grid = 'Selenium Grid:';
const folders = 'Folders and caches:';

// prettier-ignore
export const flags: Record<FlagName, Flag> = {
  extensionTestsPath: { group: tests, spec: '--extension_tests_path <module>', help: 'run a module that exports run() instead of Mocha test files; the arguments are then files and folders to open' },
  grep: { group: tests, spec: '-g, --grep <pattern>', help: 'run only the tests whose full title matches this regular expression' },
  fgrep: { group: tests, spec: '--fgrep <text>', help: 'run only the tests whose full title contains this text' },
  invert: { group: tests, spec: '--invert', help: 'run only the tests that do not match --grep or --fgrep' },
  only: { group: tests, spec: '--only <file[:line]>', help: 'run only the tests in this file, or the test or suite at this line; for compiled tests, it may name the source file; may be repeated', repeatable: true },
  lastFailed: { group: tests, spec: '--last_failed', help: 'run only the tests that failed in the last run' },
  list: { group: tests, spec: '--list', help: 'print the tests that would run, each with its file and line, without running them' },
  repeatEach: { group: tests, spec: '--repeat_each <count>', help: 'run all the tests this many times, and report how often each failed (default: 1)' },
  bail: { group: tests, spec: '-b, --bail', help: 'stop the run after the first failure' },
  retries: { group: tests, spec: '--retries <count>', help: 'how many more times to try a failed test (default: as in the Mocha config, or else 0)' },
  isolate: { group: tests, spec: '--isolate <how>', help: 'what to do between test files: none (default), reset to tidy up the workbench, or restart to start VS Code with an empty profile' },
  coverage: { group: tests, spec: '-C, --coverage', help: "measure the extension's code coverage, and report it with c8; implies --from_source" },
  mochaConfig: { group: tests, spec: '-m, --mocha_config <file>', help: 'the Mocha config file; flags override its options (default: the nearest .mocharc.*)' },
  customPageObjects: { group: tests, spec: '-p, --custom_page_objects <file>', help: 'a module that exports locators, which add to or override the built-in ones' },

  testConfig: { group: testCli, spec: '--test_config <file>', help: 'the @vscode/test-cli config file; --config also accepts one (default: the nearest .vscode-test.*, if no test files are named)' },
  listConfiguration: { group: testCli, spec: '--list_configuration', help: 'print the configurations of the .vscode-test file as JSON, without running them' },
  run: { group: testCli, spec: '--run <files...>', help: 'run these test files instead of the files that each configuration names' },
  ignore: { group: testCli, spec: '--ignore <patterns...>', help: 'leave out the test files that match these glob patterns' },
  file: { group: testCli, spec: '--file <modules...>', help: 'load these modules before the test files' },
  installExtensions: { group: testCli, spec: '--install_extensions <extensions...>', help: 'additional extensions for this run, each as publisher.name[@version|@prerelease] or a VSIX file' },
  skipExtensionDependencies: { group: testCli, spec: '--skip_extension_dependencies', help: 'do not install the extensions that the extension under test depends on' },
  slow: { group: testCli, spec: '--slow <time>', help: 'the duration above which the reporter marks a test as slow, in ms or with a unit, as in 2s (default: as in the Mocha config, or else 75)' },
  forbidOnly: { group: testCli, spec: '--forbid_only', help: 'fail if a test or suite is marked with .only' },
  forbidPending: { group: testCli, spec: '--forbid_pending', help: 'fail if a test is skipped' },
  failZero: { group: testCli, spec: '--fail_zero', help: 'fail if no test ran; accepted for compatibility, as such a run always fails' },
  color: { group: testCli, spec: '--color', help: 'print in colour, even when the output is not a terminal' },
  noColor: { group: testCli, spec: '--no_color', help: 'print without colour' },
  diff: { group: testCli, spec: '--diff', help: 'print the difference between the expected and the actual value of a failed assertion (default)' },
  noDiff: { group: testCli, spec: '--no_diff', help: 'do not print the difference between the expected and the actual value' },
  inlineDiffs: { group: testCli, spec: '--inline_diffs', help: 'mark the differences between the expected and the actual value within each line' },
  fullTrace: { group: testCli, spec: '--full_trace', help: 'keep the frames of Mocha, VS Code and libraries in stack traces' },
  parallel: { group: testCli, spec: '-p, --parallel', help: 'has no effect; accepted for compatibility with @vscode/test-cli', hidden: true },
  jobs: { group: testCli, spec: '-j, --jobs <count>', help: 'has no effect; accepted for compatibility with @vscode/test-cli', hidden: true },
  watchFiles: { group: testCli, spec: '--watch_files <patterns...>', help: 'with --watch, react only to files that match these glob patterns (default: the whole project)' },
  watchIgnore: { group: testCli, spec: '--watch_ignore <patterns...>', help: 'with --watch, ignore files that match these glob patterns' },
  coverageOutput: { group: testCli, spec: '--coverage_output <folder>', help: 'the folder for the coverage reports (default: coverage)' },
  coverageReporter: { group: testCli, spec: '--coverage_reporter <names...>', help: 'the c8 reporters to use, such as html or lcov (default: as in the .vscode-test file or the c8 config)' },

  label: { group: sources, spec: '--label <name>', help: 'check only the fixtures with this label and the stories with this tag; may be repeated', repeatable: true },
  skip: { group: sources, spec: '--skip <id>', help: 'skip the fixture or story with this id, in which * matches any text; may be repeated', repeatable: true },
  fixtures: { group: sources, spec: '--fixtures <pattern>', help: 'a glob pattern for the fixture files; may be repeated (default: **/*.fixture.{ts,tsx})', repeatable: true },
  viteConfig: { group: sources, spec: '--vite_config <file>', help: "the Vite config that builds the fixtures (default: the project's vite.config.*)" },
  storybook: { group: sources, spec: '--storybook <place>', help: 'the folder of a built Storybook, or the URL of a running one, whose stories are to be checked' },
  storySize: { group: sources, spec: '--story_size <WxH>', help: 'the viewport for stories, in pixels, as WIDTHxHEIGHT (default: 420x720)' },
  narrowStorySize: { group: sources, spec: '--narrow_story_size <WxH>', help: 'the viewport for stories whose id ends in -200, in pixels, as WIDTHxHEIGHT (default: 200x720)' },
  storyGlobal: { group: sources, spec: '--story_global <name=value>', help: 'set a Storybook global, such as theme=dark; may be repeated', repeatable: true },
  storyTheme: { group: sources, spec: '--story_theme <name>', help: 'give stories the variables and styles of a VS Code theme: dark, light, high-contrast or high-contrast-light (default: no theme)' },

  scenario: { group: measuring, spec: '--scenario <name>', help: 'run only the scenario with this name; may be repeated', repeatable: true },
  runs: { group: measuring, spec: '--runs <count>', help: 'how many times to run each scenario on each side; with --resume, how many runs to add (default: 5, or only the missing runs if the resumed results are unfinished)' },
  iterations: { group: measuring, spec: '--iterations <count>', help: 'how many times to repeat each scenario, after one warm-up iteration (default: 10)' },
  threshold: { group: measuring, spec: '--threshold <number>', help: 'how much a measurement may grow before the command fails' },
  heapSnapshots: { group: measuring, spec: '--heap_snapshots', help: 'save heap snapshots from before and after the iterations, beside the report' },
  verbose: { group: measuring, spec: '--verbose', help: 'print all the measurements of each run or iteration' },
  resume: { group: measuring, spec: '--resume <results.json>', help: 'finish the interrupted comparison in this results file, or add runs to a finished one' },
  force: { group: measuring, spec: '--force', help: 'compare even sides that are not alike, such as different hosts, or a development build and a release build' },
  ci: { group: measuring, spec: '--ci', help: 'also write summary.md, and add it to the job summary on GitHub Actions; implies --force' },

  build: { group: sides, spec: '--build <version|path>', help: 'the VS Code to measure, as a version or a path (default: the one that --code_version or --code_path chooses)' },
  setting: { group: sides, spec: '--setting <key=value>', help: 'a VS Code setting, whose value is parsed as JSON if possible; may be repeated', repeatable: true },
  testSetting: { group: sides, spec: '--test_setting <key=value>', help: 'a VS Code setting for the test side only, which overrides --setting; may be repeated', repeatable: true },
  baselineSetting: { group: sides, spec: '--baseline_setting <key=value>', help: 'a VS Code setting for the baseline only, which overrides --setting; may be repeated', repeatable: true },
  baselineBuild: { group: sides, spec: '--baseline_build <version|path>', help: 'the VS Code for the baseline, as a version or a path (default: the same as for the test side)' },
  baselineExtension: { group: sides, spec: '--baseline_extension <folder|vsix>', help: 'the extension for the baseline, as a folder or a VSIX file (default: the same as for the test side)' },
  baseline: { group: sides, spec: '--baseline <file>', help: 'compare with the results that --save_baseline saved in this file, instead of measuring a baseline' },
  saveBaseline: { group: sides, spec: '--save_baseline [file]', help: 'save the runs of the test side in this file, for later use with --baseline (default file: perf-baseline.json)' },
  noBaseline: { group: sides, spec: '--no_baseline', help: 'measure only the test side, and compare nothing' },

  launch: { group: run, spec: '--launch', help: 'also start VS Code, try each way of driving it (clicks, keys, menus and so on), and write a file for a bug report' },
  timeout: { group: run, spec: '--timeout <time>', help: 'the timeout for each test, in ms or with a unit, as in 30s; 0 means none (default: as in the Mocha config, or else 2s)' },
  callTimeout: { group: run, spec: '--call_timeout <time>', help: 'the timeout for each page-object or driver call, in ms or with a unit, as in 30s (default: 10s)' },
  strict: { group: run, spec: '--strict', help: 'make an error of anything that could let a test pass wrongly, such as a label that matches several items' },
  workers: { group: run, spec: '--workers <count>', help: 'run test files in parallel, in this many VS Code instances (default: 1)' },
  shard: { group: run, spec: '--shard <i/n>', help: 'split the files into n shards, and run only shard i, counted from 1, as in 2/3' },
  reporter: { group: run, spec: '-R, --reporter <name>', help: 'the Mocha reporter for the terminal (default: as in the Mocha config, or else spec)' },
  reporterOption: { group: run, spec: '-O, --reporter_option <key=value>', help: 'an option for the Mocha reporter; may be repeated', repeatable: true },
  reportDir: { group: run, spec: '--report_dir <folder>', help: 'the folder for the results and reports (default: report, in the storage folder)' },
  events: { group: run, spec: '--events <file>', help: 'append each event to this file as a line of JSON, for another program to follow' },

  watch: { group: debugging, spec: '--watch', help: 'keep VS Code open, and run tests again whenever a file changes; implies --from_source' },
  keepOpen: { group: debugging, spec: '--keep_open', help: 'leave VS Code running after the tests, and reuse it in the next run; the extension is loaded from its folder' },
  buildScript: { group: debugging, spec: '--build_script <name>', help: 'run this package.json script before the tests; with --keep_open, only if a source file has changed; may be repeated', repeatable: true },
  idleTimeout: { group: debugging, spec: '--idle_timeout <time>', help: 'close a VS Code that was left open after this long without a command, in ms or with a unit, as in 5m; 0 means never (default: 30m)' },
  pauseOnFailure: { group: debugging, spec: '--pause_on_failure', help: 'show the window, and wait for Enter after each failure' },
  trace: { group: debugging, spec: '--trace', help: 'take a screenshot of each step, and show them with each failure in the report' },
  waitForDebugger: { group: debugging, spec: '--wait_for_debugger <port>', help: 'start the tests only when a debugger has attached on this port' },

  update: { group: pictures, spec: '--update', help: 'write the baseline screenshots that are missing or do not match, instead of failing' },
  baselineDir: { group: pictures, spec: '--baseline_dir <folder>', help: 'the folder of the baseline screenshots (default: baselines, in the project)' },
  tolerance: { group: pictures, spec: '--tolerance <share>', help: "the fraction of a screenshot's pixels that may differ from its baseline, from 0 to 1 (default: only scattered noise may differ, up to 0.01)" },
  reducedMotion: { group: pictures, spec: '--reduced_motion', help: 'make pages match the media query prefers-reduced-motion: reduce' },

  openResource: { group: workspace, spec: '-r, --open_resource <paths...>', help: 'files and folders to open when VS Code starts' },
  copyWorkspace: { group: workspace, spec: '--copy_workspace', help: 'open temporary copies of your files and folders, so that tests cannot change the originals' },

  vsixFile: { group: extension, spec: '-f, --vsix_file <files...>', help: 'the VSIX files to install, as paths, glob patterns or URLs (default: package the extension in this folder)' },
  extensionDevelopmentPath: { group: extension, spec: '--extension_development_path <folder>', help: 'the folder of the extension under test (default: the working directory)' },
  fromSource: { group: extension, spec: '--from_source', help: 'load the extension from its folder, without packaging it or running its vscode:prepublish script' },
  packageOptions: { group: extension, spec: '--package_options <json>', help: 'options for packaging with vsce, as a JSON object such as {"followSymlinks":true}' },
  yarn: { group: extension, spec: '-y, --yarn', help: 'package with Yarn; the same as useYarn in the package options', hidden: true },
  extensionPath: { group: extension, spec: '--extension_path <path>', help: 'an additional extension for this run, as a folder or a VSIX file; may be repeated', repeatable: true },
  extensionId: { group: extension, spec: '--extension_id <id>', help: 'an additional extension for this run from the gallery, as publisher.name[@version|@prerelease]; may be repeated', repeatable: true },
  installDependencies: { group: extension, spec: '-i, --install_dependencies', help: 'fail, instead of warning, if an extension that yours depends on cannot be installed' },
  preRelease: { group: extension, spec: '-p, --pre_release', help: 'install the newest version, even if it is a pre-release' },
  uninstallExtension: { group: extension, spec: '-u, --uninstall_extension', help: 'uninstall the extension under test after the run' },

  host: { group: editor, spec: '--host <name>', help: 'where VS Code runs: desktop, web (in a browser, with a server), standalone (in a browser only), or auto (default), which is desktop if available and otherwise web' },
  codeVersion: { group: editor, spec: '-c, --code_version <version>', help: 'the VS Code version: latest, min or max (the oldest or newest supported), a version number or a commit (default: latest)' },
  type: { group: editor, spec: '-t, --type <type>', help: 'the VS Code release type: stable or insider (default: stable)' },
  codePath: { group: editor, spec: '--code_path <path>', help: 'the path of an installed VS Code, a fork or a build for the standalone host, to use instead of a download' },
  codeSettings: { group: editor, spec: '-o, --code_settings <file>', help: 'a settings.json whose settings override the default settings for tests' },
  codeKeybindings: { group: editor, spec: '--code_keybindings <file>', help: 'a keybindings.json to put into the profile of the VS Code under test' },
  codeSnippets: { group: editor, spec: '--code_snippets <folder>', help: 'a folder of snippet files to put into the profile of the VS Code under test' },
  locale: { group: editor, spec: '-L, --locale <id>', help: "VS Code's display language, such as de; its language pack must be installed (default: English)" },
  launchArg: { group: editor, spec: '--launch_arg <argument>', help: 'an additional command-line argument for desktop VS Code, or for the browser on the other hosts; may be repeated', repeatable: true },

  headed: { group: window, spec: '--headed', help: 'show the window (the default on the desktop host, if there is a display)' },
  headless: { group: window, spec: '--headless', help: 'hide the window (the default on the web host); on the desktop host, this works on Linux only' },
  windowSize: { group: window, spec: '--window_size <WxH>', help: 'the size of the window, in pixels, as WIDTHxHEIGHT (default: 1440x900)' },
  port: { group: window, spec: '--port <number>', help: 'serve VS Code on this loopback port, with no secret in its URL; selects the standalone host (default: a free port, or 3000 with --browser none)' },
  browserPath: { group: window, spec: '--browser_path <file>', help: 'the Chrome or Chromium executable for the web and standalone hosts (default: one is found or downloaded)' },
  driverPath: { group: window, spec: '--driver_path <file>', help: 'the ChromeDriver executable (default: a matching one is found or downloaded)' },
  logLevel: { group: window, spec: '-l, --log_level <level>', help: "how much ChromeDriver logs: All, Debug, Info, Warning, Severe or Off (default: ChromeDriver's own level)" },
  withDeps: { group: window, spec: '--with_deps', help: "install missing system packages, such as a browser, libraries or Xvfb, with the system's package manager" },

  browser: { group: standalone, spec: '--browser <name>', help: 'the browser: chromium, firefox, webkit, or none to only print the URL (default: chromium)' },
  coi: { group: standalone, spec: '--coi', help: 'serve VS Code with cross-origin isolation, which SharedArrayBuffer needs' },
  permission: { group: standalone, spec: '--permission <name>', help: 'grant a browser permission, such as clipboard-read; may be repeated', repeatable: true },
  folderUri: { group: standalone, spec: '--folder_uri <uri>', help: 'the URI of a workspace to open, on a file system that an extension provides' },
  printServerLog: { group: standalone, spec: '--print_server_log', help: 'print each request that the server of the standalone host receives' },

  grid: { group: grid, spec: '--grid <url>', help: 'the URL of a Selenium Grid that provides the browsers; selects the web host' },
  expose: { group: grid, spec: '--expose <ip>', help: "with --grid, listen on this IP address instead of loopback, so that the Grid's nodes can reach VS Code" },
  exposedAs: { group: grid, spec: '--exposed_as <host>', help: "with --expose, the host name or IP address by which the Grid's nodes reach this machine (default: the exposed address)" },

  config: { group: folders, spec: '--config <file>', help: 'the config file (default: the nearest extester.config.json)' },
  storage: { group: folders, spec: '-s, --storage <folder>', help: "the storage folder, for the profile, logs, screenshots and reports (default: test-resources, in the system's temporary folder)" },
  extensionsDir: { group: folders, spec: '-e, --extensions_dir <folder>', help: 'the folder that extensions are installed into (default: a folder in the storage folder)' },
  noCache: { group: folders, spec: '-n, --no_cache', help: 'download and package again, instead of using cached downloads or the last VSIX' },
  fresh: { group: folders, spec: '--fresh', help: 'unpack a private copy of VS Code for this run, instead of using the shared one in the cache' },
  offline: { group: folders, spec: '-f, --offline', help: 'download nothing, and use only what is in the cache' },
};

const flagNames = Object.keys(flags) as FlagName[];

export function longName({ spec }: Flag): string {
  return /--(\w+)/.exec(spec)?.[1] ?? spec;
}

/** Turns the named options back into command-line arguments. */
export function argumentsFor(given: GivenOptions, names: readonly FlagName[]): string[] {
  return names.flatMap((name) =>
    [(given[name] ?? []) as string | true | string[]]
      .flat()
      .map((value) => `--${longName(flags[name])}${value === true ? '' : `=${value}`}`),
  );
}

export function addFlags(command: Command, names: readonly FlagName[], texts: FlagTexts = {}): void {
  for (const name of flagNames.filter((candidate) => names.includes(candidate))) {
    const { spec, help, group, repeatable, hidden = false } = flags[name];
    // `-f` and `-p` each have two meanings. Where a command has both, the one listed first gets the letter.
    const letterIsTaken = command.options.some(({ short }) => short && spec.startsWith(short));
    const option = new Option(letterIsTaken ? spec.slice('-x, '.length) : spec, texts[name] ?? help);
    if (repeatable) option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
    // A label chooses among fixtures, or among the configurations of a `.vscode-test` file.
    const heading = name === 'label' && names.includes('testConfig') ? testCli : group;
    command.addOption(option.helpGroup(heading).hideHelp(hidden));
  }
}

export function givenByFlags(command: Command): GivenOptions {
  const values = command.opts();
  return Object.fromEntries(flagNames.map((name) => [name, values[longName(flags[name])]]));
}
