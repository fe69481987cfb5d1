import path from 'node:path';
import { describeLeniencies, partsOfPlace } from '@extest-ui/session';
import { messageBesideDiff } from './errors';
import { type Markup, markup } from './markup';
import { byFile, countsOf, type Failure, type Results, type TestResult } from './results';

function seconds(duration: number): string {
  return (duration / 1000).toFixed(3);
}

function element(name: string, { message, diff, stack }: Failure): Markup {
  return markup`<${name} message="${message.split('\n')[0]}">${[messageBesideDiff({ message, diff }), diff, stack].filter(Boolean).join('\n\n')}</${name}>`;
}

function testCase({ titles, file, configuration, state, duration, failures }: TestResult, assets: string): Markup {
  const last = state === 'failed' ? failures.at(-1) : undefined;
  const earlier = failures.filter((failure) => failure !== last);
  const picture = last?.comparison?.difference ?? last?.comparison?.actual ?? last?.screenshot;
  const body = [
    state === 'skipped' && markup`<skipped/>`,
    last && element('failure', last),
    // These are Maven's element names for retried attempts, which most CI systems know.
    earlier.map((failure) => element(last ? 'rerunFailure' : 'flakyFailure', failure)),
    picture && markup`<system-out>[[ATTACHMENT|${path.join(assets, picture)}]]</system-out>`,
  ];
  const suite = `${configuration === undefined ? '' : `[${configuration}] `}${titles.slice(0, -1).join(' ') || file}`;
  return markup`    <testcase name="${titles.at(-1)}" classname="${suite}" file="${file}" time="${seconds(duration)}">${body}</testcase>\n`;
}

/** @param assets the folder of the screenshots */
export function renderJUnit(
  { tests, duration, startedAt, unfinished, leniencies = [] }: Results,
  assets: string,
): string {
  const totals = (some: TestResult[], errors: number): Markup => {
    const { failed, skipped } = countsOf({ tests: some });
    return markup`tests="${some.length + errors}" failures="${failed}" errors="${errors}" skipped="${skipped}"`;
  };
  const suites = byFile(tests).map(([file, some]) => {
    const time = seconds(some.reduce((sum, test) => sum + test.duration, 0));
    const titles = new Set(some.map((test) => test.titles.join(' ')));
    const own = leniencies.filter(({ place, test = '' }) => partsOfPlace(place).file === file || titles.has(test));
    const output = own.length > 0 && markup`    <system-out>${describeLeniencies(own)}</system-out>\n`;
    return markup`  <testsuite name="${file}" ${totals(some, 0)} time="${time}" timestamp="${startedAt.slice(0, 19)}">
${some.map((test) => testCase(test, assets))}${output}  </testsuite>\n`;
  });
  // An unfinished run gets an error of its own, or a run that stopped after a few passes would look green.
  const unfinishedSuite =
    unfinished &&
    markup`  <testsuite name="extest" ${totals([], 1)}>
    <testcase name="The run gets to its end" classname="extest"><error message="${unfinished.split('\n')[0]}">${unfinished}</error></testcase>
  </testsuite>\n`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="UI tests" ${totals(tests, unfinished ? 1 : 0)} time="${seconds(duration)}">
${suites}${unfinishedSuite}</testsuites>\n`.text;
}
