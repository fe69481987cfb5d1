import type { Command } from 'commander';
import type { Section } from './config/load';
import { addFlags, type FlagName, givenByFlags } from './flags';
import type { Given } from './given';
import type { Options } from './options';
import { perform } from './perform';

// All but the parsing of arguments is loaded on use, so that `--help` is instant.
type Jobs = typeof import('./jobs.js');

interface CommandSpec {
  description: string;
  argument?: [spec: string, help: string];
  flags: readonly FlagName[];
  /** The section of the config file that wins. */
  section: Section | 'both';
  /** What the command itself adds to its flags. */
  given?: (args: string[], flags: Given) => Given;
  job: (jobs: Jobs, options: Options, args: string[], command: Command) => Promise<unknown>;
}

const always = ['host', 'codeVersion', 'type', 'codePath', 'config', 'storage', 'offline'] as const;
const driver = ['browserPath', 'driverPath', 'withDeps', 'headed', 'headless'] as const;
const packaging = ['extensionsDir', 'packageOptions', 'yarn', 'installDependencies'] as const;
const setup = [...always, ...driver, ...packaging, 'fromSource', 'codeSettings', 'noCache'] as const;
const profile = [
  'extensionsDir',
  'codeSettings',
  'codeKeybindings',
  'codeSnippets',
  'locale',
  'fromSource',
  'uninstallExtension',
] as const;
const testing = [
  'openResource',
  'mochaConfig',
  'customPageObjects',
  'coverage',
  'launchArg',
  'windowSize',
  'logLevel',
  'fresh',
  'isolate',
  'copyWorkspace',
  'watch',
  'pauseOnFailure',
  'trace',
  'reportDir',
] as const;
const mocha = ['grep', 'fgrep', 'invert', 'bail', 'timeout', 'retries', 'reporter', 'reporterOption'] as const;
const scale = ['workers', 'shard', 'grid', 'expose', 'exposedAs'] as const;
const pictures = ['update', 'baselineDir', 'tolerance'] as const;
const fixtures = [
  ...always,
  'browserPath',
  'driverPath',
  'withDeps',
  'launchArg',
  'codeSettings',
  'fixtures',
  'viteConfig',
] as const;
const stories = ['storybook', 'storySize', 'narrowStorySize', 'storyGlobal'] as const;
const measured = [
  ...always,
  ...driver,

  'packageOptions',
  'installDependencies',
  'fromSource',
  'codeSettings',
  'openResource',
  'copyWorkspace',
  'extensionPath',
  'extensionId',
  'launchArg',
  'windowSize',
  'scenario',
  'build',
  'setting',
  'threshold',
  'timeout',
  'ci',
  'reportDir',
] as const;
const baseline = [
  'baselineBuild',
  'baselineExtension',
  'baselineSetting',
  'testSetting',
  'baseline',
  'saveBaseline',
  'noBaseline',
] as const;
const scenarioFiles: CommandSpec['argument'] = [
  '[files...]',
  'scenario files or glob patterns (default: **/*.scenario.ts, or else .js)',
];
const further = ['extensionPath', 'extensionId', 'coi', 'permission', 'folderUri', 'printServerLog'] as const;
const run = [...always, ...driver, ...profile, ...testing, ...mocha, ...scale, ...further, ...pictures] as const;
const byHand = [
  ...always,
  ...driver,
  ...further,

  'extensionsDir',
  'codeSettings',
  'codeKeybindings',
  'codeSnippets',
  'locale',
  'installDependencies',
  'noCache',

  'extensionDevelopmentPath',
  'browser',
  'port',
  'openResource',
  'copyWorkspace',
  'launchArg',
  'windowSize',
  'logLevel',
] as const;
const apiTesting = ['extensionTestsPath', 'waitForDebugger', 'mochaConfig', 'coverage', 'reportDir', 'shard'] as const;
const testFiles: CommandSpec['argument'] = ['[testFiles...]', 'files or glob patterns'];

function alsoOpening(args: string[], { openResource = [] }: Given): Given {
  return { openResource: [...args, ...openResource] };
}

