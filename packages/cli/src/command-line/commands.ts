// Each job is loaded on use, so that `--help` is instant.
import type { Section } from '../config/load';
import type { GivenOptions } from '../options/given';
import type { Options } from '../options/options';
import * as sets from './flag-sets';
import type { FlagName, FlagTexts } from './flags';

export interface Invocation {
  args: string[];
  /** The options from the command line only. */
  flags: GivenOptions;
  /** The flags merged with the environment and the config file, which they override. */
  given: GivenOptions;
  /** Validates `given`, and fills in the defaults. */
  options: () => Options;
  version: string;
}

export interface CommandSpec {
  /** The short text in the list of commands. */
  summary: string;
  description: string;
  argument?: [spec: string, help: string];
  flags: readonly FlagName[];
  /** Replaces the general help text of some flags with one that is specific to this command. */
  help?: FlagTexts;
  /** The section of the config file that takes precedence. By default, `both`. */
  section?: Section;
  /** Options that are not taken from the config file, where they are meant for other commands. */
  ignores?: readonly (keyof GivenOptions)[];
  /** Turns the command's positional arguments into options. */
  given?: (args: string[], flags: GivenOptions) => GivenOptions;
  job: (invocation: Invocation) => Promise<unknown>;
}

const testFiles: CommandSpec['argument'] = [
  '[files...]',
  'test files, glob patterns, or file:line for one test or suite (default: the files that the config names)',
];
const scenarioFiles: CommandSpec['argument'] = [
  '[files...]',
  'scenario files or glob patterns (default: **/*.scenario.ts, or else **/*.scenario.js)',
];
const scenarioTimeoutHelp =
  'the timeout for each setup, run or teardown of a scenario, in ms or with a unit, as in 30s; 0 means none (default: 2m)';
const renderTimeoutHelp =
  'the timeout for rendering each fixture or story, in ms or with a unit, as in 30s; 0 means none (default: 10s)';
const noBuildHelp = 'do not run the vscode:prepublish script before loading the extension from its folder';
const onlyForTests = [...sets.grid, 'coverage', 'reportDir'] as const;

function alsoOpening(args: string[], { openResource = [] }: GivenOptions): GivenOptions {
  return { openResource: [...args, ...openResource] };
}

const uiTesting: Record<string, CommandSpec> = {
  'init': {
    summary: 'add a first test to this extension',
    description:
      'Add a first UI test, a script that runs it, a config file and ignore entries to the extension in this folder. Nothing is overwritten.',
    flags: [],
    job: async ({ options }) => (await import('../jobs/init.js')).init(options().project),
  },
  'migrate': {
    summary: 'switch a suite over from ExTester',
    description:
      'Install extest-ui under the name vscode-extension-tester, and list the places in the project that are known to behave differently.',
    argument: ['[source]', 'the extest-ui to install, as a version, a tarball or a git URL (default: this version)'],
    flags: [],
    job: async ({ args, version }) =>
      (await import('../jobs/migrate.js')).migrate({ project: process.cwd(), version, args }),
  },
  'setup-and-run': {
    summary: 'get VS Code, install the extension, run tests',
    description:
      'Get VS Code and ChromeDriver, package and install the extension in this folder, and run the UI tests with Mocha.',
    argument: testFiles,
    flags: [...sets.setUp, ...sets.uiTests],
    given: (files) => ({ testFiles: files }),
    job: async ({ given, options }) =>
      given.keepOpen && !given.list
        ? (await import('../jobs/live.js')).testInOpenEditor(given, { kind: 'tests', setsUp: true })
        : (await import('../jobs/ui-tests.js')).setupAndRun(options()),
  },
  'record': {
    summary: 'write a test by using the extension',
    description: 'Open VS Code with the extension in this folder, and record what you do in it as a UI test.',
    argument: [
      '[file]',
      'the test file to write, which must not exist yet (default: recorded.test.ts or .js, in the ui-test folder)',
    ],
    flags: [...sets.openEditor.filter((name) => name !== 'idleTimeout' && name !== 'strict'), 'events'],
    help: { headed: 'show the window (default)', headless: 'hide the window', fromSource: noBuildHelp },
    ignores: [...onlyForTests, 'headless', 'strict'],
    job: async ({ args, given }) => (await import('../jobs/record.js')).record(args, given),
  },
  'show-report': {
    summary: 'open the report of the last run',
    description: 'Print the path of the HTML report of the last run, and open it in a browser.',
    argument: ['[folder]', "the report's folder (default: report, in the storage folder)"],
    flags: ['config', 'storage'],
    job: async ({ options, args }) => (await import('../jobs/reports.js')).showReport(options(), args[0]),
  },
  'merge-reports': {
    summary: 'combine the reports of several shards',
    description:
      'Combine the reports of several shards into one, and exit with the code that a single run would have had.',
    argument: ['<folders...>', 'folders to search for reports, including their subfolders'],
    flags: ['config', 'storage', 'reportDir'],
    job: async ({ options, args }) => (await import('../jobs/reports.js')).mergeShards(options(), args),
  },
};

