import { type Markup, markup } from '@extest-ui/runner';
import { asPage, figure, type Overview, signed, tableOf } from '../presentation';
import { fitLine } from '../statistics';
import type { Sample } from './sampling';

/** The stored form of what `extest leak` has measured. */
export interface LeakResults {
  format: 'extest-ui leak results';
  version: 1;
  startedAt: string;
  editor: string;
  /** In MB an iteration. */
  threshold: number;
  /** The first sample of each is from after the warm-up. */
  scenarios: { name: string; samples: Sample[]; error?: string }[];
}

interface Trend {
  title: string;
  unit: string;
  values: number[];
  slope: number;
  start: number;
  isLeak: boolean;
}

const series = { windowHeap: "window's heap", hostHeap: "extension host's heap", nodes: 'DOM nodes' };

function trendsOf(samples: readonly Sample[], threshold: number): Trend[] {
  return Object.entries(series).flatMap(([key, title]) => {
    const values = samples.flatMap((sample) => sample[key as keyof Sample] ?? []);
    const [unit, line] = [key === 'nodes' ? '' : ' MB', fitLine(values)];
    return values.length < 2 ? [] : { title, unit, values, ...line, isLeak: unit !== '' && line.slope > threshold };
  });
}

function plotOf({ title, unit, values, slope, start }: Trend): Markup {
  const [left, width, height, last] = [56, 300, 120, values.length - 1];
  const least = Math.min(...values, start, start + slope * last);
  // A scale that follows the values would make a mountain of a heap that is flat.
  const most = Math.max(...values, start, start + slope * last, least * 1.1, least + 1);
  const at = (index: number, value: number): string[] =>
    [left + (width * index) / last, 6 + height * (1 - (value - least) / (most - least))].map((place) =>
      place.toFixed(1),
    );
  const dots = values.map(
    (value, index) =>
      markup`<circle cx="${at(index, value)[0]}" cy="${at(index, value)[1]}" r="3"><title>${figure(value)}${unit}</title></circle>`,
  );
  const label = (value: number): Markup =>
    markup`<text x="${left - 8}" y="${at(0, value)[1]}" dy="4" text-anchor="end">${figure(value)}${unit}</text>`;
  return markup`<div><h4>${title}</h4><svg width="${left + width + 8}" height="${height + 28}" role="img" aria-label="${title} after each iteration">
<path class="axis" fill="none" d="M${left} 0V${height + 10}H${left + width}"/>${label(least)}${label(most)}
<text x="${left}" y="${height + 24}">warm-up</text><text x="${left + width}" y="${height + 24}" text-anchor="end">iteration ${last}</text>
<path class="baseline" stroke-dasharray="4" d="M${at(0, start).join(' ')}L${at(last, start + slope * last).join(' ')}"/><g class="test">${dots}</g></svg></div>`;
}

export function presentLeaks({ editor, threshold, scenarios }: LeakResults): { overview: Overview; page: string } {
  const judged = scenarios.map((scenario) => ({
    ...scenario,
    trends: scenario.error ? [] : trendsOf(scenario.samples, threshold),
  }));
  const tables = judged.map(({ name, error, trends, samples }) => {
    const rows = trends.map(({ title, unit, values, slope, isLeak }) => [
      title,
      ...[values[0], values.at(-1)].map((value = 0) => figure(value) + unit),
      signed(slope) + unit,
      isLeak ? 'LEAK' : unit ? '' : 'shown only',
    ]);
    const unsampled = samples.some(({ hostHeap }) => hostHeap === undefined)
      ? ["The extension host's heap is not sampled in a web worker."]
      : [];
    return {
      title: name,
      rows: error ? [] : [['', 'first', 'last', 'each iteration', ''], ...rows],
      remarks: error ? [error] : unsampled,
    };
  });
  const [leaking, failed] = [
    judged.filter(({ trends }) => trends.some(({ isLeak }) => isLeak)),
    judged.filter(({ error }) => error),
  ].map((some) => some.map(({ name }) => name).join(', '));
  const verdict = [leaking && `Leak in: ${leaking}`, failed && `Could not be run: ${failed}`]
    .filter(Boolean)
    .join('. ');
  const overview = {
    verdict: verdict || 'No leak',
    hasFailed: verdict !== '',
    facts: [editor, `A heap may grow by ${figure(threshold)} MB an iteration.`],
    tables,
  };
  const bodies = judged.map(
    ({ trends }, index) =>
      markup`${tableOf(
        tables[index]?.rows ?? [],
        trends.map(({ isLeak }) => ({ tone: isLeak ? 'failed' : '' })),
      )}<div class="plots">${trends.map(plotOf)}</div>`,
  );
  return { overview, page: asPage(overview, bodies) };
}
