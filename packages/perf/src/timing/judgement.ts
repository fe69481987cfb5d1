// What a comparison comes to, for each scenario and as a whole.
import { type Compared, compareScenario, inconclusive, type Verdict } from './comparison';
import { type PerfResults, runsOf, type SideName } from './results';

export interface Judged {
  name: string;
  compared: Compared[];
  /** Each is a heading of its own. */
  problems: string[];
  isInconclusive: boolean;
  remarks: string[];
}

export interface Judgement {
  verdict: string;
  outcome: 'passed' | 'inconclusive' | 'failed';
  scenarios: Judged[];
}

function judgeScenario(results: PerfResults, name: string): Judged {
  const compared = compareScenario(results, name);
  const having = (...verdicts: Verdict[]): Compared[] => compared.filter(({ verdict }) => verdicts.includes(verdict));
  const problems: string[] = having('regression').length > 0 ? ['Regression'] : [];
  const remarks: string[] = [];
  let isBaselineShaky = false;
  for (const side of ['baseline', 'test'] satisfies SideName[]) {
    const runs = runsOf(results.sides[side], name);
    const errors = runs.flatMap((run) => ('error' in run ? run.error : []));
    if (errors.length === 0) continue;
    remarks.push(`${errors.length} of ${runs.length} runs have failed on the ${side} side: ${errors.at(-1)}`);
    if (side === 'test' || errors.length === runs.length) problems.push(`Failed runs of the ${side} side`);
    else isBaselineShaky = errors.length > runs.length / 2;
  }
  const missed = having('not reached');
  if (missed.length > 0) problems.push('A mark is not reached');
  for (const { metric, sides } of missed) {
    const reached = sides.test?.values.length ?? 0;
    const runs = runsOf(results.sides.test, name).length;
    remarks.push(`The baseline has "${metric.title}", and ${reached} of the test side's ${runs} runs have it.`);
  }
  const isOpen = isBaselineShaky || having(...inconclusive).length > 0;
  return {
    name,
    compared,
    problems,
    remarks,
    isInconclusive: isOpen && problems.length === 0,
  };
}

function howToSettle({ sides: { baseline } }: PerfResults, open: readonly Judged[], file: string): string {
  const verdicts = open.flatMap(({ compared }) => compared.map(({ verdict }) => verdict));
  if (verdicts.includes('not measured'))
    return 'Only the test side has reloaded its window, which loses the counts. To settle it, move the reload into setup.';
  const isStuck =
    baseline?.origin && baseline.origin !== 'the cache' && open.some(({ name }) => runsOf(baseline, name).length < 3);
  return isStuck
    ? 'To settle it, save a baseline with more runs: extest perf --save_baseline --runs 5'
    : `To settle it with more runs: extest perf --resume ${file}`;
}

/** @param file where the results are, for the hint at `--resume` */
export function judgePerf(results: PerfResults, file: string): Judgement {
  const scenarios = results.scenarios.map(({ name }) => judgeScenario(results, name));
  if (scenarios.some(({ name }) => runsOf(results.sides.test, name).length < results.planned))
    return { verdict: 'Not finished', outcome: 'failed', scenarios };
  const namesOf = (some: readonly Judged[]): string => some.map(({ name }) => name).join(', ');
  const problems = [...new Set(scenarios.flatMap((scenario) => scenario.problems))].map(
    (problem) => `${problem} in: ${namesOf(scenarios.filter((scenario) => scenario.problems.includes(problem)))}`,
  );
  const open = scenarios.filter(({ isInconclusive }) => isInconclusive);
  const doubts = open.length > 0 ? [`Inconclusive in: ${namesOf(open)}`, howToSettle(results, open, file)] : [];
  return {
    verdict:
      [...problems, ...doubts].join('. ') || (results.sides.baseline ? 'No regression' : 'Measured, with no baseline'),
    outcome: problems.length > 0 ? 'failed' : open.length > 0 ? 'inconclusive' : 'passed',
    scenarios,
  };
}