const singleSteps: Record<string, CommandSpec> = {
  'setup-tests': {
    summary: 'get VS Code and its driver, and install the extension',
    description:
      'Get VS Code and ChromeDriver, and package and install the extension in this folder, ready for run-tests.',
    flags: sets.setUp,
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).setupTests(options()),
  },
  'run-tests': {
    summary: 'run tests in the VS Code that has been set up',
    description:
      'Run the UI tests with Mocha, in the VS Code that setup-tests has prepared. This command never downloads VS Code.',
    argument: testFiles,
    flags: sets.uiTests,
    given: (files) => ({ testFiles: files }),
    section: 'run',
    job: async ({ given, options }) =>
      given.keepOpen && !given.list
        ? (await import('../jobs/live.js')).testInOpenEditor(given, { kind: 'tests', setsUp: false })
        : (await import('../jobs/ui-tests.js')).runTests(options()),
  },
  'get-vscode': {
    summary: 'get VS Code',
    description:
      'Download VS Code unless it is in the cache, and record it in the storage folder for the commands that follow.',
    flags: [...sets.editor, 'noCache'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).getVSCode(options()),
  },
  'get-chromedriver': {
    summary: 'get the ChromeDriver that matches VS Code',
    description:
      'Find or download the ChromeDriver that matches VS Code and, for the web and standalone hosts, a browser.',
    flags: [...sets.editor, ...sets.browser, ...sets.display, 'browser', 'noCache'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).getChromeDriver(options()),
  },
  'install-vsix': {
    summary: 'install the extension, or VSIX files',
    description: 'Package and install the extension in this folder, or install the VSIX files that --vsix_file names.',
    flags: [...sets.editor, ...sets.packaging, 'vsixFile'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).installVsix(options()),
  },
  'install-from-marketplace': {
    summary: 'install extensions from the gallery',
    description:
      'Install extensions, and the extensions that they depend on, from the gallery that VS Code is configured for: the Marketplace or Open VSX.',
    argument: ['<ids...>', 'the extensions, each as publisher.name or publisher.name@version'],
    flags: [...sets.editor, 'extensionsDir', 'preRelease'],
    section: 'setup',
    job: async ({ options, args }) => (await import('../jobs/set-up.js')).installFromMarketplace(options(), args),
  },
};

const otherChecks: Record<string, CommandSpec> = {
  'api-tests': {
    summary: 'run tests inside the extension host',
    description:
      'Run Mocha tests inside the extension host, where they can import vscode. If no test files are named, run the configurations in .vscode-test.{json,js,cjs,mjs}.',
    argument: testFiles,
    flags: sets.apiTests,
    help: {
      coverage: "measure the extension's code coverage, and report it with c8",
      label: 'run only the .vscode-test configuration with this label or index, counted from 0; may be repeated',
      watch: 'run the tests again in a new VS Code instance whenever a file changes',
    },
    // A label from the config file would be a fixture's label, not that of a `.vscode-test` configuration.
    ignores: [...sets.grid, 'workers', 'label'],
    given: (args, flags) => (flags.extensionTestsPath ? alsoOpening(args, flags) : { apiTestFiles: args }),
    job: async ({ flags, given }) => (await import('../jobs/api-tests.js')).apiTests(given, flags),
  },
  'visual': {
    summary: 'compare fixtures and stories with baselines',
    description: 'Take screenshots of component fixtures and Storybook stories, and compare them with their baselines.',
    argument: [
      '[filters...]',
      'check only the fixtures and stories whose id contains one of these texts (default: all)',
    ],
    flags: [
      ...sets.fixtures,
      ...sets.stories,
      ...sets.pictures,
      ...sets.reporting,
      ...sets.selection,
      'label',
      'skip',
      'workers',
      'shard',
      'timeout',
    ],
    help: { timeout: renderTimeoutHelp, workers: 'check files in parallel, in this many browsers (default: 1)' },
    given: (filters) => ({ filters }),
    job: async ({ options }) => (await import('../jobs/visual.js')).checkVisuals(options()),
  },
  'perf': {
    summary: 'look for slowdowns',
    description:
      'Time scenarios with the extension in this folder (the test side) and with a baseline, and fail if the test side is slower.',
    argument: scenarioFiles,
    flags: [...sets.measuring, ...sets.comparing],
    help: {
      timeout: scenarioTimeoutHelp,
      reportDir: 'the folder for the results and the report (default: perf-report, in the storage folder)',
      threshold:
        'how much a measurement may grow, as a fraction of the baseline or as a percentage (default: 0.2, which is 20%)',
      noCache: 'measure the baseline again, instead of using cached measurements',
      strict: 'exit with 1 if the verdict is inconclusive, and run the scenarios in strict mode',
    },
    section: 'perf',
    ignores: onlyForTests,
    given: (files) => ({ scenarioFiles: files }),
    job: async ({ given }) => (await import('../jobs/perf.js')).perf(given),
  },
  'leak': {
    summary: 'look for memory leaks',
    description: 'Repeat each scenario in one VS Code instance, and fail if a heap keeps growing.',
    argument: scenarioFiles,
    flags: [...sets.measuring, 'iterations', 'heapSnapshots'],
    help: {
      timeout: scenarioTimeoutHelp,
      reportDir: 'the folder for the results and the report (default: leak-report, in the storage folder)',
      threshold: 'how much a heap may grow, in MB per iteration (default: 2)',
      ci: 'also write summary.md, and add it to the job summary on GitHub Actions',
    },
    section: 'leak',
    ignores: onlyForTests,
    given: (files) => ({ scenarioFiles: files }),
    job: async ({ options }) => (await import('../jobs/perf.js')).leak(options()),
  },
};

