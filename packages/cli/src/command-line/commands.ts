// Each job is loaded on use, so that `--help` is instant.
import type { Section } from '../config/load';
import type { Given } from '../options/given';
import type { Options } from '../options/options';
import * as sets from './flag-sets';
import type { FlagName, FlagTexts } from './flags';

export interface Invocation {
  args: string[];
  /** What the command line itself says. */
  flags: Given;
  /** That, over the environment and the config file. */
  given: Given;
  /** Checks `given`, and fills in the rest. */
  options: () => Options;
  version: string;
}

export interface CommandSpec {
  /** For the list of commands. */
  summary: string;
  description: string;
  argument?: [spec: string, help: string];
  flags: readonly FlagName[];
  /** Where this command can say more exactly what a flag does. */
  help?: FlagTexts;
  /** The section of the config file that wins. By default, `both`. */
  section?: Section;
  /** What a config file says of these is meant for other commands. */
  ignores?: readonly (keyof Given)[];
  /** What its arguments come down to. */
  given?: (args: string[], flags: Given) => Given;
  job: (invocation: Invocation) => Promise<unknown>;
}

const testFiles: CommandSpec['argument'] = [
  '[files...]',
  'test files, glob patterns, or file:line for one test or suite',
];
const scenarioFiles: CommandSpec['argument'] = [
  '[files...]',
  'scenario files or glob patterns (default: **/*.scenario.ts, or else .js)',
];
const perScenario = 'for each part of a scenario, in ms or as 30s; 0 means none (default: 2m)';
const perPicture = 'for each fixture or story, in ms or as 30s; 0 means none (default: 10s)';
const noBuild = 'do not run the script "vscode:prepublish"';
const onlyForTests = [...sets.grid, 'coverage', 'reportDir'] as const;

function alsoOpening(args: string[], { openResource = [] }: Given): Given {
  return { openResource: [...args, ...openResource] };
}

const uiTesting: Record<string, CommandSpec> = {
  'init': {
    summary: 'add a first test to this extension',
    description: 'Add a first test, a script, a config file and ignore entries to the extension in this folder.',
    flags: [],
    job: async ({ options }) => (await import('../jobs/init.js')).init(options().project),
  },
  'migrate': {
    summary: 'switch a suite over from ExTester',
    description:
      'Install this package under the name vscode-extension-tester, and list what in the suite is known to differ.',
    argument: ['[source]', 'a version of this package, its tarball or its git URL (default: this version)'],
    flags: [],
    job: async ({ args, version }) =>
      (await import('../jobs/migrate.js')).migrate({ project: process.cwd(), version, args }),
  },
  'setup-and-run': {
    summary: 'get VS Code, install the extension, run tests',
    description: 'Get VS Code, install the extension in this folder, and run Mocha tests against it.',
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
    description: 'Open VS Code with the extension in this folder, and write a test of what you do in it.',
    argument: ['[file]', 'the test to write, which must not exist (default: recorded.test.ts among the UI tests)'],
    flags: [...sets.openEditor.filter((name) => name !== 'idleTimeout' && name !== 'strict'), 'events'],
    help: { headed: 'show the window (default)', headless: 'hide the window', fromSource: noBuild },
    ignores: [...onlyForTests, 'headless', 'strict'],
    job: async ({ args, given }) => (await import('../jobs/record.js')).record(args, given),
  },
  'show-report': {
    summary: 'open the report of the last run',
    description: 'Open the HTML report of the last run.',
    argument: ['[folder]', "the report's folder (default: <storage>/report)"],
    flags: ['config', 'storage'],
    job: async ({ options, args }) => (await import('../jobs/reports.js')).showReport(options(), args[0]),
  },
  'merge-reports': {
    summary: 'make one report from those of shards',
    description: 'Make one report from those of several shards.',
    argument: ['<folders...>', 'folders that hold reports, at any depth'],
    flags: ['config', 'storage', 'reportDir'],
    job: async ({ options, args }) => (await import('../jobs/reports.js')).mergeShards(options(), args),
  },
};

