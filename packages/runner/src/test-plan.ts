import { url as inspectorUrl } from 'node:inspector';
import path from 'node:path';
import { usersPlacesIn } from '@extest-ui/page-objects/engine';
import { messageOf, SetupError } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { trackFileChanges } from './file-changes';
import { installLoaders } from './loaders';
import { findMocha, type LoadedOptions, type MochaInstall } from './mocha-install';
import { loadMochaOptions } from './mocha-options';
import { loadAnew } from './module-loading';
import type { TestOptions } from './options';
import { applyDecisions, declarationsIn, recordDeclarations } from './selection/declarations';
import { nothingLeftError, Selection } from './selection/selection';
import { assignedToShard, filesOfShard, findPreludes, findTestFiles } from './test-files';

type Fixture = (this: object) => unknown;

interface Plugins {
  rootHooks?: Mocha.RootHookObject;
  globalSetup?: Fixture[];
  globalTeardown?: Fixture[];
}

/** The frames of an error that lie in the user's code. */
function usersPartOf(error: unknown): string[] {
  const stack = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return stack
    .split('\n')
    .filter(
      (line) =>
        !/^\s+at /.test(line) || !(/node:internal|node_modules|<anonymous>\)$/.test(line) || line.includes(__dirname)),
    );
}

/** The positions of a stack that are in the user's own files. Node.js has applied the source maps already. */
function placesIn(stack: string): ReturnType<typeof usersPlacesIn> {
  return usersPlacesIn(stack).filter(
    ({ file }) => path.isAbsolute(file) && !file.split(path.sep).includes('node_modules'),
  );
}

function misconfigured(error: unknown): SetupError {
  return new SetupError('Mocha cannot be set up as configured.', messageOf(error).split('\nRequire stack', 1));
}

/** Mocha, configured and with its files chosen. All that can go wrong without an editor goes wrong in `prepare`. */
export class TestPlan {
  readonly install: MochaInstall;
  readonly config: LoadedOptions;
  /** The config's `file` entries, which are loaded before the tests. */
  readonly preludes: readonly string[];
  readonly files: readonly string[];
  #plugins: Plugins = {};

  private constructor(
    readonly options: TestOptions,
    files?: readonly string[],
  ) {
    this.install = findMocha(options.project);
    this.config = loadMochaOptions(this.install, options);
    this.preludes = files ? [] : findPreludes(this.config);
    this.files = files ?? this.findFiles();
  }

  /** The files that a run would have. No test and no reporter is loaded. */
  static filesOf(options: TestOptions): readonly string[] {
    return new TestPlan(options).files;
  }

  /** A plan for tests that run elsewhere. The only code of the user's that this process loads is a reporter. */
  static forReporting(options: TestOptions, files?: readonly string[]): TestPlan {
    const plan = new TestPlan(options, files);
    try {
      plan.newMocha();
    } catch (error) {
      throw misconfigured(error);
    }
    return plan;
  }

  /** @param all the options of each configuration. A configuration with no file left to run gets no plan. */
  static forApiTests(all: readonly TestOptions[]): TestPlan[] {
    const plans = all.map((options) =>
      TestPlan.forReporting(options, options.testsModule ? [options.testsModule] : undefined),
    );
    const [first] = plans as [TestPlan];
    if (first.options.configuration)
      first.newSelection().check(all.flatMap(({ configuration }) => configuration?.findFiles() ?? []));
    const left = plans.filter(({ files }) => files.length > 0);
    if (left.length === 0) throw nothingLeftError(first.options);
    return left;
  }

  static async prepare(options: TestOptions): Promise<TestPlan> {
    const plan = new TestPlan(options);
    const { install, config, preludes, files } = plan;
    // Disable timeouts under a debugger, as Mocha's own command does, since a breakpoint would run them out.
    if (inspectorUrl()) config.timeout = 0;
    trackFileChanges();
    try {
      await installLoaders(config, [...preludes, ...files]);
      plan.#plugins = await install.handleRequires(config.require);
      plan.newMocha();
    } catch (error) {
      throw misconfigured(error);
    }
    return plan;
  }

  /** The files that the patterns match now. */
  findFiles(): string[] {
    const { patterns, shard, configuration } = this.options;
    const all = (configuration?.findFiles() ?? findTestFiles(patterns, this.config)).filter(
      (file) => !this.preludes.includes(file),
    );
    const selection = this.newSelection();
    const files = selection.narrow(all);
    // One configuration may have nothing to run. `forApiTests` looks at them all together.
    if (configuration) return shard ? assignedToShard(shard, files) : files;
    selection.check(all);
    if (files.length === 0) throw nothingLeftError(this.options);
    return shard ? filesOfShard(files, shard) : files;
  }

  /** A `Selection` caches what it reads from files, so each load needs a new one. */
  newSelection(): Selection {
    const { plainPatterns, lines } = this.options;
    // A file that is given both as `file:line` and by a plain pattern runs whole.
    const whole = lines.length > 0 && plainPatterns.length > 0 ? findTestFiles(plainPatterns, this.config) : [];
    return new Selection({ ...this.options, lines: lines.filter(({ file }) => !whole.includes(file)) });
  }

  newMocha(overrides: Mocha.MochaOptions = {}): Mocha {
    const mocha = new this.install.Mocha({ ...(this.config as Mocha.MochaOptions), ...overrides });
    // These add to any `rootHooks` that a JavaScript config has given.
    if (this.#plugins.rootHooks) mocha.rootHooks(this.#plugins.rootHooks);
    // Mocha would otherwise load its files once more as it starts.
    return (mocha as Mocha & { lazyLoadFiles(lazy: boolean): Mocha }).lazyLoadFiles(true);
  }

  /** Loads the files. Call it once the editor is up: suites read `VSBrowser.instance` while they are being declared. */
  async load(mocha: Mocha, files: readonly string[]): Promise<void> {
    recordDeclarations(this.install.Mocha);
    mocha.files = [...this.preludes, ...files];
    for (const file of mocha.files) {
      try {
        mocha.suite.emit('pre-require', globalThis, file, mocha);
        mocha.suite.emit('require', await loadAnew(file), file, mocha);
        mocha.suite.emit('post-require', globalThis, file, mocha);
      } catch (error) {
        throw new SetupError(`The test file ${file} cannot be loaded.`, usersPartOf(error), { cause: error });
      }
    }
    const candidates = declarationsIn(mocha.suite).map(({ stack, ...rest }) => ({ ...rest, places: placesIn(stack) }));
    applyDecisions(mocha.suite, this.newSelection().decide(candidates));
  }

  /** Runs the global fixtures around `work`. Mocha is not left to, as its versions treat a failing one differently. */
  async withGlobalFixtures<T>(work: () => Promise<T>): Promise<T> {
    const context = {};
    const run = async (name: string, fixtures: readonly Fixture[] = []): Promise<void> => {
      try {
        for (const fixture of fixtures) await fixture.call(context);
      } catch (error) {
        throw new SetupError(`${name} has failed.`, usersPartOf(error));
      }
    };
    await run('mochaGlobalSetup', this.#plugins.globalSetup);
    try {
      return await work();
    } finally {
      await run('mochaGlobalTeardown', this.#plugins.globalTeardown);
    }
  }
}
