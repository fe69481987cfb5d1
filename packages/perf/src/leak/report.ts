import { type Markup, markup } from '@extest-ui/runner';
import { asPage, figure, type Overview, signed, tableOf } from '../presentation';
import type { Diagnosis } from './diagnosis';
import type { Sample } from './sampling';
import { titles, type Trend, trendsOf } from './trends';

/** The stored form of what `extest leak` has measured. */
export interface LeakResults {
  format: 'extest-ui leak results';
  version: 1;
  startedAt: string;
  editor: string;
  /** In MB an iteration. */
  threshold: number;
  /** Each scenario's first sample is taken after the warm-up. */
  scenarios: {
    name: string;
    samples: Sample[];
    error?: string;
    diagnoses?: Diagnosis[];
    /** Why there are no diagnoses of a leak. */
    undiagnosed?: string;
  }[];
}

function plotOf({ title, unit, values, slope, start }: Trend): Markup {
  const left = 56;
  const width = 300;
  const height = 120;
  const last = values.length - 1;
  const least = Math.min(...values, start, start + slope * last);
  // Give the scale a minimum range, or noise in a flat heap would look like steep growth.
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

function describeDiagnosis({ heap, iterations, kinds, path, isOwn }: Diagnosis): string {
  const lines = kinds.map(
    ({ name, count, size }) =>
      `  ${name}: ${signed(size / iterations / 1e3)} kB, ${signed(count / iterations)} in number`,
  );
  const holder = isOwn
    ? "The extension's code holds on to the first:"
    : "No code of the extension's holds the first. Look for something that it has not disposed of:";
  return [
    `What each iteration adds to the ${titles[heap]}:`,
    ...lines,
    holder,
    ...path.map((step, index) => `  ${index > 0 ? '-> ' : ''}${step}`),
  ].join('\n');
}

function remarksOn(
  { samples, diagnoses = [], undiagnosed }: LeakResults['scenarios'][number],
  trends: readonly Trend[],
): string[] {
  const growing = trends.filter(({ verdict }) => verdict === 'grows');
  const isAlwaysSampled = (key: keyof Sample): boolean => samples.every((sample) => sample[key] !== undefined);
  const areWebviewsNew =
    trends.some(({ key, verdict }) => key === 'webviewHeap' && verdict === 'leak') &&
    !undiagnosed &&
    diagnoses.every(({ heap }) => heap !== 'webviewHeap');
  return [
    ...growing.map(
      ({ title, rate, unit }) => `Warning: steady growth of the ${title}, by ${figure(rate)}${unit} an iteration.`,
    ),
    growing.some(({ unit }) => unit) && 'With a --threshold below that, the run fails and says what grows.',
    ...diagnoses.map(describeDiagnosis),
    areWebviewsNew && 'No one webview grows. Does each iteration leave another one open?',
    undiagnosed && `What leaks could not be found out: ${undiagnosed}`,
    !isAlwaysSampled('hostHeap') && "The extension host's heap is not sampled in a web worker.",
    !isAlwaysSampled('webviewHeap') && 'A webview with a process of its own is sampled only on the desktop host.',
  ].filter((remark) => typeof remark === 'string');
}

export function presentLeaks({ editor, threshold, scenarios }: LeakResults): { overview: Overview; page: string } {
  const judged = scenarios.map((scenario) => ({
    ...scenario,
    trends: scenario.error ? [] : trendsOf(scenario.samples, threshold),
  }));
  const tables = judged.map(({ trends, ...scenario }) => {
    const rows = trends.map(({ title, unit, values, rate, verdict }) => [
      title,
      ...[values[0], values.at(-1)].map((value = 0) => figure(value) + unit),
      signed(rate) + unit,
      verdict === 'leak' ? 'LEAK' : (verdict ?? ''),
    ]);
    const { name, error } = scenario;
    return {
      title: name,
      rows: error ? [] : [['', 'first', 'last', 'each iteration', ''], ...rows],
      remarks: error ? [error] : remarksOn(scenario, trends),
    };
  });
  const having = (wanted: Trend['verdict']): typeof judged =>
    judged.filter(({ trends }) => trends.some(({ verdict }) => verdict === wanted));
  const [leaking, growing, failed] = [having('leak'), having('grows'), judged.filter(({ error }) => error)].map(
    (some) => some.map(({ name }) => name).join(', '),
  );
  const problems = [leaking && `Leak in: ${leaking}`, failed && `Could not be run: ${failed}`]
    .filter(Boolean)
    .join('. ');
  const overview: Overview = {
    verdict: problems || (growing ? `No leak past the threshold, but steady growth in: ${growing}` : 'No leak'),
    outcome: problems ? 'failed' : growing ? 'warning' : 'passed',
    facts: [editor, `A heap may grow by ${figure(threshold)} MB an iteration.`],
    tables,
  };
  const bodies = judged.map(
    ({ trends }, index) =>
      markup`${tableOf(
        tables[index]?.rows ?? [],
        trends.map(({ verdict }) => ({ tone: verdict && { leak: 'failed', grows: 'flaky' }[verdict] })),
      )}<div class="plots">${trends.map(plotOf)}</div>`,
  );
  return { overview, page: asPage(overview, bodies) };
}
