import path from 'node:path';
import {
  checkForLeaks,
  comparePerformance,
  loadScenarios,
  OutputFolder,
  type PerfOptions,
  type PerfResults,
  readPerfResults,
  type Side,
} from '@extest-ui/perf';
import { classifyResources, Storage } from '@extest-ui/session';
import { SetupError } from '@extest-ui/setup';
import { firstGiven, type GivenOptions } from '../options/given';
import { resolveUndeclaredImports } from '../legacy/undeclared-imports';
import { type Options, resolveOptions } from '../options/options';
import { isPath, optionsOfSide, withSide } from './sides';
import { parseCount, parseTimeout } from '../options/values';

const baselineFlags = {
  baselineBuild: '--baseline_build',
  baselineExtension: '--baseline_extension',
  baselineSetting: '--baseline_setting',
};
/**
 * The options that affect the measurements. They are stored with the results under these names, so that `--resume`
 * needs no other flag.
 */
const measurementOptions = [
  'scenarioFiles',
  'scenario',
  'build',
  'setting',
  'testSetting',
  'baseline',
  'noBaseline',
  'saveBaseline',
  'baselineBuild',
  'baselineExtension',
  'baselineSetting',
  'host',
  'codeVersion',
  'type',
  'codePath',
  'codeSettings',
  'fromSource',
  'openResource',
  'copyWorkspace',
  'extensionPath',
  'extensionId',
  'windowSize',
] satisfies (keyof GivenOptions)[];

export function definingPartOf(given: GivenOptions): PerfResults['request'] {
  return Object.fromEntries(measurementOptions.map((key) => [key, given[key]]));
}

function parseThreshold(text: string | number | undefined, example: string): number | undefined {
  if (typeof text !== 'string') return text;
  const [, amount, percent] = /^(\d*\.?\d+)(%)?$/.exec(text) ?? [];
  if (amount && (!percent || example.includes('%'))) return Number(amount) / (percent ? 100 : 1);
  throw new SetupError(`--threshold takes ${example}, not "${text}".`);
}

/**
 * Loads the scenarios, and runs `work` with the storage folder claimed. The claim also keeps the sides' own storage
 * folders out of a VSIX.
 */
async function withScenarios<T>(
  options: Options,
  kind: 'perf' | 'leak',
  work: (common: Common, scenarios: Scenarios) => Promise<T>,
): Promise<T> {
  const { given } = options;
  const output = new OutputFolder(
    given.reportDir ? options.reportFolder : path.join(options.storage, `${kind}-report`),
    kind,
  );
  const common = {
    output,
    verbose: given.verbose ?? false,
    timeout: parseTimeout(given.timeout ?? '2m'),
    summary: given.ci ? { copyTo: process.env.GITHUB_STEP_SUMMARY || undefined } : undefined,
  };
  classifyResources(options.resources);
  resolveUndeclaredImports(options.project, given.scenarioFiles ?? []);
  const scenarios = await loadScenarios(given.scenarioFiles ?? [], given.scenario ?? []);
  const release = await Storage.of(options).claim(options.project);
  return work(common, scenarios).finally(release);
}

type Common = Pick<PerfOptions, 'output' | 'timeout' | 'summary' | 'verbose'>;
type Scenarios = Awaited<ReturnType<typeof loadScenarios>>;

function hasLiveBaseline(given: GivenOptions): boolean {
  const [named] = Object.entries(baselineFlags).flatMap(([key, flag]) =>
    given[key as keyof GivenOptions] ? flag : [],
  );
  const asked = [given.noBaseline && '--no_baseline', given.baseline && '--baseline', named].filter(Boolean);
  if (asked.length > 1) throw new SetupError(`${asked[0]} and ${asked[1]} cannot both be given.`);
  return named !== undefined || (asked.length === 0 && !given.saveBaseline);
}

function stored(file: string | undefined): { file: string; results: PerfResults } | undefined {
  return file ? { file: path.resolve(file), results: readPerfResults(path.resolve(file)) } : undefined;
}

/** Resolves to the exit code. */
export async function perf(flags: GivenOptions): Promise<number> {
  const resumed = stored(flags.resume);
  const given = resumed
    ? firstGiven(
        { scenario: resumed.results.scenarios.map(({ name }) => name) },
        definingPartOf(resumed.results.request),
        flags,
      )
    : flags;
  const {
    build,
    baselineBuild,
    baselineExtension,
    setting = [],
    testSetting = [],
    baselineSetting = [],
    saveBaseline,
  } = given;
  const options = resolveOptions(given);
  const test = optionsOfSide(options, { name: 'test', build, settings: [...setting, ...testSetting] });
  const isLive = resumed
    ? hasLiveBaseline(resumed.results.request) && resumed.results.sides.baseline
    : hasLiveBaseline(given);
  const baseline =
    isLive &&
    optionsOfSide(options, {
      name: 'baseline',
      build: baselineBuild ?? build,
      extension: baselineExtension,
      settings: [...setting, ...baselineSetting],
    });
  const isPublished = baselineBuild && !isPath(baselineBuild) && !given.fromSource && !given.extensionPath;
  const own = {
    request: definingPartOf(given),
    runs: given.runs === undefined ? undefined : parseCount(given.runs, '--runs', 1, 1000),
    threshold: parseThreshold(given.threshold, 'a share, such as 0.2 or 20%'),
    strict: given.strict ?? false,
    force: Boolean(given.force || given.ci),
    saveBaselineAs: saveBaseline && path.resolve(saveBaseline === true ? 'perf-baseline.json' : saveBaseline),
    saved: resumed ? undefined : stored(given.baseline),
    resumed,
    cache: isPublished ? { folder: options.context.cache.pathOf('measurements'), mayRead: !given.noCache } : undefined,
  };
  return withScenarios(options, 'perf', (common, scenarios) =>
    withSide(test, (testSide) => {
      const compare = (baselineSide?: Side): Promise<number> =>
        comparePerformance(scenarios, { test: testSide, baseline: baselineSide }, { ...common, ...own });
      return baseline ? withSide(baseline, compare) : compare();
    }),
  );
}

/** Resolves to the exit code. */
export async function leak(options: Options): Promise<number> {
  const { given } = options;
  const side = { name: 'test', build: given.build, settings: given.setting ?? [] } as const;
  const test = { ...optionsOfSide(options, side), tracing: false };
  const own = {
    iterations: parseCount(given.iterations ?? 10, '--iterations', 2, 10_000),
    threshold: parseThreshold(given.threshold, 'a number of MB, such as 2') ?? 2,
    heapSnapshots: given.heapSnapshots ?? false,
  };
  return withScenarios(options, 'leak', (common, scenarios) =>
    withSide(test, (side) => checkForLeaks(scenarios, side, { ...common, ...own })),
  );
}
