import { jStat } from 'jstat';

export interface Summary {
  /** Without the outliers. */
  kept: number[];
  median: number;
  /** The coefficient of variation. One value has none. */
  variation: number | undefined;
}

/** Quartiles of fewer values say nothing. */
const fewestForOutliers = 4;

/** Leaves out what lies more than 1.5 interquartile ranges beyond a quartile. */
export function summarise(values: readonly number[]): Summary {
  const [lower, upper] = [jStat.percentile(values, 0.25), jStat.percentile(values, 0.75)];
  // Counts are often all the same but for one, which is then no outlier but all that is known of their spread.
  const reach = values.length < fewestForOutliers || upper === lower ? Infinity : 1.5 * (upper - lower);
  const kept = values.filter((value) => reach === Infinity || (value >= lower - reach && value <= upper + reach));
  const deviation = Math.sqrt(jStat.variance(kept, true));
  return {
    kept,
    median: jStat.median(kept),
    variation: kept.length < 2 ? undefined : deviation && deviation / Math.abs(jStat.mean(kept)),
  };
}

/** The two-sided p-value of Welch's t-test. Undefined if a side has fewer than two values. */
export function welch(first: readonly number[], second: readonly number[]): number | undefined {
  if (Math.min(first.length, second.length) < 2) return undefined;
  const [one, other] = [jStat.variance(first, true) / first.length, jStat.variance(second, true) / second.length];
  const distance = Math.abs(jStat.mean(first) - jStat.mean(second));
  if (one + other === 0) return distance === 0 ? 1 : 0;
  const degreesOfFreedom = (one + other) ** 2 / (one ** 2 / (first.length - 1) + other ** 2 / (second.length - 1));
  return 2 * jStat.studentt.cdf(-distance / Math.sqrt(one + other), degreesOfFreedom);
}

/** The least-squares line through values that lie at 0, 1, 2 and so on. */
export function fitLine(values: readonly number[]): { slope: number; start: number } {
  const places = values.map((_value, index) => index);
  const slope = jStat.covariance(places, values) / jStat.variance(places, true);
  return { slope, start: jStat.mean(values) - slope * jStat.mean(places) };
}
