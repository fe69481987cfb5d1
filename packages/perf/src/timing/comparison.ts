import { summarise, type Summary, welch } from '../statistics';
import { keysOf, type Measures, type Metric, metricOf } from './metrics';
import { type PerfResults, runsOf, type SideName } from './results';

export type Verdict = 'regression' | 'likely noise' | 'too few runs' | 'improvement' | undefined;

export interface Compared {
  metric: Metric;
  sides: Partial<Record<SideName, Summary & { values: number[] }>>;
  /** Of the median, as a share. */
  change?: number;
  p?: number;
  verdict: Verdict;
}

const significance = 0.05;
/** A change is a share of the baseline, or of this if that is smaller. Or else from no long task to one would be endless. */
const smallestBase = { 'ms': 10, 'MB': 1, '': 5 };

export function compareValues(metric: Metric, values: Record<SideName, number[]>, threshold: number): Compared {
  const [baseline, test] = [values.baseline, values.test].map((some) =>
    some.length > 0 ? { ...summarise(some), values: some } : undefined,
  );
  if (!baseline || !test) return { metric, sides: { baseline, test }, verdict: undefined };
  const change = (test.median - baseline.median) / Math.max(baseline.median, smallestBase[metric.unit]);
  const p = welch(baseline.kept, test.kept);
  const judge = (): Verdict => {
    if (!metric.isDecisive || Math.abs(change) <= threshold) return undefined;
    if (change < 0) return p !== undefined && p < significance ? 'improvement' : undefined;
    return p === undefined ? 'too few runs' : p < significance ? 'regression' : 'likely noise';
  };
  return { metric, sides: { baseline, test }, change, p, verdict: judge() };
}

export function compareScenario({ sides, threshold }: PerfResults, scenario: string): Compared[] {
  const [baseline, test] = [sides.baseline, sides.test].map((side) =>
    runsOf(side, scenario).flatMap((run) => ('measures' in run ? run.measures : [])),
  ) as [Measures[], Measures[]];
  return keysOf([...baseline, ...test]).map((key) => {
    const valuesIn = (runs: Measures[]): number[] => runs.flatMap((measures) => measures[key] ?? []);
    return compareValues(metricOf(key), { baseline: valuesIn(baseline), test: valuesIn(test) }, threshold);
  });
}
