import { jStat } from 'jstat';

export interface Summary {
  /** The values without their outliers. */
  kept: number[];
  median: number;
  /** The coefficient of variation. Undefined for a single value. */
  variation: number | undefined;
}

/** Quartiles of fewer values say nothing. */
const minValuesForOutliers = 4;

/** Leaves out what lies more than 1.5 interquartile ranges beyond a quartile. */
export function summarise(values: readonly number[]): Summary {
  const lower = jStat.percentile(values, 0.25);
  const upper = jStat.percentile(values, 0.75);
  // Keep everything if the quartiles are equal. Counts are often identical but for one value, which is then no outlier
  // but the only evidence of their spread.
  const reach = values.length < minValuesForOutliers || upper === lower ? Infinity : 1.5 * (upper - lower);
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
  const one = jStat.variance(first, true) / first.length;
  const other = jStat.variance(second, true) / second.length;
  const distance = Math.abs(jStat.mean(first) - jStat.mean(second));
  if (one + other < Number.EPSILON) return distance < 1e-9 ? 1 : 0;
  const degreesOfFreedom = (one + other) ** 2 / (one ** 2 / (first.length - 1) + other ** 2 / (second.length - 1));
  return 2 * jStat.studentt.cdf(-distance / Math.sqrt(one + other), degreesOfFreedom);
}

/** Past this many values in all, the normal approximation of the rank sum is close enough. */
const maxValuesForExactRanks = 60;

/** The two-sided p-value of the Mann-Whitney test, which goes by ranks and so holds for any shape of distribution. */
export function mannWhitney(first: readonly number[], second: readonly number[]): number {
  const all = [...first, ...second].toSorted((one, other) => one - other);
  // Doubled, so that the shared rank of a tie is a whole number.
  const rankOf = (value: number): number => all.indexOf(value) + all.lastIndexOf(value) + 2;
  const ranks = all.map(rankOf);
  const expected = first.length * (all.length + 1);
  const distance = Math.abs(first.reduce((sum, value) => sum + rankOf(value), 0) - expected);
  if (distance === 0) return 1;
  if (all.length > maxValuesForExactRanks) {
    const deviation = Math.sqrt((jStat.variance(ranks, true) * first.length * second.length) / all.length);
    return 2 * jStat.normal.cdf(-distance, 0, deviation);
  }
  // For each number of ranks, the number of ways to choose that many with each sum.
  const ways = Array.from({ length: first.length + 1 }, (_, count) => new Map<number, number>(count ? [] : [[0, 1]]));
  for (const rank of ranks) {
    for (let count = first.length; count > 0; count--) {
      const sums = ways[count] as Map<number, number>;
      for (const [sum, some] of ways[count - 1] ?? []) sums.set(sum + rank, (sums.get(sum + rank) ?? 0) + some);
    }
  }
  const beyond = (least: number): number =>
    [...(ways.at(-1) ?? [])].reduce((total, [sum, some]) => total + (Math.abs(sum - expected) >= least ? some : 0), 0);
  return beyond(distance) / beyond(0);
}

/**
 * The one-sided p-value of a difference between two sets of times, which are skewed. It runs two tests: Mann-Whitney
 * cannot reach significance with fewer than four values a side, and Welch's test on the logarithms misses a difference
 * if a side is bimodal. The smaller of their two-sided values is the one-sided value with Bonferroni's correction.
 */
export function compareTimes(first: readonly number[], second: readonly number[]): number | undefined {
  // `asinh` behaves like a logarithm, but is defined at 0 too.
  const onLogarithms = welch(first.map(Math.asinh), second.map(Math.asinh));
  return onLogarithms === undefined ? undefined : Math.min(onLogarithms, mannWhitney(first, second));
}

export function quantile(values: readonly number[], share: number): number {
  return jStat.percentile(values, share);
}

/** The least-squares line through values that lie at 0, 1, 2 and so on. */
export function fitLine(values: readonly number[]): { slope: number; start: number } {
  const places = values.map((_value, index) => index);
  const slope = jStat.covariance(places, values) / jStat.variance(places, true);
  return { slope, start: jStat.mean(values) - slope * jStat.mean(places) };
}
