import { defaultTimeout } from '@extest-ui/page-objects/engine';
import {
  describeResults,
  forgetUsersModules,
  LiveEditor,
  LogReader,
  Originals,
  type Refresh,
  releaseLastRunner,
  ReportFolder,
  runApiTests,
} from '@extest-ui/runner';
import { classifyResources, Preparation, Storage, StorageInUseError } from '@extest-ui/session';
import { idOf, readManifest, say } from '@extest-ui/setup';
import * as ourExports from '../index';
import { prepareApiTests, warnOfUnusedSettings } from '../jobs/api-tests';
import { setUpProject } from '../jobs/project';
import { checkInputs, listUnusedBaselines, withFolderVariables, withLedger } from '../jobs/ui-tests';
import type { Options } from '../options/options';
import { parseTimeout } from '../options/values';
import { differencesBetween, type Fit, fitOf, openEditorOptions } from './editor-options';
import { ExtensionState } from './extension-state';
import type { Outcome, Request } from './protocol';

interface Running {
  live: LiveEditor;
  logs: LogReader;
  fit: Fit;
  /** Resolves when it has ended and its storage folder is free. */
  released: Promise<void>;
}

const differencesNamed = 4;
const defaultIdleTime = '30m';
const defaultCodeTime = '50s';
/** Those that can be the name of a variable. */
const inScope = Object.fromEntries(
  Object.entries(ourExports).filter(([name]) => /^[a-z]\w*$/i.test(name) && name !== 'default'),
);

function inFewWords(names: readonly string[]): string {
  return names.slice(0, differencesNamed).join(', ') + (names.length > differencesNamed ? ' and more' : '');
}

function replaceEnvironment(env: NodeJS.ProcessEnv): void {
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
}

/** The report and the screenshots go into the storage folder itself, so that has to be checked and marked as ours. */
async function markSharedStorage(options: Options): Promise<void> {
  try {
    (await Storage.of({ ...options, storage: options.storageRoot }).claim(options.project))();
  } catch (error) {
    if (!(error instanceof StorageInUseError)) throw error;
  }
}

/** A project's editor, from one command to the next. */
export class OpenEditor {
  /** How long it stays when no command comes, in ms; 0 means for ever. Undefined while there is no editor. */
  idleTime: number | undefined;
  #running: Running | undefined;
  #extension: ExtensionState | undefined;
  #hasRunCode = false;
  readonly #originals = new Originals(inScope);
  /** As the last command that named an editor has wanted it. */
  #mayBuild = true;

  async close(): Promise<void> {
    const running = this.#running;
    this.#running = this.idleTime = undefined;
    await running?.live.session.stop();
    await running?.released;
  }

