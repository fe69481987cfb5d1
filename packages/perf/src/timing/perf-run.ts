import { existsSync } from 'node:fs';
import type { Session } from '@extest-ui/session';
import { holdsFormat, runEnding, say, SetupError, writeAtomically } from '@extest-ui/setup';
import type { LoadedScenario } from '../load-scenarios';
import type { OutputFolder } from '../output-folder';
import { asText, figure, writeSummary } from '../presentation';
import { BaselineCache } from './baseline-cache';
import { measure } from './measure';
import { keysOf, metricOf } from './metrics';
import { planAnew, planResumption } from './plan';
import { presentPerf } from './report';
import { cacheOrigin, perfFormat, type PerfResults, type Run, runsOf, type SideFacts } from './results';

/** An editor with an extension and settings, all set up. */
export interface Side {
  facts: SideFacts;
  extensionId: string;
  launch(): Promise<Session>;
}

export interface Sides {
  test: Side;
  baseline?: Side;
}

export interface PerfOptions {
  request: PerfResults['request'];
  runs: number | undefined;
  threshold: number | undefined;
  timeout: number;
  force: boolean;
  /** Whether an inconclusive verdict fails the command. */
  strict: boolean;
  verbose: boolean;
  output: OutputFolder;
  /** With `--ci`: where else the summary goes, if anywhere. */
  summary: { copyTo: string | undefined } | undefined;
  saveBaselineAs: string | undefined;
  saved: { file: string; results: PerfResults } | undefined;
  resumed: { file: string; results: PerfResults } | undefined;
  /** Set if the baseline's runs may be cached. */
  cache: { folder: string; mayRead: boolean } | undefined;
}

async function runOnce(
  side: Side,
  { name, scenario }: LoadedScenario,
  iteration: number,
  timeout: number,
): Promise<Run> {
  const session = await side.launch();
  const outcome = await measure(scenario, { session, extensionId: side.extensionId, iteration, timeout }).finally(() =>
    session.stop(),
  );
  // After Ctrl-C the run has failed only because its editor was closed, so its result must not be stored.
  runEnding.throwIfAborted();
  return { scenario: name, ...outcome };
}

function describeRun(run: Run, isVerbose: boolean): string {
  if ('error' in run) return isVerbose ? run.error : (run.error.split('\n')[0] as string);
  const lines = (isVerbose ? keysOf([run.measures]) : []).map((key) =>
    `${metricOf(key).title}: ${figure(run.measures[key] ?? 0)} ${metricOf(key).unit}`.trim(),
  );
  return [`${figure(run.measures.complete ?? 0)} ms`, ...lines].join('\n  ');
}

async function store(results: PerfResults, { output, resumed }: PerfOptions): Promise<void> {
  await output.write(results, presentPerf(results, resumed?.file ?? output.results).page);
  if (resumed) await writeAtomically(resumed.file, `${JSON.stringify(results, undefined, 1)}\n`);
}

async function measureAll(
  results: PerfResults,
  scenarios: readonly LoadedScenario[],
  sides: Sides,
  options: PerfOptions,
): Promise<void> {
  const cache = options.cache && sides.baseline && new BaselineCache(options.cache.folder, sides.baseline.facts);
  for (const scenario of scenarios) {
    const { baseline } = results.sides;
    const cached =
      cache && options.cache?.mayRead && !options.resumed ? (await cache.read(scenario)).slice(0, results.planned) : [];
    if (baseline && cached.length > 0)
      Object.assign(baseline, { origin: cacheOrigin, runs: [...baseline.runs, ...cached] });
    for (let round = 0; round < results.planned; round++) {
      for (const name of ['baseline', 'test'] as const) {
        const side = sides[name];
        const stored = results.sides[name];
        if (!side || !stored || runsOf(stored, scenario.name).length > round) continue;
        const run = await runOnce(side, scenario, round, options.timeout);
        stored.runs.push(run);
        await store(results, options);
        if (name === 'baseline') await cache?.write(scenario, runsOf(stored, scenario.name));
        say(
          `${scenario.name}, ${name} side, run ${round + 1} of ${results.planned}: ${describeRun(run, options.verbose)}`,
        );
      }
    }
  }
}

/** Measures the sides in turn, each run in a new editor. Resolves to the exit code. */
export async function comparePerformance(
  scenarios: readonly LoadedScenario[],
  sides: Sides,
  options: PerfOptions,
): Promise<number> {
  const { output, resumed, saveBaselineAs, summary } = options;
  if (saveBaselineAs && existsSync(saveBaselineAs) && !holdsFormat(saveBaselineAs, perfFormat))
    throw new SetupError(`The baseline would overwrite ${saveBaselineAs}, which is not one.`);
  const results = resumed
    ? planResumption(resumed.results, scenarios, sides, options)
    : planAnew(scenarios, sides, options);
  await store(results, options);
  await measureAll(results, scenarios, sides, options);

  const { overview } = presentPerf(results, resumed?.file ?? output.results);
  const hasFailed = overview.outcome === 'failed' || (options.strict && overview.outcome === 'inconclusive');
  console.log(asText(overview));
  if (summary) await writeSummary(overview, output.root, summary.copyTo);
  say(`Report: ${output.page}`);
  if (saveBaselineAs && hasFailed) say('The baseline is not saved, since the run has failed.');
  else if (saveBaselineAs) {
    await writeAtomically(
      saveBaselineAs,
      `${JSON.stringify({ ...results, request: {}, sides: { test: results.sides.test } }, undefined, 1)}\n`,
    );
    say(`Baseline saved: ${saveBaselineAs}`);
  }
  return hasFailed ? 1 : 0;
}