/** The folder that a config file names holds the report of the tests. */
function withOwnReport({ given }: Options, command: Command): Given {
  return { ...given, reportDir: givenByFlags(command).reportDir };
}

const commands: Record<string, CommandSpec> = {
  'setup-and-run': {
    description: 'Get VS Code, install the extension in this folder, and run Mocha tests against it.',
    argument: testFiles,
    flags: [...setup, ...run],
    given: (args) => ({ testFiles: args }),
    section: 'both',
    job: (jobs, options) => jobs.setupAndRun(options),
  },
  'setup-tests': {
    description: 'Get VS Code and its driver, and install the extension in this folder.',
    flags: setup,
    section: 'setup',
    job: (jobs, options) => jobs.setupTests(options),
  },
  'run-tests': {
    description: 'Run Mocha tests in the VS Code that has been set up.',
    argument: testFiles,
    flags: run,
    given: (args) => ({ testFiles: args }),
    section: 'run',
    job: (jobs, options) => jobs.runTests(options),
  },
  'api-tests': {
    description: 'Run Mocha tests inside the extension host, where they can import vscode.',
    argument: testFiles,
    flags: [...byHand, ...apiTesting, ...mocha],
    given: (args, flags) => (flags.extensionTestsPath ? alsoOpening(args, flags) : { apiTestFiles: args }),
    section: 'both',
    job: async (_jobs, options) => (await import('./from-source.js')).apiTests(options.given),
  },
  'open': {
    description: 'Start VS Code with the extension in this folder, to try it by hand.',
    argument: ['[resources...]', 'files and folders to open'],
    flags: byHand,
    // A config file's `headless` is meant for tests.
    given: (args, flags) => ({ ...alsoOpening(args, flags), headed: flags.headed ?? !flags.headless }),
    section: 'both',
    job: async (_jobs, options) => (await import('./from-source.js')).openUntilClosed(options.given),
  },
  'visual': {
    description: 'Compare pictures of component fixtures and Storybook stories with their baselines.',
    argument: ['[filters...]', 'only those whose id holds one of these texts'],
    flags: [
      ...fixtures,
      ...stories,
      ...pictures,
      'label',
      'skip',
      'workers',
      'shard',
      'timeout',
      'reporter',
      'reporterOption',
      'reportDir',
    ],
    given: (filters) => ({ filters }),
    section: 'both',
    job: async (_jobs, options) => (await import('./visual-commands.js')).checkVisuals(options),
  },
  'explore': {
    description: 'Browse the component fixtures in a page that reloads as you edit.',
    flags: [...fixtures, 'port'],
    // This port is the page's. It must not choose the standalone host.
    given: () => ({ port: undefined }),
    section: 'both',
    job: async (_jobs, options, _args, command) =>
      (await import('./visual-commands.js')).exploreFixtures(options, givenByFlags(command).port),
  },
  'mcp': {
    description: 'Offer the component fixtures to a coding agent, as an MCP server on stdio.',
    flags: [...fixtures, 'baselineDir', 'tolerance', 'timeout'],
    section: 'both',
    job: async (_jobs, options, _args, command) =>
      (await import('./visual-commands.js')).answerAgent(options, command.parent?.version() ?? ''),
  },
  'perf': {
    description: 'Time scenarios on a test side and a baseline side, and fail on a regression.',
    argument: scenarioFiles,
    flags: [...measured, ...baseline, 'runs', 'resume', 'force', 'noCache'],
    given: (files) => ({ scenarioFiles: files }),
    section: 'both',
    job: async (_jobs, options, _args, command) =>
      (await import('./perf-commands.js')).perf(withOwnReport(options, command)),
  },
  'leak': {
    description: 'Repeat scenarios in one editor, and fail if a heap keeps growing.',
    argument: scenarioFiles,
    flags: [...measured, 'iterations', 'heapSnapshots'],
    given: (files) => ({ scenarioFiles: files }),
    section: 'both',
    job: async (_jobs, options, _args, command) =>
      (await import('./perf-commands.js')).leak(withOwnReport(options, command)),
  },
  'get-vscode': {
    description: 'Get VS Code.',
    flags: [...always, 'noCache'],
    section: 'setup',
    job: (jobs, options) => jobs.getVSCode(options),
  },
  'get-chromedriver': {
    description: 'Get the ChromeDriver that fits it.',
    flags: [...always, ...driver, 'browser', 'noCache'],
    section: 'setup',
    job: (jobs, options) => jobs.getChromeDriver(options),
  },
  'install-vsix': {
    description: 'Install VSIX files, or the extension in this folder.',
    flags: [...always, ...packaging, 'vsixFile'],
    section: 'setup',
    job: (jobs, options) => jobs.installVsix(options),
  },
  'install-from-marketplace': {
    description: "Install extensions from the editor's gallery, with what they depend on.",
    argument: ['<ids...>', 'publisher.name or publisher.name@version'],
    flags: [...always, 'extensionsDir', 'preRelease'],
    section: 'setup',
    job: (jobs, options, ids) => jobs.installFromMarketplace(options, ids),
  },
  'init': {
    description: 'Add a first test, a script and ignore entries to the extension in this folder.',
    flags: [],
    section: 'both',
    job: async (_jobs, options) => (await import('./init/init.js')).init(options.project),
  },
  'show-report': {
    description: 'Open the HTML report of the last run.',
    argument: ['[folder]', "the report's folder (default: <storage>/report)"],
    flags: ['config', 'storage'],
    section: 'both',
    job: async (_jobs, options, [folder]) => (await import('./report-commands.js')).showReport(options, folder),
  },
  'merge-reports': {
    description: 'Make one report from those of several shards.',
    argument: ['<folders...>', 'folders that hold reports, at any depth'],
    flags: ['config', 'storage', 'reportDir'],
    section: 'both',
    job: async (_jobs, options, folders) => (await import('./report-commands.js')).mergeShards(options, folders),
  },
  'doctor': {
    description: 'Check this machine, and say how to fix what it lacks.',
    flags: [...always, ...driver, 'browser'],
    section: 'both',
    job: async (_jobs, options) => (await import('./doctor.js')).doctor(options),
  },
};