  async carryOut(request: Request): Promise<Outcome> {
    replaceEnvironment(request.env);
    const { given, insists, order } = request;
    const wanted = openEditorOptions(given, order);
    const runsTests = order.kind === 'tests' || order.kind === 'api-tests';
    const idleTime = given.idleTimeout === undefined ? undefined : parseTimeout(given.idleTimeout, '--idle_timeout');
    readManifest(wanted.project);
    const fit = fitOf(wanted, request.env);
    const differences = this.#running ? differencesBetween(this.#running.fit, fit) : [];
    // A copy of the workspace would still have what the last run has written to it.
    const isUnfit = insists && (differences.length > 0 || (runsTests && wanted.copyWorkspace));
    if (this.#running?.live.session.isStopped) await this.close();
    if (!this.#running || isUnfit) classifyResources(wanted.resources);
    if (this.#running && isUnfit) {
      if (differences.length > 0) say(`Restarting the editor, for a change in ${inFewWords(differences)}.`);
      await this.close();
    }
    if (!this.#running) this.#extension = new ExtensionState(wanted);
    try {
      const options = this.#running ? { ...wanted, storage: this.#running.live.session.storage.root } : wanted;
      return await withFolderVariables(options, () => this.#serve(request, options, fit));
    } finally {
      releaseLastRunner();
      this.#originals.restore();
      if (this.#running) this.idleTime = idleTime ?? this.idleTime ?? parseTimeout(defaultIdleTime);
      if (runsTests || order.kind === 'code') this.#extension?.passOverOwnChanges();
    }
  }

  async #serve({ order, given, insists, hasColours }: Request, wanted: Options, fit: Fit): Promise<Outcome> {
    const extension = this.#extension as ExtensionState;
    const onlyLooks = this.#running !== undefined && ['snapshot', 'screenshot', 'logs'].includes(order.kind);
    const setsUp = order.kind !== 'tests' || order.setsUp;
    if (insists || !this.#running) this.#mayBuild = setsUp && !given.fromSource && order.kind !== 'api-tests';
    const tests =
      order.kind === 'tests' || order.kind === 'api-tests'
        ? (given.configuration?.patterns ?? wanted.patterns)
        : undefined;
    if (!onlyLooks)
      await extension.build({
        mayBuild: this.#mayBuild,
        named: given.buildScript,
        tests,
        sources: wanted.only.map(({ file }) => file),
      });
    const ready = async (): Promise<Running> => {
      const due = onlyLooks ? 'reset' : extension.takeDue();
      if (this.#running)
        await this.#refresh(this.#running, order.kind === 'reload' && due === 'reset' ? 'reload' : due, wanted);
      return (this.#running ??= await this.#start(wanted, fit, setsUp));
    };
    if (order.kind === 'tests') return this.#test(wanted, ready, { hasColours, isForAgent: order.isForAgent ?? false });
    if (order.kind === 'api-tests') return this.#testApi(wanted, ready, hasColours);

    const timeout = parseTimeout(given.timeout ?? defaultCodeTime);
    const { live, logs } = await ready();
    const browser = ourExports.VSBrowser.instance;
    if (order.kind === 'screenshot') return { exitCode: 0, image: await live.session.driver.takeScreenshot() };
    if (order.kind === 'logs') return { exitCode: 0, text: await logs.read(idOf(readManifest(wanted.project))) };
    if (order.kind !== 'code') return { exitCode: 0, text: await browser.snapshot() };
    this.#forgetEarlierCode();
    const { text, isError } = await live.runCode({ code: order.code, exports: inScope, timeout });
    return { exitCode: isError ? 1 : 0, text };
  }

  async #test(
    wanted: Options,
    ready: () => Promise<Running>,
    { hasColours, isForAgent }: Record<'hasColours' | 'isForAgent', boolean>,
  ): Promise<Outcome> {
    const forOutput = { color: hasColours, ...(isForAgent && { reporter: class {} }) };
    const options = withLedger({ ...wanted, mochaOverrides: { ...wanted.mochaOverrides, ...forOutput } });
    this.#forgetEarlierCode();
    const plan = await checkInputs(options);
    const { live } = await ready();
    live.session.options.baselines = options.baselines;
    const exitCode = await live.runTests(plan);
    if (exitCode === 0) await listUnusedBaselines(options);
    return { exitCode, text: isForAgent ? describeResults(new ReportFolder(options.reportFolder).read()) : undefined };
  }

  async #testApi(wanted: Options, ready: () => Promise<Running>, hasColours: boolean): Promise<Outcome> {
    const tests = await prepareApiTests([
      { ...wanted, mochaOverrides: { color: hasColours, ...wanted.mochaOverrides } },
    ]);
    const exitCode = await runApiTests([...tests.keys()], async (_tests, work) => {
      const session = await (await ready()).live.takeReset();
      warnOfUnusedSettings(wanted, session.editor);
      await work(session);
    });
    return { exitCode };
  }

  async #refresh({ live }: Running, how: Refresh, { strict, callTimeout = defaultTimeout }: Options): Promise<void> {
    try {
      await live.refresh(how);
    } catch (error) {
      // Or the next command would take the old extension for the new one.
      await this.close();
      throw error;
    }
    // The session's options are what a restarted window gets.
    for (const holder of [live.session.options, live.session.window]) Object.assign(holder, { strict, callTimeout });
  }

  #forgetEarlierCode(): void {
    if (this.#hasRunCode) forgetUsersModules();
    this.#hasRunCode = true;
  }

  async #start(options: Options, fit: Fit, setsUp: boolean): Promise<Running> {
    await markSharedStorage(options);
    return new Promise((started, failed) => {
      const released = Preparation.use(
        options,
        setsUp ? 'choose anew' : 'follow set-up, never download',
        async (preparation) => {
          await setUpProject(preparation, options);
          await preparation.sayIfFallenBack();
          const session = await preparation.launch();
          say(
            `The editor stays open until "extest close", or until it has been idle for ${options.given.idleTimeout ?? defaultIdleTime}.`,
          );
          started({ live: new LiveEditor(session), logs: new LogReader(session), fit, released });
          await session.ended;
        },
      ).catch(failed);
    });
  }
}
