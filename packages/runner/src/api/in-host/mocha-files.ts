import type Mocha from 'mocha';
import { forwardEvents } from '../../relay/events';
import { type Contents, type Job, type Notify, scriptNames } from '../protocol';
import type { Steps } from './step';

type Fixture = (this: object) => unknown;

interface Plugin {
  mochaHooks?: Mocha.RootHookObject | (() => Promise<Mocha.RootHookObject>);
  mochaGlobalSetup?: Fixture | Fixture[];
  mochaGlobalTeardown?: Fixture | Fixture[];
}

const tddNames = {
  describe: 'suite',
  it: 'test',
  before: 'suiteSetup',
  after: 'suiteTeardown',
  beforeEach: 'setup',
  afterEach: 'teardown',
};

/** VS Code's own templates use `suite` and `test` without saying so in a config. */
function offerOtherNames(isBdd: boolean): void {
  for (const [bdd, tdd] of Object.entries(tddNames))
    Reflect.set(globalThis, isBdd ? tdd : bdd, Reflect.get(globalThis, isBdd ? bdd : tdd));
}

function loadBrowserBuild(script: string): typeof Mocha {
  // It would register with a module loader if it saw one.
  (0, eval)(`(function (module, exports, define) {${script}\n})()\n//# sourceURL=${scriptNames.mocha}`);
  return Reflect.get(globalThis, 'Mocha') as typeof Mocha;
}

/** Mocha's timeout is a timer, which an endless loop keeps from firing. So the run is told what it is, and watches from outside. */
function announceLimits(runner: Mocha.Runner, notify: Notify): void {
  const watched = new WeakSet<Mocha.Runnable>();
  const watch = (runnable: Mocha.Runnable): void => {
    if (watched.has(runnable)) return;
    watched.add(runnable);
    const [run, timeout] = [runnable.run.bind(runnable), runnable.timeout.bind(runnable)];
    const announce = (): void => notify({ limit: timeout(), activity: `"${runnable.fullTitle()}"` });
    Object.assign(runnable, {
      run(done: Mocha.Done): void {
        announce();
        run(done);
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
  contents: Contents,
  { options, browserBuild = '' }: NonNullable<Job['mocha']>,
  steps: Steps,
  notify: Notify,
): Promise<void> {
  const Framework = contents.Mocha ?? loadBrowserBuild(browserBuild);
  class Forwarder {
    constructor(runner: Mocha.Runner) {
      announceLimits(runner, notify);
      forwardEvents(runner, Framework, (event) => notify({ event }));
    }
  }
  const mocha = new Framework({ ...options, reporter: Forwarder as unknown as Mocha.ReporterConstructor });
  if (options.ui === 'bdd' || options.ui === 'tdd')
    mocha.suite.on('pre-require', () => offerOtherNames(options.ui === 'bdd'));

  const plugins: Plugin[] = [];
  for (const [file, load] of contents.plugins) {
    await steps.run(`Loading ${file}`, async () => {
      const plugin: Plugin = await load();
      plugins.push(plugin);
      mocha.rootHooks(typeof plugin.mochaHooks === 'function' ? await plugin.mochaHooks() : (plugin.mochaHooks ?? {}));
    });
  }
  for (const [file, load] of contents.files) {
    mocha.suite.emit('pre-require', globalThis, file, mocha);
    mocha.suite.emit('require', await steps.run(`Loading ${file}`, load), file, mocha);
    mocha.suite.emit('post-require', globalThis, file, mocha);
  }

  const context = {};
  const runFixtures = async (name: 'mochaGlobalSetup' | 'mochaGlobalTeardown'): Promise<void> => {
    for (const fixture of plugins.flatMap((plugin) => plugin[name] ?? []))
      await steps.run(name, () => fixture.call(context));
  };
  await runFixtures('mochaGlobalSetup');
  await new Promise((resolve) => mocha.run(resolve));
  await runFixtures('mochaGlobalTeardown');
}
