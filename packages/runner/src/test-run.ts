import type { VSCodeInstallation, Storage } from '@extest-ui/session';
import { messageOf, runEnding, say, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import type { Evidence } from './evidence';
import { Recorder } from './report/recorder';
import { countsOf } from './report/results';
import type { TestPlan } from './test-plan';

export const silentReporter = class {} as unknown as Mocha.ReporterConstructor;

export function noTestError(): SetupError {
  return new SetupError('The test files hold no test, or none that the filter lets through.');
}

/** It stays until the next run: its listeners deal with what its tests have left pending. */
let lastRunner: Mocha.Runner | undefined;

/** For a process that lives on, and deals with such things itself. Mocha would end it at a late exception. */
export function releaseLastRunner(): void {
  lastRunner?.dispose();
}

/** Runs a Mocha instance to its end. `listen` gets its runner before the first event. */
export async function runToEnd(mocha: Mocha, listen: (runner: Mocha.Runner) => void): Promise<void> {
  let runner!: Mocha.Runner;
  const finished = new Promise((resolve) => (runner = mocha.run(resolve)));
  // After Ctrl-C, tests fail only because their editor is being closed, which no reporter should tell of.
  const fallSilent = (): void => void runner.removeAllListeners().abort();
  runEnding.addEventListener('abort', fallSilent);
  listen(runner);
  await finished;
  runEnding.removeEventListener('abort', fallSilent);
}

/** The same for one whose tests run in this process, and which therefore takes over its uncaught exceptions. */
export function runMocha(mocha: Mocha, listen: (runner: Mocha.Runner) => void): Promise<void> {
  return runToEnd(mocha, (runner) => {
    lastRunner?.dispose();
    listen((lastRunner = runner));
  });
}

export interface ReportedRun {
  plan: TestPlan;
  /** What the tests run in. */
  title: string;
  storage: Storage;
  evidence: WeakMap<Mocha.Runnable, Evidence>;
}

export function titleOf({ name, version, host }: VSCodeInstallation): string {
  return `${name} ${version}, ${host} host`;
}

/**
 * Keeps a report of whatever `work` runs after it has called `begin`, however that ends. Until then, the report of
 * the run before stays. Resolves to the exit code: 0 or 1.
 */
export async function withLateReport(work: (begin: (run: ReportedRun) => Recorder) => Promise<void>): Promise<number> {
  let recorder: Recorder | undefined;
  const onInterrupt = (): void => {
    process.off('exit', onExit);
    recorder?.finish('The run was interrupted.');
  };
  const onExit = (): void => {
    const cause = 'The process ended in the middle of the run. Has a test called process.exit()?';
    say(`Error: ${cause}`);
    recorder?.finish(cause);
    process.exitCode = 2;
  };
  runEnding.addEventListener('abort', onInterrupt);
  process.on('exit', onExit);
  try {
    await work((run) => (recorder = new Recorder(run)));
    const { passed, failed, skipped } = countsOf(recorder?.results ?? { tests: [] });
    if (passed + failed === 0) throw skipped > 0 ? new SetupError('No test has run: all were skipped.') : noTestError();
    recorder?.finish();
    return failed > 0 ? 1 : 0;
  } catch (error) {
    recorder?.finish(messageOf(error));
    throw error;
  } finally {
    runEnding.removeEventListener('abort', onInterrupt);
    process.off('exit', onExit);
  }
}

/** The same, with a report that begins at once. */
export function withReport(run: ReportedRun, work: (recorder: Recorder) => Promise<void>): Promise<number> {
  return withLateReport((begin) => work(begin(run)));
}
