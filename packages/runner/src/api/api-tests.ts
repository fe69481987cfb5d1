import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BridgeExports, bridgeId, type ExtensionHost, ExtensionHostGoneError } from '@extest-ui/bridge';
import { raceTimeout } from '@extest-ui/page-objects/engine';
import {
  type ConsoleLine,
  type VSCodeInstallation,
  type ListedLeniency,
  listLeniency,
  type Session,
  testsRequireKey,
} from '@extest-ui/session';
import { idOf, readManifest, SetupError } from '@extest-ui/setup';
import { logEvent } from '../events/event-log';
import type { Listing } from '../listing';
import { typeScriptLoaders } from '../loaders';
import type { MochaEvent } from '../relay/events';
import { eventsAfterCrash, type Replayer, reportRelayed } from '../relay/replay';
import type { ReportBuilder } from '../report/report-builder';
import type { Declaration } from '../selection/declarations';
import { shouldStopEarly } from '../session-run';
import { resetOrRestart } from '../supervisor';
import type { TestPlan } from '../test-plan';
import type { ReportedRun } from '../test-run';
import type { Bundle, BundleRequest } from './bundle';
import { waitForDebugger } from './debugger';
import type { run as runHarness } from './in-host/main';
import { decisionsKey, type Job, type Notice, scriptNames, type HarnessFailure } from './protocol';
import { StackMapper } from './stacks';
import { startTimeoutMessage, startTimeout, Watchdog } from './watchdog';

/** The Mocha options that control how tests run. The others are for the reporter, which runs in this process. */
const optionsForHost = `ui grep fgrep invert bail timeout slow retries forbidOnly forbidPending checkLeaks global
  asyncOnly dryRun delay allowUncaught`.split(/\s+/);
const linesKept = 500;

/** Whether a `require` entry adds TypeScript or source map support to Node.js. Bundled tests need neither. */
function isUnneededInBundle(plugin: string): boolean {
  return typeScriptLoaders.test(plugin) || plugin.startsWith('source-map-support');
}

/** Inlines the bundle's source map, so that a debugger shows the sources and stops at their breakpoints. */
function withInlineMap({ script, sourceMap }: Bundle, project: string): string {
  const map = JSON.stringify({ ...(JSON.parse(sourceMap) as object), sourceRoot: `${pathToFileURL(project).href}/` });
  return `${script}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
}

function startHarness(host: ExtensionHost, job: Job): Promise<HarnessFailure | undefined> {
  const bundle = readFileSync(path.join(__dirname, 'in-host.bundle.js'), 'utf8');
  return host.evaluate(
    (vscode, script, given, bridge) => {
      const { notify } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
      return ((0, eval)(script) as typeof runHarness)(given, notify);
    },
    `(() => {${bundle}; return inHost.run; })()\n//# sourceURL=${scriptNames.harness}`,
    job,
    bridgeId,
  );
}

interface RoundContext {
  session: Session;
  replay: Replayer;
  onLeniency?: (leniency: ListedLeniency) => void;
}

function hostOf(session: Session): ExtensionHost {
  if (session.extensionHost) return session.extensionHost;
  throw session.loss ?? new SetupError('The extension host has ended before the first test.');
}

/** Tests that run inside the extension host, and import `vscode`. */
export class ApiTests {
  private constructor(
    readonly plan: TestPlan,
    private readonly runtime: BundleRequest['runtime'],
    private readonly bundle: Bundle,
  ) {}

  /** Bundles the tests, so that a mistake in a file is reported before an editor is started. */
  static async prepare(plan: TestPlan, host: VSCodeInstallation['host'] | 'auto'): Promise<ApiTests> {
    const { options, config, install, files } = plan;
    const runtime = host === 'standalone' ? 'worker' : 'node';
    const plugins = (config.require ?? [])
      .filter((name) => !isUnneededInBundle(name))
      .map((name) => (existsSync(name) || name.startsWith('.') ? path.resolve(name) : name));
    const contents = options.testsModule
      ? { mochaFile: undefined, plugins: [], files }
      : { mochaFile: install.files.node, plugins, files: [...plan.preludes, ...files] };
    const { bundleTests } = await import('./bundle.js'); // UI tests have no need of esbuild.
    return new ApiTests(plan, runtime, await bundleTests({ project: options.project, runtime, ...contents }));
  }

  /** Waits for a debugger to attach, if the session has a debug port. */
  async waitForDebugger(session: Session): Promise<void> {
    const { debugPort: port } = session.options;
    const onListening = (): void =>
      logEvent(this.plan.options.eventsFile, { type: 'debugger', port: port as number, runtime: this.runtime });
    if (port) await waitForDebugger[this.runtime](hostOf(session), port, onListening);
  }

  /** Runs all the rounds of `--repeat_each`. */
  run(session: Session, reportBuilder: ReportBuilder, evidence: ReportedRun['evidence']): Promise<void> {
    const { plan } = this;
    const onLeniency = (leniency: ListedLeniency): void => reportBuilder.addLeniency(leniency);
    return reportRelayed({ plan, evidence }, reportBuilder, async (newReplayer) => {
      let isAlive = await this.#runRound({ session, replay: newReplayer(), onLeniency });
      for (let round = 1; round < plan.options.repeatEach && !shouldStopEarly(plan.config, reportBuilder); round++) {
        await (isAlive ? resetOrRestart(session) : session.restart());
        isAlive = await this.#runRound({ session, replay: newReplayer(), onLeniency });
      }
    });
  }

