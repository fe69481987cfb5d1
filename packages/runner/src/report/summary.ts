// What is printed at the end of a run, after Mocha's own summary.
import { byTest, countsOf, nameOf, outcomeOf, type Results, type TestResult } from './results';

function lineOf(test: TestResult): string {
  return `${test.declaredAt ?? test.file} ${nameOf(test)}`;
}

/** Lists the tests that passed only on a retry, which Mocha's reporters show as plain passes. */
function describeFlaky({ tests }: Results): string[] {
  const flaky = tests.filter((test) => outcomeOf(test) === 'flaky');
  if (flaky.length === 0) return [];
  const lines = flaky.map((test) => {
    const firstFailure = test.failures[0]?.message.split('\n')[0];
    return `  ${lineOf(test)}: passed at try ${test.failures.length + 1}, after ${firstFailure}`;
  });
  const heading = flaky.length === 1 ? '1 flaky test has' : `${flaky.length} flaky tests have`;
  return [`${heading} passed only on a retry:`, ...lines];
}

function describeRounds(results: Results): string[] {
  const { repeatEach } = results;
  if (!repeatEach) return [];
  const tallies = byTest(results)
    .map((rounds) => ({ test: rounds[0], ...countsOf({ tests: rounds }) }))
    .filter(({ passed, failed }) => passed + failed > 0);
  const unstable = tallies
    .filter(({ passed, failed, flaky }) => failed + flaky > 0 || passed < repeatEach)
    .sort((first, second) => second.failed - first.failed);
  const lines = unstable.map(({ test, passed, failed, flaky }) => {
    const facts = [
      `failed ${failed} of ${Math.max(repeatEach, passed + failed)} times`,
      flaky > 0 && `needed a retry in ${flaky}`,
      passed > 0 && passed + failed < repeatEach && `did not run in ${repeatEach - passed - failed}`,
    ];
    return `  ${lineOf(test)}: ${facts.filter(Boolean).join(', ')}`;
  });
  const stable = tallies.length - unstable.length;
  return [`In ${repeatEach} rounds, ${stable} of ${tallies.length} tests passed every time.`, ...lines];
}

export function describeUnstable(results: Results): string[] {
  return results.repeatEach ? describeRounds(results) : describeFlaky(results);
}

/** `3 passed (1 of them flaky), 1 failed, 0 skipped` */
export function describeCounts(results: Results): string {
  const { passed, failed, skipped, flaky } = countsOf(results);
  return `${passed} passed${flaky > 0 ? ` (${flaky} of them flaky)` : ''}, ${failed} failed, ${skipped} skipped`;
}
