import type { Session } from '@extest-ui/session';
import { messageOf, runEnding, say, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { FailureScreenshots } from './failure-screenshots';
import { findMocha } from './mocha-install';
import { loadMochaOptions } from './mocha-options';
import { findTestFiles } from './test-files';

export interface TestOptions {
  project: string;
  patterns: readonly string[];
  mochaConfig: string | undefined;
  /** Goes on top of the config. */
  mochaOverrides: Mocha.MochaOptions;
}

/** The frames of a loading error that lie in the user's code. */
function usersPartOf(error: unknown): string[] {
  const stack = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return stack
    .split('\n')
    .filter((line) => !/^\s+at .*(node:internal|node_modules|test-run\.js|<anonymous>\)$)/.test(line));
}

/** Mocha, configured and with its files chosen. All that can go wrong without an editor goes wrong in `prepare`. */
export class TestRun {
  private constructor(private readonly mocha: Mocha) {}

  static async prepare({ project, patterns, mochaConfig, mochaOverrides }: TestOptions): Promise<TestRun> {
    const install = findMocha(project);
    const options = loadMochaOptions(install, mochaConfig);
    const files = findTestFiles(patterns, options);
    process.setSourceMapsEnabled(true);
    try {
      const plugins = await install.handleRequires(options.require);
      const mocha = new install.Mocha({ ...(options as Mocha.MochaOptions), ...plugins, ...mochaOverrides });
      mocha.files = files;
      return new TestRun(mocha);
    } catch (error) {
      throw new SetupError('Mocha cannot be set up as configured.', [
        messageOf(error).split('\nRequire stack')[0] ?? '',
      ]);
    }
  }

  /** Resolves to the exit code: 0 if every test passed, 1 if any failed. */
  async run(session: Session): Promise<number> {
    // Only now, because suites read `VSBrowser.instance` while they are being declared.
    await this.mocha.loadFilesAsync().catch((error: unknown) => {
      throw new SetupError('A test file cannot be loaded.', usersPartOf(error));
    });

    const screenshots = new FailureScreenshots(session);
    let runner!: Mocha.Runner;
    const finished = new Promise<number>((resolve) => (runner = this.mocha.run(resolve)));
    runner.on('test', (test) => screenshots.watch(test)).on('hook', (hook) => screenshots.watch(hook));
    // After Ctrl-C, tests fail only because their editor is being closed, which no reporter should tell of.
    runEnding.addEventListener('abort', () => runner.removeAllListeners().abort());
    let loss: SetupError | undefined;
    void session.lost.then((cause) => {
      loss = cause;
      runner.abort();
    });

    const failures = await finished;
    this.mocha.unloadFiles(); // So that a script can run the same files again.
    screenshots.lines.forEach(say);
    if (loss) throw loss;
    if (runner.total === 0) throw new SetupError('The test files hold no test, or none that the filter lets through.');
    return failures > 0 ? 1 : 0;
  }
}
