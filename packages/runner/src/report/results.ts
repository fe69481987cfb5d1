// The stored form of a run's results: `results.json`. An "asset" is the name of a file in the folder `evidence` beside
// it.
import type { TimelineStep } from '@extest-ui/page-objects/engine';
import type { ConsoleLine, ListedLeniency } from '@extest-ui/session';
import type { StoredCoverage } from '../coverage/thresholds';
import type { Shard } from '../test-files';
import type { Comparison } from './plain-error';

export interface StoredSnapshot {
  name: string;
  html: string;
  styles: string[];
  width: number;
  height: number;
}

/** The lines around the one that has failed. */
export interface SourceExcerpt {
  /** Relative to the project's folder, with forward slashes. */
  file: string;
  line: number;
  column: number;
  /** The number of the first of `lines`. */
  firstLine: number;
  lines: string[];
}

export interface Failure {
  message: string;
  stack: string;
  /** As Mocha prints it: `+` is the expected value, and `-` the actual one. */
  diff?: string;
  source?: SourceExcerpt;
  comparison?: Comparison;
  /** An asset, as are the HTML and the styles of each snapshot, and the picture of each step. */
  screenshot?: string;
  /** What `VSBrowser.snapshot` gives. */
  outline?: string;
  snapshots: StoredSnapshot[];
  steps: TimelineStep[];
  console: ConsoleLine[];
  gaps: string[];
}

export interface TestResult {
  /** The titles of the enclosing suites, and then the test's own. */
  titles: string[];
  /** Relative to the project's folder, with forward slashes. */
  file: string;
  /** `file:line` in the source. For a hook, where its suite is declared. */
  declaredAt?: string;
  /** The label of its configuration, if a `.vscode-test` file has several. */
  configuration?: string;
  state: 'passed' | 'failed' | 'skipped';
  duration: number;
  /** One for each try that failed, so a test that passed on a retry has some too. */
  failures: Failure[];
}

export interface Results {
  version: 1;
  /** `VS Code 1.137.0, web host` */
  editor: string;
  startedAt: string;
  duration: number;
  shard?: Shard;
  /** With `--repeat_each`, the number of rounds. Each round adds its own results to `tests`. */
  repeatEach?: number;
  /** Why the run did not get to its end. */
  unfinished?: string;
  /** Warnings and other messages that were printed at the end of the run. */
  notes?: string[];
  /** What has passed, and would be an error in strict mode. */
  leniencies?: ListedLeniency[];
  coverage?: StoredCoverage;
  /** Includes a hook only if it has failed. */
  tests: TestResult[];
}

/** Adds missed coverage thresholds as one failed test, since the page and JUnit can show only tests. */
export function withCoverageAsTest(results: Results): Results {
  const message = results.coverage?.shortfalls.join('\n');
  if (!message) return results;
  const failures = [{ message, stack: '', snapshots: [], steps: [], console: [], gaps: [] }];
  const test: TestResult = {
    titles: ['Coverage meets its thresholds'],
    file: 'coverage',
    state: 'failed',
    duration: 0,
    failures,
  };
  return { ...results, tests: [...results.tests, test] };
}

export type Outcome = TestResult['state'] | 'flaky';

/** A test that has passed only on a retry is flaky. */
export function outcomeOf({ state, failures }: TestResult): Outcome {
  return state === 'passed' && failures.length > 0 ? 'flaky' : state;
}

/** A test's full title, for a person to read. */
export function nameOf({ titles, configuration }: Pick<TestResult, 'titles' | 'configuration'>): string {
  return `${configuration === undefined ? '' : `[${configuration}] `}${titles.join(' › ')}`;
}

/** Counts the tests by outcome. A flaky test also counts as passed. */
export function countsOf({ tests }: Pick<Results, 'tests'>): Record<Outcome, number> {
  const counts = { passed: 0, failed: 0, skipped: 0, flaky: 0 };
  for (const test of tests) {
    counts[test.state]++;
    if (outcomeOf(test) === 'flaky') counts.flaky++;
  }
  return counts;
}

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(item);
  }
  return groups;
}

export function byFile(tests: readonly TestResult[]): [file: string, tests: TestResult[]][] {
  return [...groupedBy(tests, ({ file }) => file)];
}

/** The results of one test, one for each round. */
export type RoundResults = [TestResult, ...TestResult[]];

export function byTest({ tests, repeatEach }: Pick<Results, 'tests' | 'repeatEach'>): RoundResults[] {
  if (!repeatEach) return tests.map((test) => [test]);
  const keyOf = ({ file, titles, declaredAt, configuration }: TestResult): string =>
    JSON.stringify([file, titles, declaredAt, configuration]);
  return [...groupedBy(tests, keyOf).values()] as RoundResults[];
}

export function assetsOf({ tests }: Pick<Results, 'tests'>): Set<string> {
  const names = tests
    .flatMap(({ failures }) => failures)
    .flatMap(({ screenshot, comparison, snapshots, steps }) => [
      screenshot,
      ...[comparison?.expected, comparison?.actual, comparison?.difference],
      ...snapshots.flatMap(({ html, styles }) => [html, ...styles]),
      ...steps.flatMap((step) => [step, ...(step.actions ?? [])].map(({ picture }) => picture)),
    ]);
  return new Set(names.filter((name) => name !== undefined));
}
