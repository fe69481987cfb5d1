import { compareTimes, quantile, summarise, type Summary } from '../statistics';
import { keysOf, type Measures, type Metric, metricOf } from './metrics';
import { type PerfResults, runsOf, type SideName } from './results';

export const failing = ['regression', 'not reached'] as const;
/** The runs can neither show a regression nor rule one out. */
export const inconclusive = ['too few runs', 'too uneven', 'not measured'] as const;

export type Verdict = (typeof failing)[number] | (typeof inconclusive)[number] | 'improvement' | undefined;

export interface MetricComparison {
  metric: Metric;
  sides: Partial<Record<SideName, Summary & { values: number[] }>>;
  /** The relative change of the median. Undefined where the baseline is too small for a ratio to mean much. */
  change?: number;
  p?: number;
  verdict: Verdict;
}

const significance = 0.05;
/** The smallest divisor of a relative change, by unit. Without it, going from 0 long tasks to 1 would be infinite. */
const smallestBase = { 'ms': 10, 'MB': 1, '': 5 };

export function compareValues(metric: Metric, values: Record<SideName, number[]>, threshold: number): MetricComparison {
  const [baseline, test] = [values.baseline, values.test].map((some) =>
    some.length > 0 ? { ...summarise(some), values: some } : undefined,
  );
  if (!baseline || !test) return { metric, sides: { baseline, test }, verdict: undefined };
  const growth = (from: number, to: number): number => (to - from) / Math.max(from, smallestBase[metric.unit]);
  const change = growth(baseline.median, test.median);
  const p = compareTimes(baseline.kept, test.kept);
  const judge = (): Verdict => {
    if (!metric.isDecisive) return undefined;
    if (p === undefined) return 'too few runs';
    if (change > threshold) return p < significance ? 'regression' : 'too uneven';
    // Check the upper quartile too, since the median would hide two slow runs in five.
    if (growth(Math.max(...baseline.values), quantile(test.values, 0.75)) > threshold) return 'too uneven';
    return change < -threshold && p < significance ? 'improvement' : undefined;
  };
  const isSmall = baseline.median < smallestBase[metric.unit];
  return { metric, sides: { baseline, test }, change: isSmall ? undefined : change, p, verdict: judge() };
}

export function compareScenario({ sides, threshold }: PerfResults, scenario: string): MetricComparison[] {
  const [baseline, test] = [sides.baseline, sides.test].map((side) =>
    runsOf(side, scenario).flatMap((run) => ('measures' in run ? run.measures : [])),
  ) as [Measures[], Measures[]];
  return keysOf([...baseline, ...test]).map((key): MetricComparison => {
    const valuesIn = (runs: Measures[]): number[] => runs.flatMap((measures) => measures[key] ?? []);
    const metric = metricOf(key);
    const values = { baseline: valuesIn(baseline), test: valuesIn(test) };
    const compared = compareValues(metric, values, threshold);
    // A mark that a scenario sets only now and then may be missing on both sides.
    const isDue = values.baseline.length === baseline.length || values.test.length === 0;
    const isMissed = metric.isDecisive && values.baseline.length > 0 && values.test.length < test.length && isDue;
    if (!isMissed || compared.verdict === 'regression') return compared;
    // A time is missing if the scenario did not get there, and a count if the window was reloaded.
    return { ...compared, verdict: metric.unit === 'ms' ? 'not reached' : 'not measured' };
  });
}
