// The verdict of a comparison, for each scenario and as a whole.
import { type MetricComparison, compareScenario, inconclusive, type Verdict } from './comparison';
import { cacheOrigin, type PerfResults, runsOf, type SideName } from './results';

export interface ScenarioVerdict {
  name: string;
  compared: MetricComparison[];
  /** Short labels, such as "Regression". The overall verdict lists the scenarios under each. */
  problems: string[];
  isInconclusive: boolean;
  remarks: string[];
}

export interface Judgement {
  verdict: string;
  outcome: 'passed' | 'inconclusive' | 'failed';
  scenarios: ScenarioVerdict[];
}

function judgeScenario(results: PerfResults, name: string): ScenarioVerdict {
  const compared = compareScenario(results, name);
  const having = (...verdicts: Verdict[]): MetricComparison[] =>
    compared.filter(({ verdict }) => verdicts.includes(verdict));
  const problems: string[] = having('regression').length > 0 ? ['Regression'] : [];
  const remarks: string[] = [];
  let isBaselineUnreliable = false;
  for (const side of ['baseline', 'test'] satisfies SideName[]) {
    const runs = runsOf(results.sides[side], name);
    const errors = runs.flatMap((run) => ('error' in run ? run.error : []));
    if (errors.length === 0) continue;
    remarks.push(`${errors.length} of ${runs.length} runs have failed on the ${side} side: ${errors.at(-1)}`);
    if (side === 'test' || errors.length === runs.length) problems.push(`Failed runs of the ${side} side`);
    else isBaselineUnreliable = errors.length > runs.length / 2;
  }
  const missed = having('not reached');
  if (missed.length > 0) problems.push('A mark is not reached');
  for (const { metric, sides } of missed) {
    const reached = sides.test?.values.length ?? 0;
    const runs = runsOf(results.sides.test, name).length;
    remarks.push(`The baseline has "${metric.title}", and ${reached} of the test side's ${runs} runs have it.`);
  }
  const isUndecided = isBaselineUnreliable || having(...inconclusive).length > 0;
  return {
    name,
    compared,
    problems,
    remarks,
    isInconclusive: isUndecided && problems.length === 0,
  };
}

function adviceForInconclusive(
  { sides: { baseline } }: PerfResults,
  undecided: readonly ScenarioVerdict[],
  file: string,
): string {
  const verdicts = undecided.flatMap(({ compared }) => compared.map(({ verdict }) => verdict));
  if (verdicts.includes('not measured'))
    return 'Only the test side has reloaded its window, which loses the counts. To settle it, move the reload into setup.';
  const isStuck =
    baseline?.origin &&
    baseline.origin !== cacheOrigin &&
    undecided.some(({ name }) => runsOf(baseline, name).length < 3);
  return isStuck
    ? 'To settle it, save a baseline with more runs: extest perf --save_baseline --runs 5'
    : `To settle it with more runs: extest perf --resume ${file}`;
}

/** @param file where the results are, for the hint at `--resume` */
export function judgePerf(results: PerfResults, file: string): Judgement {
  const scenarios = results.scenarios.map(({ name }) => judgeScenario(results, name));
  if (scenarios.some(({ name }) => runsOf(results.sides.test, name).length < results.planned))
    return { verdict: 'Not finished', outcome: 'failed', scenarios };
  const namesOf = (some: readonly ScenarioVerdict[]): string => some.map(({ name }) => name).join(', ');
  const problems = [...new Set(scenarios.flatMap((scenario) => scenario.problems))].map(
    (problem) => `${problem} in: ${namesOf(scenarios.filter((scenario) => scenario.problems.includes(problem)))}`,
  );
  const undecided = scenarios.filter(({ isInconclusive }) => isInconclusive);
  const inconclusiveNotes =
    undecided.length > 0
      ? [`Inconclusive in: ${namesOf(undecided)}`, adviceForInconclusive(results, undecided, file)]
      : [];
  return {
    verdict:
      [...problems, ...inconclusiveNotes].join('. ') ||
      (results.sides.baseline ? 'No regression' : 'Measured, with no baseline'),
    outcome: problems.length > 0 ? 'failed' : undecided.length > 0 ? 'inconclusive' : 'passed',
    scenarios,
  };
}
