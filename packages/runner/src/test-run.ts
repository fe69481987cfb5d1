import type { VSCodeInstallation, Storage } from '@extest-ui/session';
import { messageOf, runEnding, say, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import type { Evidence } from './evidence';
import { ReportBuilder } from './report/report-builder';
import { countsOf } from './report/results';
import type { TestPlan } from './test-plan';

export const silentReporter = class {} as unknown as Mocha.ReporterConstructor;

export function noTestError(): SetupError {
  return new SetupError('The test files hold no test, or none that the filter lets through.');
}

/** Kept until the next run, since its listeners handle errors from what its tests have left pending. */
let lastRunner: Mocha.Runner | undefined;

/**
 * Removes the last runner's listeners, which would end the process at a late exception. It is for a long-lived process
 * that handles such exceptions itself.
 */
export function releaseLastRunner(): void {
  lastRunner?.dispose();
}

/** Runs a Mocha instance to its end. `listen` gets its runner before the first event. */
export async function runToEnd(mocha: Mocha, listen: (runner: Mocha.Runner) => void): Promise<void> {
  let runner!: Mocha.Runner;
  const finished = new Promise((resolve) => (runner = mocha.run(resolve)));
  // After Ctrl-C, tests fail only because their editor is being closed, so silence the reporters.
  const silenceReporters = (): void => void runner.removeAllListeners().abort();
  runEnding.addEventListener('abort', silenceReporters);
  listen(runner);
  await finished;
  runEnding.removeEventListener('abort', silenceReporters);
}

/**
 * Runs a Mocha instance whose tests are in this process. Its runner takes over the handling of uncaught exceptions from
 * the previous one. `listen` gets the runner before the first event.
 */
export function runMocha(mocha: Mocha, listen: (runner: Mocha.Runner) => void): Promise<void> {
  return runToEnd(mocha, (runner) => {
    lastRunner?.dispose();
    listen((lastRunner = runner));
  });
}

export interface ReportedRun {
  plan: TestPlan;
  /** Describes the editor that the tests run in. */
  title: string;
  storage: Storage;
  evidence: WeakMap<Mocha.Runnable, Evidence>;
}

export function titleOf({ name, version, host }: VSCodeInstallation): string {
  return `${name} ${version}, ${host} host`;
}

/**
 * Writes a report of what `work` runs after it has called `begin`, however `work` ends. Until `begin`, the previous
 * run's report stays in place. Resolves to the exit code: 0 or 1.
 */
export async function withDeferredReport(
  work: (begin: (run: ReportedRun) => ReportBuilder) => Promise<void>,
): Promise<number> {
  let reportBuilder: ReportBuilder | undefined;
  const onInterrupt = (): void => {
    process.off('exit', onExit);
    reportBuilder?.finish('The run was interrupted.');
  };
  const onExit = (): void => {
    const cause = 'The process ended in the middle of the run. Has a test called process.exit()?';
    say(`Error: ${cause}`);
    reportBuilder?.finish(cause);
    process.exitCode = 2;
  };
  runEnding.addEventListener('abort', onInterrupt);
  process.on('exit', onExit);
  try {
    await work((run) => (reportBuilder = new ReportBuilder(run)));
    const { passed, failed, skipped } = countsOf(reportBuilder?.results ?? { tests: [] });
    if (passed + failed === 0) throw skipped > 0 ? new SetupError('No test has run: all were skipped.') : noTestError();
    reportBuilder?.finish();
    return failed > 0 ? 1 : 0;
  } catch (error) {
    reportBuilder?.finish(messageOf(error));
    throw error;
  } finally {
    runEnding.removeEventListener('abort', onInterrupt);
    process.off('exit', onExit);
  }
}

/** Writes a report of what `work` runs, however `work` ends. Resolves to the exit code: 0 or 1. */
export function withReport(run: ReportedRun, work: (reportBuilder: ReportBuilder) => Promise<void>): Promise<number> {
  return withDeferredReport((begin) => work(begin(run)));
}
