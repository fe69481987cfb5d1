// Plans a comparison, which starts from nothing, from a saved baseline, or from results that are to be resumed.
import { isDeepStrictEqual } from 'node:util';
import { say, SetupError, warn } from '@extest-ui/setup';
import type { LoadedScenario } from '../load-scenarios';
import type { PerfOptions, Sides } from './perf-run';
import { perfFormat, type PerfResults, runsOf, type SideFacts, type StoredSide } from './results';

function throwUnlessForced(problem: string, { force }: PerfOptions): void {
  if (force) return warn(problem);
  throw new SetupError(problem, ['The figures would mislead. To go on all the same, give --force.']);
}

function differences(first: SideFacts, second: SideFacts): string[] {
  const names = { editor: 'editor', build: 'build', digest: 'extension', settings: 'settings', machine: 'machine' };
  return Object.entries(names).flatMap(([key, name]) =>
    isDeepStrictEqual(first[key as keyof SideFacts], second[key as keyof SideFacts]) ? [] : name,
  );
}

function savedSide(
  { file, results }: NonNullable<PerfOptions['saved']>,
  scenarios: readonly LoadedScenario[],
): StoredSide {
  for (const { name, digest } of scenarios) {
    if (runsOf(results.sides.test, name).length === 0)
      throw new SetupError(`The baseline ${file} has no run of the scenario "${name}".`, [
        'Make a new one with --save_baseline.',
      ]);
    if (!results.scenarios.some((then) => then.name === name && then.digest === digest))
      warn(`The file of the scenario "${name}" has changed since the baseline was saved.`);
  }
  return { ...results.sides.test, origin: file };
}

export function planAnew(scenarios: readonly LoadedScenario[], sides: Sides, options: PerfOptions): PerfResults {
  const { saved, request, runs = 5, threshold = 0.2 } = options;
  const test = { facts: sides.test.facts, runs: [] };
  const baseline = saved ? savedSide(saved, scenarios) : sides.baseline && { facts: sides.baseline.facts, runs: [] };
  if (baseline && baseline.facts.kind !== test.facts.kind)
    throwUnlessForced(
      `The sides are of different kinds: the baseline is ${baseline.facts.kind}, and the test side ${test.facts.kind}.`,
      options,
    );
  if (baseline && baseline.facts.machine !== test.facts.machine)
    warn(`The baseline was measured on ${baseline.facts.machine}, and this is ${test.facts.machine}.`);
  if (baseline && !saved && differences(baseline.facts, test.facts).length === 0)
    say('Both sides are the same, so this shows how much the figures vary by themselves.');
  const listed = scenarios.map(({ name, digest }) => ({ name, digest }));
  return {
    format: perfFormat,
    version: 1,
    startedAt: new Date().toISOString(),
    request,
    planned: runs,
    threshold,
    scenarios: listed,
    sides: { baseline, test },
  };
}

/** Plans `--resume`: an interrupted comparison is finished, and a complete one gets further runs. */
export function planResumption(
  earlier: PerfResults,
  scenarios: readonly LoadedScenario[],
  sides: Sides,
  options: PerfOptions,
): PerfResults {
  const changed = (['baseline', 'test'] as const).flatMap((name) => {
    const then = earlier.sides[name]?.facts;
    const now = sides[name]?.facts;
    return then && now ? differences(then, now).map((what) => `the ${name} side's ${what}`) : [];
  });
  for (const { name, digest } of earlier.scenarios)
    if (scenarios.find((now) => now.name === name)?.digest !== digest) changed.push(`the scenario "${name}"`);
  if (changed.length > 0)
    throwUnlessForced(`Since these results were measured, this has changed: ${changed.join(', ')}.`, options);
  const isComplete = earlier.scenarios.every(({ name }) => runsOf(earlier.sides.test, name).length >= earlier.planned);
  return {
    ...earlier,
    planned: earlier.planned + (options.runs ?? (isComplete ? 5 : 0)),
    threshold: options.threshold ?? earlier.threshold,
  };
}
