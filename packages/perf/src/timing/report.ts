import { type Markup, markup } from '@extest-ui/runner';
import { asPage, figure, type Overview, signed, type Table, tableOf } from '../presentation';
import { type Compared, compareScenario } from './comparison';
import { type PerfResults, runsOf, type SideName, type StoredSide } from './results';

const unsteady = 0.15;
const tones = { 'regression': 'failed', 'likely noise': 'flaky', 'too few runs': 'flaky', 'improvement': 'passed' };

function sidesOf({ sides: { baseline, test } }: PerfResults): [SideName, StoredSide][] {
  return baseline
    ? [
        ['baseline', baseline],
        ['test', test],
      ]
    : [['test', test]];
}

function cellOf({ metric, sides }: Compared, name: SideName): string {
  const { median, variation } = sides[name] ?? {};
  if (median === undefined) return '';
  return [
    figure(median),
    metric.unit,
    variation !== undefined && `±${Math.round(100 * variation)}%${variation > unsteady ? '!' : ''}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function rowOf(compared: Compared, names: readonly SideName[]): string[] {
  const { metric, change, p = 1, verdict } = compared;
  const level = [0.01, 0.05, 0.1].find((limit) => p < limit);
  const judgement = [
    change === undefined ? '' : `${signed(Math.round(100 * change))}%`,
    level ? `p < ${level}` : '',
    verdict === 'regression' ? 'REGRESSION' : (verdict ?? (metric.isDecisive ? '' : 'shown only')),
  ];
  return [metric.title, ...names.map((name) => cellOf(compared, name)), ...(names.length > 1 ? judgement : [])];
}

function failuresOf(results: PerfResults, scenario: string): { remarks: string[]; isUnmeasured: boolean } {
  const sides = sidesOf(results).map(([name, side]) => {
    const runs = runsOf(side, scenario);
    return { name, runs, errors: runs.flatMap((run) => ('error' in run ? run.error : [])) };
  });
  return {
    remarks: sides.flatMap(({ name, runs, errors }) =>
      errors.length > 0
        ? `${errors.length} of ${runs.length} runs have failed on the ${name} side: ${errors.at(-1)}`
        : [],
    ),
    isUnmeasured: sides.some(({ runs, errors }) => runs.length > 0 && errors.length === runs.length),
  };
}

function factsOf([name, { facts, origin }]: [SideName, StoredSide]): string {
  const settings = Object.entries(facts.settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return `${name}: ${[facts.editor, facts.extension, ...settings].join(', ')}${origin ? ` (from ${origin})` : ''}`;
}

/** Each side's runs as dots, and their median as a line, on a scale from zero. */
function plotOf({ sides, metric }: Compared): Markup {
  const width = 240;
  const most = Math.max(...Object.values(sides).flatMap((side) => side?.values ?? [])) || 1;
  const strips = (['baseline', 'test'] as const).map((name, row) => {
    const { values = [], kept = [], median } = sides[name] ?? {};
    const [y, xOf] = [7 + 13 * row, (value: number): string => ((width * value) / most).toFixed(1)];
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
  const scenarios = results.scenarios.map(({ name }) => ({
    name,
    compared: compareScenario(results, name),
    ...failuresOf(results, name),
  }));
  const tables = scenarios.map(({ name, compared, remarks }): Table => {
    const isOpen = compared.some(({ verdict }) => verdict === 'likely noise' || verdict === 'too few runs');
    const head = ['', ...names, ...(names.length > 1 ? ['change', 'confidence', ''] : [])];
    return {
      title: name,
      rows: compared.length > 0 ? [head, ...compared.map((each) => rowOf(each, names))] : [],
      remarks: [...remarks, ...(isOpen ? [`To settle it with more runs: extest perf --resume ${file}`] : [])],
    };
  });

  const regressed = scenarios
    .filter(({ compared }) => compared.some(({ verdict }) => verdict === 'regression'))
    .map(({ name }) => name);
  const unmeasured = scenarios.filter(({ isUnmeasured }) => isUnmeasured).map(({ name }) => name);
  const isUnfinished = scenarios.some(({ name }) => runsOf(results.sides.test, name).length < results.planned);
  const problems = [
    regressed.length > 0 && `Regression in: ${regressed.join(', ')}`,
    unmeasured.length > 0 && `Every run of a side has failed in: ${unmeasured.join(', ')}`,
  ].filter(Boolean);
  const overview = {
    verdict: isUnfinished
      ? 'Not finished'
      : problems.join('. ') || (names.length > 1 ? 'No regression' : 'Measured, with no baseline'),
    hasFailed: isUnfinished || problems.length > 0,
    facts: [
      ...sidesOf(results).map(factsOf),
      `Runs: ${results.planned}. Each figure is a median, ± the coefficient of variation, with "!" above ${100 * unsteady}%. The threshold is ${figure(100 * results.threshold)}%.`,
    ],
    tables,
  };
  const bodies = scenarios.map(({ compared }, index) =>
    tableOf(
      tables[index]?.rows ?? [],
      compared.map((each) => ({
        tone: each.verdict ? tones[each.verdict] : each.metric.isDecisive ? '' : 'skipped',
        plot: plotOf(each),
      })),
    ),
  );
  return { overview, page: asPage(overview, bodies) };
}