const inspection: Record<string, CommandSpec> = {
  'find-tests': {
    summary: "show the project's tests, and the commands that run them",
    description:
      'List the UI tests, API tests and fixtures in this folder, with the command that runs each set. The test files are parsed, not run.',
    flags: ['events'],
    job: async ({ flags }) => (await import('../jobs/find-tests.js')).findTests(flags.events),
  },
  'open': {
    summary: 'start VS Code with the extension',
    description:
      'Start VS Code with the extension loaded from its folder, for you to try by hand. The command ends when you close the window.',
    argument: ['[resources...]', 'files and folders to open in VS Code'],
    flags: sets.fromSource,
    help: { headed: 'show the window (default)', headless: 'hide the window' },
    ignores: [...onlyForTests, 'headless'],
    given: alsoOpening,
    job: async ({ given }) => (await import('../jobs/from-source.js')).openUntilClosed(given),
  },
  'explore': {
    summary: 'browse the component fixtures',
    description: 'Serve a page for browsing the component fixtures, which reloads as you edit them.',
    flags: [...sets.fixtures, 'port'],
    help: { port: 'serve the page on this port (default: a free port)' },
    // Here `--port` is for the fixtures page. As a general option, it would select the standalone host.
    given: () => ({ port: undefined }),
    job: async ({ options, flags }) => (await import('../jobs/visual.js')).exploreFixtures(options(), flags.port),
  },
  'mcp': {
    summary: 'start an MCP server for a coding agent',
    description:
      'Start a Model Context Protocol (MCP) server on stdin and stdout, through which a coding agent can drive VS Code, run the UI tests and check the component fixtures.',
    flags: [
      ...sets.fixtures,
      ...sets.openEditor,
      'mochaConfig',
      'baselineDir',
      'tolerance',
      'reducedMotion',
      'timeout',
    ],
    help: { timeout: renderTimeoutHelp, fromSource: noBuildHelp },
    job: async ({ options, version }) => (await import('../jobs/visual.js')).runMcpServer(options(), version),
  },
};

const inOpenEditor: Record<string, CommandSpec> = {
  snapshot: {
    summary: 'list what is on screen, and how to reach it',
    description:
      'List what is on screen in the VS Code that was left open, with the page-object expression for each item. VS Code is started if it is not open.',
    flags: sets.openEditor,
    help: { fromSource: noBuildHelp },
    ignores: ['coverage'],
    job: async ({ flags, given }) => (await import('../jobs/live.js')).snapshot(flags, given),
  },
  exec: {
    summary: 'run page-object code in the open editor',
    description:
      'Run JavaScript against the VS Code that was left open, and print its result and what has changed on screen. VS Code is started if it is not open.',
    argument: [
      '[code]',
      'an expression or the body of an async function, with the exports of extest-ui in scope; - reads the code from stdin',
    ],
    flags: [...sets.openEditor, 'timeout'],
    help: {
      fromSource: noBuildHelp,
      timeout: 'the timeout for the code, in ms or with a unit, as in 30s; 0 means none (default: 50s)',
    },
    ignores: ['coverage'],
    job: async ({ args, flags, given }) => (await import('../jobs/live.js')).exec(args, flags, given),
  },
  close: {
    summary: 'close the open editor',
    description: 'Close the VS Code that --keep_open, snapshot, exec or mcp has left open for this folder.',
    flags: [],
    job: async () => (await import('../jobs/live.js')).close(),
  },
};

const maintenance: Record<string, CommandSpec> = {
  doctor: {
    summary: 'check this machine',
    description:
      'Check that this machine and this project have what a test run needs, and say how to fix any problem. With --launch, also start VS Code and try it.',
    flags: sets.doctor,
    job: async ({ options, version }) => (await import('../jobs/doctor.js')).doctor(options(), version),
  },
};

/** The commands, grouped by their headings in `--help`, with the most used group first. */
export const commandGroups = {
  'UI tests:': uiTesting,
  'setup-and-run, step by step:': singleSteps,
  'The editor that stays open:': inOpenEditor,
  'Other checks:': otherChecks,
  'Inspecting the extension:': inspection,
  'Maintenance:': maintenance,
};
