import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { headingOfLeniencies } from '@extest-ui/session';
import { failureSection, headlineOf } from './html-failure';
import { pageStyle, testsStyle } from './html-style';
import { formatDuration } from './html-trace';
import { Markup, markup } from './markup';
import {
  assetsOf,
  byTest,
  countsOf,
  type Failure,
  groupedBy,
  nameOf,
  type Outcome,
  outcomeOf,
  type Results,
  type RoundResults,
} from './results';

/** A test as the page lists it: once, however often it has run. */
interface Row {
  rounds: RoundResults;
  outcome: Outcome;
  /** The anchor of the test's card. Only a test with a failed attempt has a card. */
  id?: string;
}

const signs: Record<Outcome, string> = { failed: '✕', flaky: '↻', passed: '✓', skipped: '–' };
/** The worst first. */
const outcomes = Object.keys(signs) as Outcome[];
/** In a longer run, the files are folded. */
const maxTestsUnfolded = 30;

function rowsOf(results: Results): Row[] {
  const rows = byTest(results).map((rounds): Row => {
    const seen = rounds.map(outcomeOf);
    return { rounds, outcome: outcomes.find((outcome) => seen.includes(outcome)) as Outcome };
  });
  for (const [index, row] of failedOrFlaky(rows).entries()) row.id = `failure-${index + 1}`;
  return rows;
}

function failedOrFlaky(rows: readonly Row[]): Row[] {
  return ['failed', 'flaky'].flatMap((outcome) => rows.filter((row) => row.outcome === outcome));
}

function header(results: Results, rows: readonly Row[]): Markup {
  const { editor, startedAt, duration, shard, repeatEach, unfinished, notes = [] } = results;
  const counts = outcomes
    .map((outcome) => [outcome, rows.filter((row) => row.outcome === outcome).length] as const)
    .filter(([, count]) => count > 0);
  const hasPassed = !unfinished && countsOf(results).failed === 0;
  const verdict = hasPassed ? 'Passed' : unfinished ? 'The run did not finish' : 'Failed';
  const facts = [
    editor,
    shard && `shard ${shard.index}/${shard.total}`,
    repeatEach && `${repeatEach} rounds`,
    `${startedAt.slice(0, 16).replace('T', ' ')} UTC`,
    formatDuration(duration),
  ];
  return markup`<title>${verdict}: UI tests</title>
<header class="${hasPassed ? 'passed' : 'failed'}">
<h1>${verdict}</h1>
<p class="facts">${facts.filter(Boolean).join(' · ')}</p>
<div class="bar">${counts.map(([outcome, count]) => markup`<i class="${outcome}" style="flex:${count}"></i>`)}</div>
${unfinished && markup`<pre class="message">${unfinished}</pre>`}
${notes.map((note) => markup`<pre class="note">${note}</pre>`)}
<input type="search" placeholder="Search titles, files and errors" aria-label="Search titles, files and errors">
<p class="counts" role="group" aria-label="Show only one outcome"><button aria-pressed="true">All ${rows.length}</button>${counts.map(
    ([outcome, count]) =>
      markup`<button aria-pressed="false" data-shows="${outcome}"><span class="${outcome}">${count} ${outcome}</span></button>`,
  )}</p>
</header>`;
}

function leniencySection({ leniencies = [] }: Results): Markup | false {
  const rows = leniencies.map(
    ({ place, test, message }) => markup`<li><small>${place}${test && ` · ${test}`}</small><br>${message}</li>`,
  );
  return (
    rows.length > 0 &&
    markup`<section><details class="card flaky" open><summary><b>!</b> <span class="title">${headingOfLeniencies(rows.length)}</span></summary>
<ul class="leniencies">${rows}</ul></details></section>`
  );
}

function tallyOf({ rounds }: Row, repeatEach: number | undefined): string | undefined {
  const { failed } = countsOf({ tests: rounds });
  if (repeatEach && failed > 0) return `failed ${failed} of ${Math.max(repeatEach, rounds.length)} times`;
  const retried = rounds.find((test) => outcomeOf(test) === 'flaky');
  if (retried) return `passed at try ${retried.failures.length + 1}`;
  return rounds[0].failures.length > 1 ? `${rounds[0].failures.length} tries` : undefined;
}

