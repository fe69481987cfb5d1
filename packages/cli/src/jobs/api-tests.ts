// `extest api-tests`.
import path from 'node:path';
import { ApiTests, ProjectWatcher, ReportFolder, runApiTests, Selection, TestPlan } from '@extest-ui/runner';
import { type VSCodeInstallation, Preparation } from '@extest-ui/session';
import { runEnding, say, SetupError, warn } from '@extest-ui/setup';
import { minimatch } from 'minimatch';
import type { GivenOptions } from '../options/given';
import { type Options, projectOf } from '../options/options';
import { parseFileLine } from '../options/test-options';
import { interruptibly } from '../process-exit';
import { runBuildScripts } from '../project/build-scripts';
import { findTestConfig, loadTestConfig } from '../test-cli/config-file';
import { configurationsOf, type Configured } from '../test-cli/configuration';
import { filesOf } from '../test-cli/files';
import { concernsOnlyElectron } from '../test-cli/launch-args';
import { fromSourceOptions } from './from-source';
import { testInOpenEditor } from './live';
import { setUpProject } from './project';
import { withCoverage } from './ui-tests';

export function apiTestOptions(given: GivenOptions): Options {
  const options = fromSourceOptions(given);
  return { ...options, testMode: true, isReused: Boolean(given.keepOpen) || options.repeatEach > 1 };
}

/** Whether every `file:line` in `files` belongs to a test file of one of the configurations. */
function areLinesOf(files: readonly string[], { runs }: Configured): boolean {
  const all = runs.flatMap(({ configuration }) => (configuration ? filesOf(configuration) : []));
  return files.every((text) => {
    const only = [parseFileLine(text) ?? []].flat();
    return new Selection({ only, lines: [], lastFailed: undefined, configuration: undefined }).narrow(all).length > 0;
  });
}

/** Works out the runs: a single one for the named test files, or else one for each `.vscode-test` configuration. */
export async function apiRunsOf(given: GivenOptions, flags: GivenOptions): Promise<Configured> {
  const { apiTestFiles: files = [], extensionTestsPath, testConfig, label, listConfiguration, run } = given;
  const plain = { runs: [{ ...given, testFiles: run ?? files }], warnings: [] };
  if (extensionTestsPath && (given.list ?? given.only ?? given.lastFailed))
    throw new SetupError(
      'A module with run() chooses its own tests, so --list, --only and --last_failed do not work with it.',
    );
  if (extensionTestsPath) return plain;

  const asksForConfig = Boolean(testConfig ?? label ?? listConfiguration);
  const lines = files.filter((text) => parseFileLine(text));
  if (files.length > lines.length && !asksForConfig) return plain;
  const file = testConfig ? path.resolve(testConfig) : findTestConfig(projectOf(given));
  if (!file && !asksForConfig && (run ?? files).length > 0) return plain;
  if (!file)
    throw new SetupError('No test files were given, and there is no .vscode-test.{json,js,cjs,mjs} here or above.', [
      'Name them, for example: extest api-tests "src/test/*.test.ts"',
    ]);
  const only = [...(given.only ?? []), ...lines];
  const configured = configurationsOf(await loadTestConfig(file), { ...given, only }, flags);
  return lines.length === 0 || asksForConfig || areLinesOf(lines, configured) ? configured : plain;
}

/** Bundles the tests of each run that has any. Every error that can be found without an editor is thrown here. */
export async function prepareApiTests(all: readonly Options[]): Promise<Map<ApiTests, Options>> {
  new ReportFolder((all[0] as Options).reportFolder).checkIsFree();
  const prepared = new Map<ApiTests, Options>();
  for (const plan of await interruptibly(() => TestPlan.forApiTests(all))) {
    const options = plan.options as Options;
    prepared.set(await ApiTests.prepare(plan, options.host), options);
  }
  return prepared;
}

/**
 * Warns of the keys that this host ignores. It needs the installation, because `auto` picks the host only on download.
 */