  list(session: Session, listing: Listing): Promise<void> {
    return reportRelayed({ plan: this.plan, evidence: new WeakMap() }, listing, async (newReplayer) => {
      if (!(await this.#runRound({ session, replay: newReplayer() })))
        throw new SetupError('The extension host has ended before all tests were listed.');
    });
  }

  async #stacksIn(session: Session): Promise<StackMapper> {
    const { options, config } = this.plan;
    const asked = hostOf(session).evaluate(
      (vscode, id) => vscode.extensions.getExtension(id)?.extensionUri.toString(true),
      idOf(readManifest(options.project)),
    );
    const extensionUrl = await raceTimeout(startTimeout, asked, null);
    if (extensionUrl === null) throw new SetupError(startTimeoutMessage);
    return new StackMapper({
      project: options.project,
      bundleMap: this.bundle.sourceMap,
      extensionUrl: this.runtime === 'worker' ? extensionUrl : undefined,
      editorFolder: path.dirname(session.editor.builtInExtensions),
      keepsAllFrames: Boolean(config.fullTrace),
    });
  }

  /** Tells the harness which of its tests to run. */
  async #decide(host: ExtensionHost, declared: readonly Declaration[], stacks: StackMapper): Promise<void> {
    const candidates = declared.map(({ stack, ...rest }) => ({ ...rest, places: stacks.placesIn(stack) }));
    await host.evaluate(
      (_vscode, key, decisions) => (Reflect.get(globalThis, Symbol.for(key)) as (given: unknown) => void)(decisions),
      decisionsKey,
      this.plan.newSelection().decide(candidates),
    );
  }

  #job(isDebugged: boolean): Job {
    const { options, config, install } = this.plan;
    const isNode = this.runtime === 'node';
    const chosen = optionsForHost.flatMap((name) =>
      config[name] === undefined ? [] : [[name, config[name] instanceof RegExp ? String(config[name]) : config[name]]],
    );
    const { main } = readManifest(options.project);
    const mocha = {
      // Mocha must keep every frame: this process filters the stacks after it has mapped them to the sources.
      options: {
        ...(Object.fromEntries(chosen) as object),
        fullTrace: true,
        ...(isDebugged && { timeout: 0 }),
        ...(options.list && { dryRun: true }),
      },
      browserBuild: isNode ? undefined : readFileSync(install.files.browser, 'utf8'),
    };
    return {
      bundle: isDebugged ? withInlineMap(this.bundle, options.project) : this.bundle.script,
      mocha: options.testsModule ? undefined : mocha,
      strict: options.strict,
      requireKey: testsRequireKey,
      requireFrom: isNode ? path.join(options.project, 'package.json') : undefined,
      main: main && path.resolve(options.project, main),
    };
  }

  /** Runs the tests once. Resolves to false if the extension host has died or hangs. */
  async #runRound({ session, replay, onLeniency }: RoundContext): Promise<boolean> {
    const stacks = await this.#stacksIn(session);
    const host = hostOf(session);
    const isDebugged = session.options.debugPort !== undefined;
    const watchdog = new Watchdog(this.plan.options, isDebugged);
    let fail!: (error: unknown) => void;
    const failed = new Promise<never>((_resolve, reject) => (fail = reject));
    const events: MochaEvent[] = [];
    let lines: ConsoleLine[] = [];
    const report = (event: MochaEvent): void => {
      if (event.name === 'test') lines = [];
      const evidence = { snapshots: [], steps: [], console: lines.slice(-linesKept), gaps: [] };
      events.push(event);
      replay(event.error ? { ...event, error: stacks.mapError(event.error), evidence } : event);
    };
    host.onNotice = (received): void => {
      const notice = received as Notice;
      watchdog.onNotice(notice);
      if ('event' in notice) report(notice.event);
      if ('declared' in notice) this.#decide(host, notice.declared, stacks).catch(fail);
      if ('leniency' in notice) {
        const { stack } = stacks.mapError({ name: 'Error', ...notice.leniency });
        onLeniency?.(listLeniency({ ...notice.leniency, stack }, this.plan.options.root, notice.test));
      }
      if (!('output' in notice)) return;
      const { level } = notice.output;
      const text = stacks.mapText(notice.output.text);
      lines.push({ source: 'extension host', level, time: Date.now(), text });
      process[level === 'error' || level === 'warning' ? 'stderr' : 'stdout'].write(`${text}\n`);
    };

    const ended = startHarness(host, this.#job(isDebugged)).catch(async (error: unknown) => {
      if (!(error instanceof ExtensionHostGoneError)) throw error;
      const cause =
        (await session.diagnose())?.message ??
        'It has crashed, or the window has reloaded, as it does when a folder is opened.';
      return `The extension host ended during ${watchdog.activity}. ${cause}`;
    });
    const outcome = await Promise.race([ended, watchdog.expired, failed]).finally(() => {
      watchdog.stop();
      host.onNotice = undefined;
    });
    if (typeof outcome === 'object') throw new SetupError(outcome.problem, [stacks.mapError(outcome.error).stack]);
    if (outcome && events.length === 0) throw new SetupError(outcome);
    if (outcome)
      eventsAfterCrash(
        events,
        events.at(-1)?.subject.facts.file ?? '',
        `${outcome}\nThe remaining tests have not run.`,
      ).forEach(report);
    return outcome === undefined;
  }
}
