// The building blocks of the reports of `extest perf` and `extest leak`.
import { appendFile } from 'node:fs/promises';
import path from 'node:path';
import { Markup, markup, pageStyle } from '@extest-ui/runner';
import { inColumns, writeAtomically } from '@extest-ui/setup';

/** One scenario's part of a summary. The first row is the head. */
export interface Table {
  title: string;
  rows: string[][];
  remarks: string[];
}

export interface Overview {
  verdict: string;
  outcome: 'passed' | 'inconclusive' | 'warning' | 'failed';
  facts: string[];
  tables: Table[];
}

const style = `.card { padding: 4px 16px 12px; overflow-x: auto; } .card h2 { margin-top: 10px; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; } th { text-align: left; color: var(--faint); font-weight: normal; }
th, td { padding: 3px 20px 3px 0; white-space: nowrap; } td { border-top: 1px solid var(--line); }
tr.failed { color: var(--failed); font-weight: 600; } tr.flaky { color: var(--flaky); } tr.passed { color: var(--passed); } tr.skipped { color: var(--faint); }
svg { display: block; overflow: visible; font-size: 11px; font-weight: normal; } svg text { fill: var(--faint); } .axis { stroke: var(--line); }
.baseline { fill: var(--faint); stroke: var(--faint); color: var(--faint); } .test { fill: #3584e4; stroke: #3584e4; color: #3584e4; } .outlier { fill: none; }
header.inconclusive h1, header.warning h1 { color: var(--flaky); }
.plots { display: flex; flex-wrap: wrap; gap: 12px 32px; margin-top: 12px; } .card pre { margin-top: 8px; }`;

export function figure(value: number): string {
  return value.toLocaleString('en', {
    maximumFractionDigits: Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0,
  });
}

export function signed(value: number): string {
  return `${value > 0 ? '+' : ''}${figure(value)}`.replace(/^[+-]0$/, '0');
}

export function asText({ verdict, facts, tables }: Overview): string {
  const parts = tables.map(({ title, rows, remarks }) =>
    [title, ...inColumns(rows), ...remarks.flatMap((remark) => remark.split('\n'))].join('\n  '),
  );
  return ['', facts.join('\n'), ...parts, verdict].join('\n\n').slice(1);
}

function asMarkdown({ verdict, facts, tables }: Overview): string {
  const plain = (text: string): string =>
    text.replace(/[\\`*_[\]<>|&~#@!]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\s*\n\s*/g, ' ');
  const line = (cells: readonly string[]): string => `| ${cells.map(plain).join(' | ')} |`;
  const parts = tables.flatMap(({ title, rows: [head, ...body], remarks }) => [
    `### ${plain(title)}`,
    ...(head ? [[head, head.map(() => '-'), ...body].map(line).join('\n')] : []),
    ...remarks.flatMap((remark) => remark.split('\n')).map(plain),
  ]);
  return `${[`## ${plain(verdict)}`, facts.map((fact) => `- ${plain(fact)}`).join('\n'), ...parts].join('\n\n')}\n`;
}

/** @param jobSummary the file that GitHub Actions shows with a job */
export async function writeSummary(overview: Overview, folder: string, jobSummary: string | undefined): Promise<void> {
  await writeAtomically(path.join(folder, 'summary.md'), asMarkdown(overview));
  if (jobSummary) await appendFile(jobSummary, asMarkdown(overview));
}

export function tableOf(
  [head, ...body]: readonly string[][],
  extras: readonly { tone?: string; plot?: Markup }[],
): Markup {
  const rows = body.map(
    (cells, index) =>
      markup`<tr class="${extras[index]?.tone}">${cells.map((cell) => markup`<td>${cell}</td>`)}<td>${extras[index]?.plot}</td></tr>`,
  );
  return markup`<table><tr>${head?.map((cell) => markup`<th>${cell}</th>`)}</tr>${rows}</table>`;
}

/** @param bodies one for each table */
export function asPage({ verdict, outcome, facts, tables }: Overview, bodies: readonly Markup[]): string {
  const cards = tables.map(
    ({ title, remarks }, index) =>
      markup`<section class="card"><h2>${title}</h2>${bodies[index]}${remarks.map((remark) => markup`<pre>${remark}</pre>`)}</section>`,
  );
  return markup`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${verdict}</title><style>${new Markup(pageStyle + style)}</style>
<header class="${outcome}"><h1>${verdict}</h1><pre class="note">${facts.join('\n')}</pre></header>${cards}</html>
`.text;
}
