import { type ConsoleLine, isWorkbenchNoise } from '@extest-ui/session';
import { messageBesideDiff } from './errors';
import { sceneSection } from './html-trace';
import { type Markup, markup } from './markup';
import type { Comparison } from './plain-error';
import type { Failure, SourceExcerpt, StoredSnapshot } from './results';

const maxHeadlineLength = 200;

/** The start of a failure's message, on one line. If the message only introduces a diff, the changed lines follow. */
export function headlineOf(failure: Failure): string {
  const message = messageBesideDiff(failure);
  const changes = message.endsWith(':') ? (failure.diff ?? '').split('\n').slice(1) : [];
  return [message, ...changes.filter((line) => /^[+-]/.test(line))]
    .join(' ')
    .replace(/\s+/g, ' ')
    .slice(0, maxHeadlineLength);
}

function diffBlock(diff: string): Markup {
  const tones: Record<string, string> = { '+': 'passed', '-': 'failed' };
  // The first line is Mocha's legend.
  const lines = diff.replace(/^\+ expected - actual\n+/, '').split('\n');
  return markup`<pre class="diff"><small><ins>+ expected</ins> <del>- actual</del></small>\n${lines.map((line) => markup`<span class="${tones[line.charAt(0)]}">${line}</span>\n`)}</pre>`;
}

function sourceBlock({ file, line, firstLine, lines }: SourceExcerpt): Markup {
  const rows = lines.map(
    (text, index) =>
      markup`<tr class="${firstLine + index === line && 'failing'}"><td>${firstLine + index}</td><td><pre>${text}</pre></td></tr>`,
  );
  return markup`<table class="excerpt"><caption>${file}:${line}</caption>${rows}</table>`;
}

function consoleTable(lines: readonly ConsoleLine[]): Markup {
  const rows = lines.map(
    ({ time, source, level, text }) =>
      markup`<tr class="${level}" data-time="${time}"><td>${new Date(time).toISOString().slice(11, 23)}</td><td class="source">${source}</td><td>${level}</td><td><pre>${text}</pre></td></tr>`,
  );
  return markup`<div class="scroll"><table class="console">${rows}</table></div>`;
}

function consoleSection(lines: readonly ConsoleLine[], isTraced: boolean): Markup {
  const relevant = lines.filter((line) => !isWorkbenchNoise(line));
  return markup`<h4>Console${isTraced && markup` <small>up to the moment that is shown</small>`}</h4>
${relevant.length > 0 ? consoleTable(relevant) : markup`<p><small>No errors, and nothing from extensions or webviews.</small></p>`}
${lines.length > relevant.length && markup`<details><summary>With all the window's messages (${lines.length})</summary>${consoleTable(lines)}</details>`}`;
}

function snapshotSection({ name, html, styles, width, height }: StoredSnapshot): Markup {
  return markup`<details data-html="${html}" data-styles="${styles.join(' ')}"><summary>DOM snapshot: ${name}</summary>
<div class="scroll"><iframe sandbox="" title="${name}" width="${width}" height="${height}"></iframe></div></details>`;
}

function comparisonSection({ expected, actual, difference }: Comparison): Markup {
  const image = (name: string, asset: string): Markup => markup`<img alt="${name}" data-image="${asset}">`;
  const pictures = Object.entries({ Expected: expected, Actual: actual, Difference: difference });
  const slider =
    expected &&
    markup`<div><h4>Slider <small>expected on the left</small></h4><div class="slider">${image('Actual', actual)}<div>${image('Expected', expected)}</div>
<input type="range" aria-label="How much of the expected picture shows"></div></div>`;
  return markup`<div class="comparison">${pictures.map(([name, asset]) => asset && markup`<div><h4>${name}</h4>${image(name, asset)}</div>`)}${slider}</div>`;
}

function evidenceOf(failure: Failure): Markup {
  const { comparison, screenshot, steps, console, outline, snapshots, gaps } = failure;
  const isTraced = steps.some(({ picture, actions }) => picture ?? actions);
  return markup`${comparison && comparisonSection(comparison)}
${sceneSection(failure)}
${(screenshot || console.length > 0) && consoleSection(console, isTraced)}
${outline && markup`<details><summary>What was on screen, and how to reach it</summary><pre class="scroll">${outline}</pre></details>`}
${snapshots.map(snapshotSection)}${gaps.map((gap) => markup`<p><small>${gap}</small></p>`)}`;
}

/**
 * Renders one failed attempt. The error is plain HTML, since some CI servers forbid scripts. The evidence is packed,
 * and the page's script unpacks it.
 */
export function failureSection(failure: Failure): Markup {
  const { diff, source, stack } = failure;
  const stackBlock = markup`<pre class="stack">${stack}</pre>`;
  return markup`<section class="failure"><div class="cause">
<div><pre class="message">${messageBesideDiff(failure)}</pre>${diff && diffBlock(diff)}
${source ? markup`<details><summary>Stack</summary>${stackBlock}</details>` : stackBlock}</div>
${source && sourceBlock(source)}</div>
<script type="text/html">${evidenceOf(failure)}</script></section>`;
}
