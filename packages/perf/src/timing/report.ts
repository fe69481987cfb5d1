import { type Markup, markup } from '@extest-ui/runner';
import { asPage, figure, type Overview, signed, type Table, tableOf } from '../presentation';
import { type MetricComparison, failing, type Verdict } from './comparison';
import { judgePerf } from './judgement';
import { type PerfResults, type SideName, type StoredSide } from './results';

const highVariation = 0.15;

function isFailing(verdict: Verdict): boolean {
  return failing.some((each) => each === verdict);
}

function toneOf({ verdict, metric }: MetricComparison): string {
  if (!verdict) return metric.isDecisive ? '' : 'skipped';
  return isFailing(verdict) ? 'failed' : verdict === 'improvement' ? 'passed' : 'flaky';
}

function sidesOf({ sides: { baseline, test } }: PerfResults): [SideName, StoredSide][] {
  return baseline
    ? [
        ['baseline', baseline],
        ['test', test],
      ]
    : [['test', test]];
}

function cellOf({ metric, sides }: MetricComparison, name: SideName): string {
  const { median, variation } = sides[name] ?? {};
  if (median === undefined) return '';
  return [
    figure(median),
    metric.unit,
    variation !== undefined && `±${Math.round(100 * variation)}%${variation > highVariation ? '!' : ''}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function changeOf({ change, sides: { baseline, test } }: MetricComparison): string {
  if (!baseline || !test) return '';
  if (change !== undefined) return `${signed(Math.round(100 * change))}%`;
  return baseline.median === test.median ? '0%' : `${figure(baseline.median)} to ${figure(test.median)}`;
}

function rowOf(compared: MetricComparison, names: readonly SideName[]): string[] {
  const { metric, p = 1, verdict } = compared;
  const level = [0.01, 0.05, 0.1].find((limit) => p < limit);
  const judgement = [
    changeOf(compared),
    level ? `p < ${level}` : '',
    verdict && isFailing(verdict) ? verdict.toUpperCase() : (verdict ?? (metric.isDecisive ? '' : 'shown only')),
  ];
  return [metric.title, ...names.map((name) => cellOf(compared, name)), ...(names.length > 1 ? judgement : [])];
}

function factsOf([name, { facts, origin }]: [SideName, StoredSide]): string {
  const settings = Object.entries(facts.settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return `${name}: ${[facts.editor, facts.extension, ...settings].join(', ')}${origin ? ` (from ${origin})` : ''}`;
}

/** Each side's runs as dots, and their median as a line, on a scale from zero. */
function plotOf({ sides, metric }: MetricComparison): Markup {
  const width = 240;
  const most = Math.max(...Object.values(sides).flatMap((side) => side?.values ?? [])) || 1;
  const strips = (['baseline', 'test'] as const).map((name, row) => {
    const { values = [], kept = [], median } = sides[name] ?? {};
    const y = 7 + 13 * row;
    const xOf = (value: number): string => ((width * value) / most).toFixed(1);
    const dots = values.map(
      (value) =>
        markup`<circle cx="${xOf(value)}" cy="${y}" r="3" fill-opacity="0.5" class="${!kept.includes(value) && 'outlier'}"><title>${name}: ${figure(value)} ${metric.unit}</title></circle>`,
    );
    return (
      median !== undefined &&
      markup`<g class="${name}"><path class="axis" d="M0 ${y}H${width}"/>${dots}<path d="M${xOf(median)} ${y - 6}v12" stroke-width="2"/><text x="${width + 10}" y="${y + 4}" stroke="none">${name}</text></g>`
    );
  });
  return markup`<svg width="${width + 60}" height="27" role="img" aria-label="The runs of ${metric.title}">${strips}</svg>`;
}

/** @param file where the results are, for the hint at `--resume` */
export function presentPerf(results: PerfResults, file: string): { overview: Overview; page: string } {
  const names = sidesOf(results).map(([name]) => name);
  const { verdict, outcome, scenarios } = judgePerf(results, file);
  const head = ['', ...names, ...(names.length > 1 ? ['change', 'confidence', ''] : [])];
  const tables = scenarios.map(({ name, compared, remarks, isInconclusive }): Table => ({
    title: isInconclusive ? `${name}: Inconclusive` : name,
    rows: compared.length > 0 ? [head, ...compared.map((each) => rowOf(each, names))] : [],
    remarks,
  }));
  const overview = {
    verdict,
    outcome,
    facts: [
      ...sidesOf(results).map(factsOf),
      `Runs: ${results.planned}. Each figure is a median, ± the coefficient of variation, with "!" above ${100 * highVariation}%. The threshold is ${figure(100 * results.threshold)}%.`,
    ],
    tables,
  };
  const bodies = scenarios.map(({ compared }, index) =>
    tableOf(
      tables[index]?.rows ?? [],
      compared.map((each) => ({
        tone: toneOf(each),
        plot: plotOf(each),
      })),
    ),
  );
  return { overview, page: asPage(overview, bodies) };
}
