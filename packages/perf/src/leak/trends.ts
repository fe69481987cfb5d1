import { fitLine, quantile } from '../statistics';
import { heaps, type Sample } from './sampling';

export interface Trend {
  key: keyof Sample;
  title: string;
  unit: string;
  values: number[];
  /** `slope` and `start` describe the fitted line. */
  slope: number;
  start: number;
  /** The growth per iteration. */
  rate: number;
  verdict: 'leak' | 'grows' | undefined;
}

export const titles: Record<keyof Sample, string> = {
  windowHeap: "window's heap",
  hostHeap: "extension host's heap",
  webviewHeap: "webviews' heaps",
  nodes: 'DOM nodes',
  webviewNodes: "webviews' DOM nodes",
};

/** Growth is steady if three iterations in four add at least this much. Compiled code alone adds less. */
const leastGrowth = { megabytes: 0.1, nodes: 1 };

/** @param threshold in MB an iteration */
export function trendsOf(samples: readonly Sample[], threshold: number): Trend[] {
  return (Object.keys(titles) as (keyof Sample)[]).flatMap((key) => {
    const values = samples.flatMap((sample) => sample[key] ?? []);
    if (values.length < 2 || !values.some(Boolean)) return [];
    const isHeap = heaps.some((heap) => heap === key);
    const increases = values.slice(1).map((value, index) => value - (values[index] as number));
    const least = isHeap ? Math.min(leastGrowth.megabytes, threshold) : leastGrowth.nodes;
    const isSteady = increases.filter((increase) => increase >= least).length >= 0.75 * increases.length;
    const line = fitLine(values);
    // Also use the median growth: one large drop, as when start-up code is freed, would flatten the fitted line.
    const rate = isSteady ? Math.max(line.slope, quantile(increases, 0.5)) : line.slope;
    const verdict = isHeap && rate > threshold ? 'leak' : isSteady ? 'grows' : undefined;
    return { key, title: titles[key], unit: isHeap ? ' MB' : '', values, ...line, rate, verdict };
  });
}