async function runCommand(command: Command, { given, section, job }: CommandSpec): Promise<unknown> {
  const args = command.args.filter(Boolean);
  const [{ givenByConfig }, { resolveOptions }, jobs] = await Promise.all([
    import('./config/load.js'),
    import('./options.js'),
    import('./jobs.js'),
  ]);
  const written = givenByFlags(command);
  const flags = { ...written, ...given?.(args, written) };
  return job(jobs, resolveOptions(flags, await givenByConfig(flags.config, section)), args, command);
}

function addCacheCommands(program: Command): void {
  const withCache = (action: 'list' | 'prune', all: boolean): Promise<never> =>
    perform(async () =>
      (await import('./cache-commands.js'))[action]((await import('./options.js')).contextOf(process.env, true).cache, {
        all,
      }),
    );
  const cache = program.command('cache').description('Show or free the space that downloads take.');
  cache
    .command('list')
    .description('Show what is in the cache.')
    .action(() => withCache('list', false));
  cache
    .command('prune')
    .description('Remove all but the last used editor, browser, driver and extension.')
    .option('--all', 'remove those too')
    .action(({ all = false }: { all?: boolean }) => withCache('prune', all));
}

export function addCommands(program: Command): void {
  for (const [name, spec] of Object.entries(commands)) {
    const command = addFlags(program.command(name), spec.flags).description(spec.description).allowExcessArguments();
    if (spec.argument) command.argument(...spec.argument);
    command.action(() => {
      // An empty argument, as an unset variable in a script leaves, is no mistake.
      const stray = spec.argument ? undefined : command.args.find(Boolean);
      if (stray) command.error(`error: ${name} takes no argument, but was given '${stray}'`);
      return perform(() => runCommand(command, spec));
    });
  }
  addCacheCommands(program);
}