function signOf(outcome: Outcome): Markup {
  return markup`<b role="img" aria-label="${outcome}">${signs[outcome]}</b>`;
}

/** A test's card. Closed, it is one line. Open, it shows the deciding attempt, with the others folded beneath it. */
function card(row: Row, { repeatEach }: Results, isOpen: boolean): Markup {
  const { rounds, outcome, id } = row;
  const test = rounds.find((round) => outcomeOf(round) === outcome) ?? rounds[0];
  const decisive = test.failures.at(-1) as Failure;
  const others = rounds.flatMap(({ failures }, round) =>
    failures.flatMap((failure, index) => {
      const label = [repeatEach && `Run ${round + 1}`, (!repeatEach || failures.length > 1) && `Try ${index + 1}`];
      return failure === decisive
        ? []
        : markup`<details class="try"><summary>${label.filter(Boolean).join(', ')} <small>${headlineOf(failure)}</small></summary>${failureSection(failure)}</details>`;
    }),
  );
  const facts = [tallyOf(row, repeatEach), test.declaredAt ?? test.file, formatDuration(test.duration)];
  return markup`<details class="card ${outcome}" id="${id}" data-outcome="${outcome}" data-search="${test.file} ${test.declaredAt}" ${isOpen && 'open'}>
<summary>${signOf(outcome)} <span class="title">${nameOf(test)}</span> <small>${facts.filter(Boolean).join(' · ')}</small>
<code class="headline">${headlineOf(decisive)}</code></summary>
${failureSection(decisive)}${others}</details>`;
}

function fileSection(file: string, rows: readonly Row[], results: Results, isShortRun: boolean): Markup {
  const items = rows.map((row) => {
    const { rounds, outcome, id } = row;
    const [test] = rounds;
    const title = id
      ? markup`<a class="title" href="#${id}">${nameOf(test)}</a>`
      : markup`<span class="title">${nameOf(test)}</span>`;
    const facts = [tallyOf(row, results.repeatEach), outcome !== 'skipped' && formatDuration(test.duration)];
    return markup`<li class="${outcome}" data-outcome="${outcome}" data-search="${file} ${test.declaredAt}">${signOf(outcome)} ${title} <small>${facts.filter(Boolean).join(' · ')}</small></li>`;
  });
  const worst = outcomes.find((outcome) => rows.some((row) => row.outcome === outcome)) as Outcome;
  const failed = rows.filter(({ outcome }) => outcome === 'failed').length;
  return markup`<details class="file ${worst}" ${isShortRun && 'open'}>
<summary>${signOf(worst)} <span class="title">${file || 'Root hooks'}</span> <small>${failed > 0 && `${failed} failed of `}${rows.length}</small></summary>
<ul>${items}</ul></details>`;
}

/** Renders the self-contained page. It yields parts, since the evidence may be more than a string can hold. */
export function* renderPage(results: Results, readAsset: (name: string) => Buffer): Generator<string> {
  const script = readFileSync(path.join(__dirname, 'page.bundle.js'), 'utf8');
  // Nothing in the page can load anything, and no script runs but ours. Snapshots inherit this.
  const policy = [
    "default-src 'none'",
    "style-src 'unsafe-inline'",
    'img-src data:',
    'font-src data:',
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  ].join('; ');
  const rows = rowsOf(results);
  const withFailures = failedOrFlaky(rows);
  yield markup`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style>${new Markup(pageStyle + testsStyle)}</style>
${header(results, rows)}<main><p id="no-match" hidden>No test matches.</p><section>${withFailures.length > 0 && markup`<h2>Failures</h2>`}`
    .text;
  for (const row of withFailures) yield card(row, results, withFailures.length === 1).text;
  const files = [...groupedBy(rows, ({ rounds }) => rounds[0].file)].map(([file, some]) =>
    fileSection(file, some, results, rows.length <= maxTestsUnfolded),
  );
  yield markup`</section>${leniencySection(results)}<section><h2>All tests</h2>${files}</section></main>`.text;
  for (const name of assetsOf(results))
    yield markup`<script type="text/plain" id="${name}">${readAsset(name).toString('base64')}</script>\n`.text;
  yield `<script>${script}</script></html>\n`;
}
