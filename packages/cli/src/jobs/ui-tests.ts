// `run-tests` and `setup-and-run`.
import { existsSync } from 'node:fs';
import path from 'node:path';
import {
  Coverage,
  listWithoutEditor,
  ReportFolder,
  runInSession,
  runInWorkers,
  TestPlan,
  titleOf,
  watchAndRun,
} from '@extest-ui/runner';
import { classifyResources, Preparation } from '@extest-ui/session';
import { hasBuildStep, idOf, makeTemporaryFolder, readManifest, say } from '@extest-ui/setup';
import { resolveUndeclaredImports } from '../legacy/undeclared-imports';
import type { Options } from '../options/options';
import { interruptibly } from '../process-exit';
import { areCompiled, runBuildScripts } from '../project/build-scripts';
import { installProject, packageProject, runsFromSource } from './project';
import type { WorkerConfig } from './worker-main';

export function checkInputs(options: Options): Promise<TestPlan> {
  new ReportFolder(options.reportFolder).checkIsFree();
  classifyResources(options.resources);
  resolveUndeclaredImports(options.project, options.patterns);
  return interruptibly(() => TestPlan.prepare(options));
}

/**
 * Runs `work` with `TEST_RESOURCES` and `EXTENSIONS_FOLDER` set. ExTester suites read them to find the run's folders.
 */
export async function withFolderVariables<T>(
  { storage, extensionsFolder }: Options,
  work: () => Promise<T>,
): Promise<T> {
  const { TEST_RESOURCES, EXTENSIONS_FOLDER } = process.env;
  Object.assign(process.env, { TEST_RESOURCES: storage, EXTENSIONS_FOLDER: extensionsFolder });
  try {
    return await work();
  } finally {
    for (const [name, value] of Object.entries({ TEST_RESOURCES, EXTENSIONS_FOLDER })) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** Adds a folder in which the run's processes record the screenshot baselines that they have used. */
export function withLedger(options: Options): Options {
  return { ...options, baselines: { ...options.baselines, ledger: makeTemporaryFolder('baselines') } };
}

function testInOneEditor(
  preparation: Preparation,
  plan: TestPlan,
  environment: Record<string, string>,
): Promise<number> {
  return preparation.inSession(
    (session) =>
      plan.options.watch ? watchAndRun(plan, session, preparation.options).then(() => 0) : runInSession(plan, session),
    environment,
  );
}

async function testInWorkers(
  preparation: Preparation,
  options: Options,
  plan: TestPlan,
  environment: Record<string, string>,
): Promise<number> {
  const { given, extensionsFolder, baselines, lastFailed } = options;
  return runInWorkers({ plan, title: titleOf(await preparation.editor()), storage: preparation.storage }, (number) => ({
    script: path.join(__dirname, 'worker-main.js'),
    config: { given, number, extensionsFolder, baselines, lastFailed, environment } satisfies WorkerConfig,
  }));
}

/**
 * Runs `work`, and then reports coverage if that is turned on. `work` must start its editors with the environment
 * variables that it is given. Resolves to the exit code.
 */
export async function withCoverage(
  options: Options,
  work: (environment: Record<string, string>) => Promise<number>,
): Promise<number> {
  const coverage = options.coverage && !options.list ? new Coverage() : undefined;
  const exitCode = await work(coverage?.environment ?? {});
  return coverage && !(await coverage.report(options)) ? 1 : exitCode;
}

/** Lists the baselines that no test has used. Does nothing after a partial run, which cannot know. */
export async function listUnusedBaselines(options: Options): Promise<void> {
  const { baselines, shard, mochaOverrides, lines, only, lastFailed, list } = options;
  if (
    shard ||
    'grep' in mochaOverrides ||
    lines.length + only.length > 0 ||
    lastFailed ||
    list ||
    !existsSync(baselines.folder)
  )
    return;
  new (await import('@extest-ui/visual/out/compare/baselines.js')).Baselines(baselines)
    .notesOnOrphans(['ui'])
    .forEach(say);
}

function launchAndTest(preparation: Preparation, options: Options, plan: TestPlan): Promise<number> {
  return withCoverage(options, async (environment) => {
    try {
      const exitCode = await (options.workers > 1
        ? testInWorkers(preparation, options, plan, environment)
        : testInOneEditor(preparation, plan, environment));
      if (exitCode === 0) await listUnusedBaselines(options);
      return exitCode;
    } finally {
      if (options.uninstall && existsSync(path.join(options.project, 'package.json')))
        await preparation.uninstall(idOf(readManifest(options.project)));
      await preparation.sayIfFallenBack();
    }
  });
}

/** Resolves to the exit code. */
export function runTests(wanted: Options): Promise<number> {
  const options = withLedger(wanted);
  return withFolderVariables(options, async () => {
    await runBuildScripts(options.project, options.given.buildScript);
    const tests = await checkInputs(options);
    const listed = options.list ? await listWithoutEditor(tests) : undefined;
    return (
      listed ??
      Preparation.use(
        { ...options, rebuild: options.rebuild === 'fresh' ? 'fresh' : undefined },
        'follow set-up, never download',
        async (preparation) => {
          await (await preparation.editor()).provideDriver();
          await preparation.sayIfFallenBack();
          await preparation.install([]);
          return launchAndTest(preparation, options, tests);
        },
      )
    );
  });
}

/** Resolves to the exit code. */
export function setupAndRun(wanted: Options): Promise<number> {
  const options = withLedger(wanted);
  return withFolderVariables(options, async () => {
    const { project, given, list, patterns } = options;
    const buildsFirst = hasBuildStep(readManifest(project)) && !runsFromSource(options);
    // `--list` needs no VSIX, but the tests may have to be compiled.
    const buildsForList = list && buildsFirst && areCompiled(patterns);
    await runBuildScripts(project, given.buildScript ?? (buildsForList ? ['vscode:prepublish'] : []));
    // The inputs are checked before any slow step, unless packaging may be what compiles the tests.
    const checkedEarly = buildsFirst && !list ? undefined : await checkInputs(options);
    const listed = list && checkedEarly ? await listWithoutEditor(checkedEarly) : undefined;
    return (
      listed ??
      Preparation.use(options, 'choose anew', async (preparation) => {
        const packaged = await packageProject(preparation, options);
        const tests = checkedEarly ?? (await checkInputs(options));
        await (await preparation.editor()).provideDriver();
        await installProject(preparation, options, packaged);
        return launchAndTest(preparation, options, tests);
      })
    );
  });
}
