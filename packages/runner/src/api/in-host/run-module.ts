import type { BundleContents, Loader, Notify } from '../protocol';
import { describeThrown, HarnessError, type ActivityRunner } from './activity-runner';

type Run = (root: string, done: (error: unknown, failures?: number) => void) => PromiseLike<unknown> | undefined;

/** Calls a module's `run()`. As in VS Code, it may return a promise or, in older modules, call a callback. */
function outcomeOf(run: Run, file: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const done = (error: unknown, failures: number = 0): void =>
      error || failures > 0
        ? reject((error as Error | undefined) ?? new Error(`${failures} tests failed.`))
        : resolve(undefined);
    run(file, done)?.then(resolve, reject);
  });
}

/** Runs a module written for `--extensionTestsPath`. It does its own reporting, so our report shows it as one test. */
export async function runModule({ files }: BundleContents, activities: ActivityRunner, notify: Notify): Promise<void> {
  const [file, load] = files[0] as Loader;
  const { run } = await activities.run(`Loading ${file}`, load);
  if (typeof run !== 'function') {
    const error = describeThrown('For files that declare Mocha tests, leave out --extension_tests_path.');
    throw new HarnessError({ problem: `${file} exports no function run().`, error });
  }
  const subject = {
    id: 0,
    kind: 'test',
    title: 'run()',
    facts: { file },
    slow: Number.MAX_SAFE_INTEGER,
    currentRetry: 0,
  } as const;
  const began = Date.now();
  notify({ event: { name: 'test', subject } });
  const error = await outcomeOf(run as Run, file).then(() => undefined, describeThrown);
  const ended = { ...subject, facts: { file, state: error ? 'failed' : 'passed', duration: Date.now() - began } };
  notify({ event: { name: error ? 'fail' : 'pass', subject: ended, error } });
  notify({ event: { name: 'test end', subject: ended } });
}