const singleSteps: Record<string, CommandSpec> = {
  'setup-tests': {
    summary: 'all that comes before the tests',
    description: 'Get VS Code and its driver, and install the extension in this folder.',
    flags: sets.setUp,
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).setupTests(options()),
  },
  'run-tests': {
    summary: 'the tests alone',
    description: 'Run Mocha tests in the VS Code that has been set up.',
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
    description: 'Get VS Code.',
    flags: [...sets.editor, 'noCache'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).getVSCode(options()),
  },
  'get-chromedriver': {
    summary: 'get the driver that fits it',
    description: 'Get the ChromeDriver that fits VS Code, and for the web and standalone hosts, a browser.',
    flags: [...sets.editor, ...sets.browser, ...sets.display, 'browser', 'noCache'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).getChromeDriver(options()),
  },
  'install-vsix': {
    summary: 'install the extension, or VSIX files',
    description: 'Install VSIX files, or the extension in this folder.',
    flags: [...sets.editor, ...sets.packaging, 'vsixFile'],
    section: 'setup',
    job: async ({ options }) => (await import('../jobs/set-up.js')).installVsix(options()),
  },
  'install-from-marketplace': {
    summary: 'install extensions from the gallery',
    description: "Install extensions from the editor's gallery, with what they depend on.",
    argument: ['<ids...>', 'publisher.name or publisher.name@version'],
    flags: [...sets.editor, 'extensionsDir', 'preRelease'],
    section: 'setup',
    job: async ({ options, args }) => (await import('../jobs/set-up.js')).installFromMarketplace(options(), args),
  },
};

const otherChecks: Record<string, CommandSpec> = {
  'api-tests': {
    summary: 'run tests inside the extension host',
    description:
      'Run Mocha tests inside the extension host, where they can import vscode. With no files, run what .vscode-test.{json,js,cjs,mjs} says.',
    argument: testFiles,
    flags: sets.apiTests,
    help: {
      coverage: "report the extension's coverage with c8",
      label: 'run only the configuration with this label or index; may be repeated',
      watch: 'run again in a new editor on each change',
    },
    // A config file's labels are those of fixtures.
    ignores: [...sets.grid, 'workers', 'label'],
    given: (args, flags) => (flags.extensionTestsPath ? alsoOpening(args, flags) : { apiTestFiles: args }),
    job: async ({ flags, given }) => (await import('../jobs/api-tests.js')).apiTests(given, flags),
  },
  'visual': {
    summary: 'compare fixtures and stories with baselines',
    description: 'Compare pictures of component fixtures and Storybook stories with their baselines.',
    argument: ['[filters...]', 'only those whose id holds one of these texts'],
    flags: [
      ...sets.fixtures,
      ...sets.stories,
      ...sets.pictures,
      ...sets.reporting,
      ...sets.choosing,
      'label',
      'skip',
      'workers',
      'shard',
      'timeout',
    ],
    help: { timeout: perPicture, workers: 'check files side by side, in this many browsers (default: 1)' },
    given: (filters) => ({ filters }),
    job: async ({ options }) => (await import('../jobs/visual.js')).checkVisuals(options()),
  },
  'perf': {
    summary: 'look for slowdowns',
    description: 'Time scenarios on a test side and a baseline side, and fail on a regression.',
    argument: scenarioFiles,
    flags: [...sets.measuring, ...sets.comparing],
    help: {
      timeout: perScenario,
      threshold: 'the growth that is allowed, as a share of the baseline (default: 0.2)',
      noCache: 'do not use cached measurements of the baseline',
      strict: 'exit with 1 if the runs are inconclusive, and fail a run that passes only by a leniency',
    },
    section: 'perf',
    ignores: onlyForTests,
    given: (files) => ({ scenarioFiles: files }),
    job: async ({ given }) => (await import('../jobs/perf.js')).perf(given),
  },
  'leak': {
    summary: 'look for memory leaks',
    description: 'Repeat scenarios in one editor, and fail if a heap keeps growing.',
    argument: scenarioFiles,
    flags: [...sets.measuring, 'iterations', 'heapSnapshots'],
    help: {
      timeout: perScenario,
      threshold: 'the growth that is allowed, in MB an iteration (default: 2)',
      ci: 'write a summary in Markdown',
    },
    section: 'leak',
    ignores: onlyForTests,
    given: (files) => ({ scenarioFiles: files }),
    job: async ({ options }) => (await import('../jobs/perf.js')).leak(options()),
  },
};

