import type { Contents, Loader, Notify } from '../protocol';
import { describeThrown, StepFailure, type Steps } from './step';

type Run = (root: string, done: (error: unknown, failures?: number) => void) => PromiseLike<unknown> | undefined;

/** VS Code takes a promise, and from older modules a callback. */
function outcomeOf(run: Run, file: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const done = (error: unknown, failures: number = 0): void =>
      error || failures > 0
        ? reject((error as Error | undefined) ?? new Error(`${failures} tests failed.`))
        : resolve(undefined);
    run(file, done)?.then(resolve, reject);
  });
}

/** A module for VS Code's `--extensionTestsPath`. It does its own reporting, so to ours it is one test. */
export async function runModule({ files }: Contents, steps: Steps, notify: Notify): Promise<void> {
  const [file, load] = files[0] as Loader;
  const { run } = await steps.run(`Loading ${file}`, load);
  if (typeof run !== 'function') {
    const error = describeThrown('For files that declare Mocha tests, leave out --extension_tests_path.');
    throw new StepFailure({ problem: `${file} exports no function run().`, error });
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