export function warnOfUnusedSettings({ given, desktopArgs, environment }: Options, { host }: VSCodeInstallation): void {
  const where = given.configuration?.description;
  for (const arg of host === 'desktop' ? [] : desktopArgs.filter((each) => !concernsOnlyElectron(each)))
    warn(`${where}: "launchArgs: ${arg}" has no effect: the ${host} host does not have VS Code's command line.`);
  if (host === 'standalone' && Object.keys(environment).length > 0)
    warn(`${where}: "env" has no effect: a web worker has no environment.`);
}

async function runOnce(all: readonly Options[]): Promise<number> {
  const prepared = await prepareApiTests(all);
  const first = all[0] as Options;
  return Preparation.use(first, 'choose anew', (held) =>
    withCoverage({ ...first, project: first.root }, (environment) =>
      runApiTests([...prepared.keys()], async (tests, work) => {
        const options = prepared.get(tests) as Options;
        const preparation = held.with(options);
        if (prepared.size > 1) say(`Configuration "${options.configuration?.label}"`);
        await setUpProject(preparation, options);
        warnOfUnusedSettings(options, await preparation.editor());
        await preparation.inSession(work, environment).finally(() => preparation.sayIfFallenBack());
      }),
    ),
  );
}

/** Runs the tests, and again in new editors whenever a file changes, until the process is ended. */
async function watch(all: readonly Options[]): Promise<void> {
  const { root, given, storage, extensionsFolder, reportFolder } = all[0] as Options;
  const isAmong = (file: string, patterns: readonly string[]): boolean =>
    patterns.some((pattern) =>
      [pattern, `${pattern.replace(/\/$/, '')}/**`].some((each) =>
        minimatch(path.isAbsolute(each) ? file : path.relative('.', file), each.replace(/^\.\//, ''), {
          windowsPathsNoEscape: true,
        }),
      ),
    );
  const counts = (file: string): boolean =>
    (!given.watchFiles || isAmong(file, given.watchFiles)) && !isAmong(file, given.watchIgnore ?? []);
  const watcher = await ProjectWatcher.start([root], [storage, extensionsFolder, reportFolder]);
  while (!runEnding.aborted) {
    await runOnce(all).catch((error: unknown) => {
      // A half-written file must not end the watch.
      if (!(error instanceof SetupError)) throw error;
      if (!runEnding.aborted) say(`Error: ${error.message}`);
    });
    say('Watching for changes. Ctrl-C ends.');
    while (!(await watcher.nextChanges(runEnding)).some(counts));
  }
}

function describe({ configuration, ...options }: Options): object {
  const { project, extensionPaths, codeVersion, codePath, resources, desktopArgs, environment } = options;
  return {
    label: configuration?.label,
    files: configuration?.findFiles(),
    extensionDevelopmentPath: [project, ...extensionPaths],
    version: codePath ?? (options.quality === 'insider' ? 'insiders' : codeVersion),
    resources,
    launchArgs: desktopArgs,
    env: environment,
    mocha: { ...configuration?.mocha, ...options.mochaOverrides },
  };
}

/**
 * Runs the API tests, and resolves to the exit code.
 * @param flags the part of `given` that comes from the command line
 */
export async function apiTests(given: GivenOptions, flags: GivenOptions = given): Promise<number | void> {
  const staysOpen = given.keepOpen && !given.listConfiguration;
  if (!staysOpen) await runBuildScripts(projectOf(given), given.buildScript);
  const { runs, warnings } = await apiRunsOf(given, flags);
  warnings.forEach(warn);
  if (given.parallel ?? given.jobs)
    warn('--parallel and --jobs have no effect: the files run one after the other, in one extension host.');
  if (staysOpen && runs.length > 1)
    throw new SetupError('--keep_open keeps one editor open, so choose one configuration with --label.');
  if (staysOpen) return testInOpenEditor(runs[0] as GivenOptions, { kind: 'api-tests' });
  const all = runs.map(apiTestOptions);
  if (given.listConfiguration) return console.log(JSON.stringify(all.map(describe), undefined, 2));
  return given.watch ? watch(all) : runOnce(all);
}
