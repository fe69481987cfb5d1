import type Mocha from 'mocha';
import { forwardEvents } from '../../relay/events';
import { applyDecisions, type Decision, declarationsIn, recordDeclarations } from '../../selection/declarations';
import { asFailure } from '../../unawaited';
import { type BundleContents, decisionsKey, type Job, type Notify, scriptNames } from '../protocol';
import { beforeNextRun } from './earlier-runs';
import type { Rejections } from './rejections';
import type { ActivityRunner } from './activity-runner';

type Fixture = (this: object) => unknown;

interface Plugin {
  mochaHooks?: Mocha.RootHookObject | (() => Promise<Mocha.RootHookObject>);
  mochaGlobalSetup?: Fixture | Fixture[];
  mochaGlobalTeardown?: Fixture | Fixture[];
}

interface Harness {
  activities: ActivityRunner;
  notify: Notify;
  rejections: Rejections;
  strict: boolean;
}

/** Captured at load, since a test may install fake timers. */
const { setTimeout } = globalThis;

const tddNames = {
  describe: 'suite',
  it: 'test',
  before: 'suiteSetup',
  after: 'suiteTeardown',
  beforeEach: 'setup',
  afterEach: 'teardown',
};

/** Defines both the BDD and the TDD globals. VS Code's templates use `suite` and `test` without configuring `ui`. */
function aliasOtherInterface(isBdd: boolean): void {
  for (const [bdd, tdd] of Object.entries(tddNames))
    Reflect.set(globalThis, isBdd ? tdd : bdd, Reflect.get(globalThis, isBdd ? bdd : tdd));
}

function loadBrowserBuild(script: string): typeof Mocha {
  // Shadow `module`, `exports` and `define`, or Mocha would register with a module loader and set no global.
  (0, eval)(`(function (module, exports, define) {${script}\n})()\n//# sourceURL=${scriptNames.mocha}`);
  return Reflect.get(globalThis, 'Mocha') as typeof Mocha;
}

/** For strict mode: the test's own error, or else the first of its promises that was rejected and never awaited. */
async function outcomeOf(test: Mocha.Runnable, error: unknown, rejections: Rejections): Promise<unknown> {
  const [first] = await rejections.collect(test);
  return error ?? (first && asFailure(first));
}

/**
 * Reports each test's and hook's timeout to the run, whose watchdog enforces it from outside. Mocha's own timeout is a
 * timer, which an endless loop keeps from firing.
 */
function supervise(runner: Mocha.Runner, { notify, rejections, strict }: Harness): void {
  const watched = new WeakSet<Mocha.Runnable>();
  const watch = (runnable: Mocha.Runnable): void => {
    if (watched.has(runnable)) return;
    watched.add(runnable);
    const run = runnable.run.bind(runnable);
    const timeout = runnable.timeout.bind(runnable);
    const announce = (): void => notify({ limit: timeout(), activity: `"${runnable.fullTitle()}"` });
    Object.assign(runnable, {
      run(done: Mocha.Done): void {
        announce();
        rejections.running = runnable;
        run((error?: unknown) => {
          if (!strict || !('type' in runnable && runnable.type === 'test') || runnable.isPending()) return done(error);
          // Call `done` outside the promise chain, which would swallow what Mocha throws.
          void outcomeOf(runnable, error, rejections).then((outcome) => setTimeout(done, 0, outcome));
        });
      },
      timeout(...limit: [number] | []): unknown {
        if (limit.length === 0) return timeout();
        timeout(...limit);
        announce();
        return runnable;
      },
    });
  };
  runner.on('test', watch).on('hook', watch);
}

export async function runMochaFiles(
  contents: BundleContents,
  { options, browserBuild = '' }: NonNullable<Job['mocha']>,
  harness: Harness,
): Promise<void> {
  const { activities, notify } = harness;
  const Framework = contents.Mocha ?? loadBrowserBuild(browserBuild);
  recordDeclarations(Framework);
  class Forwarder {
    constructor(runner: Mocha.Runner) {
      supervise(runner, harness);
      forwardEvents(runner, Framework, (event) => notify({ event }));
    }
  }
  const mocha = new Framework({ ...options, reporter: Forwarder as unknown as Mocha.ReporterConstructor });
  if (options.ui === 'bdd' || options.ui === 'tdd')
    mocha.suite.on('pre-require', () => aliasOtherInterface(options.ui === 'bdd'));

  const plugins: Plugin[] = [];
  for (const [file, load] of contents.plugins) {
    await activities.run(`Loading ${file}`, async () => {
      const plugin: Plugin = await load();
      plugins.push(plugin);
      mocha.rootHooks(typeof plugin.mochaHooks === 'function' ? await plugin.mochaHooks() : (plugin.mochaHooks ?? {}));
    });
  }
  for (const [file, load] of contents.files) {
    mocha.suite.emit('pre-require', globalThis, file, mocha);
    mocha.suite.emit('require', await activities.run(`Loading ${file}`, load), file, mocha);
    mocha.suite.emit('post-require', globalThis, file, mocha);
  }
  const decided = new Promise<Decision[]>((resolve) => Reflect.set(globalThis, Symbol.for(decisionsKey), resolve));
  notify({ declared: declarationsIn(mocha.suite) });
  applyDecisions(mocha.suite, await decided);

  const context = {};
  const runFixtures = async (name: 'mochaGlobalSetup' | 'mochaGlobalTeardown'): Promise<void> => {
    for (const fixture of options.dryRun ? [] : plugins.flatMap((plugin) => plugin[name] ?? []))
      await activities.run(name, () => fixture.call(context));
  };
  await runFixtures('mochaGlobalSetup');
  await new Promise((resolve) => {
    const runner = mocha.run(resolve);
    beforeNextRun(() => runner.dispose());
  });
  await runFixtures('mochaGlobalTeardown');
}