const looking: Record<string, CommandSpec> = {
  'find-tests': {
    summary: "show the project's tests, and the commands that run them",
    description:
      'Show the UI tests, API tests and fixtures of this folder, and the command that runs each set. It reads the test files, and runs none.',
    flags: ['events'],
    job: async ({ flags }) => (await import('../jobs/find-tests.js')).findTests(flags.events),
  },
  'open': {
    summary: 'start VS Code with the extension',
    description: 'Start VS Code with the extension in this folder, to try it by hand.',
    argument: ['[resources...]', 'files and folders to open'],
    flags: sets.fromSource,
    help: { headed: 'show the window (default)', headless: 'hide the window' },
    ignores: [...onlyForTests, 'headless'],
    given: alsoOpening,
    job: async ({ given }) => (await import('../jobs/from-source.js')).openUntilClosed(given),
  },
  'explore': {
    summary: 'browse the component fixtures',
    description: 'Browse the component fixtures in a page that reloads as you edit.',
    flags: [...sets.fixtures, 'port'],
    help: { port: 'serve the page on this port (default: a free one)' },
    // This port is the page's. It must not choose the standalone host.
    given: () => ({ port: undefined }),
    job: async ({ options, flags }) => (await import('../jobs/visual.js')).exploreFixtures(options(), flags.port),
  },
  'mcp': {
    summary: 'offer the editor and the fixtures to a coding agent',
    description:
      'Offer a running editor, the UI tests and the component fixtures to a coding agent, as an MCP server on stdio.',
    flags: [
      ...sets.fixtures,
      ...sets.openEditor,
      'mochaConfig',
      'baselineDir',
      'tolerance',
      'reducedMotion',
      'timeout',
    ],
    help: { timeout: perPicture, fromSource: noBuild },
    job: async ({ options, version }) => (await import('../jobs/visual.js')).answerAgent(options(), version),
  },
};

const inOpenEditor: Record<string, CommandSpec> = {
  snapshot: {
    summary: 'list what is on screen, and how to reach it',
    description:
      'List what the open editor shows, with the expression that reaches each thing. If none is open, start one.',
    flags: sets.openEditor,
    help: { fromSource: noBuild },
    ignores: ['coverage'],
    job: async ({ flags, given }) => (await import('../jobs/live.js')).snapshot(flags, given),
  },
  exec: {
    summary: 'run a piece of a test',
    description:
      'Run JavaScript against the open editor, and print its result and what has changed on screen. If none is open, start one.',
    argument: ['[code]', "the body of an async function, with this package's exports in scope; - reads it from stdin"],
    flags: [...sets.openEditor, 'timeout'],
    help: { fromSource: noBuild, timeout: 'for the code, in ms or as 30s; 0 means none (default: 50s)' },
    ignores: ['coverage'],
    job: async ({ args, flags, given }) => (await import('../jobs/live.js')).exec(args, flags, given),
  },
  close: {
    summary: 'close it',
    description: 'Close the editor that has been left open for this folder.',
    flags: [],
    job: async () => (await import('../jobs/live.js')).close(),
  },
};

const upkeep: Record<string, CommandSpec> = {
  doctor: {
    summary: 'check this machine',
    description: 'Check this machine, and say how to fix what it lacks. With --launch, try the editor itself.',
    flags: sets.doctor,
    job: async ({ options, version }) => (await import('../jobs/doctor.js')).doctor(options(), version),
  },
};

/** By their headings in `--help`, the main job first. */
export const commandGroups = {
  'UI tests:': uiTesting,
  'setup-and-run, step by step:': singleSteps,
  'The editor that stays open:': inOpenEditor,
  'Other checks:': otherChecks,
  'Looking around:': looking,
  'Upkeep:': upkeep,
};
