import { defaultTimeout } from '@extest-ui/page-objects/engine';
import {
  describeResults,
  forgetUsersModules,
  LiveEditor,
  LogReader,
  StubRestorer,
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
import { differencesBetween, type LaunchFingerprint, launchFingerprintOf, openEditorOptions } from './editor-options';
import { ExtensionState } from './extension-state';
import type { CommandResult, Request } from './protocol';

interface Running {
  live: LiveEditor;
  logs: LogReader;
  fingerprint: LaunchFingerprint;
  /** Resolves when the editor has ended and its storage folder is free. */
  released: Promise<void>;
}

const maxDifferencesShown = 4;
const defaultIdleTime = '30m';
const defaultCodeTime = '50s';
/** The package's exports for `extest exec`: all those whose name is a valid variable name. */
const exportsInScope = Object.fromEntries(
  Object.entries(ourExports).filter(([name]) => /^[a-z]\w*$/i.test(name) && name !== 'default'),
);

function abbreviateList(names: readonly string[]): string {
  return names.slice(0, maxDifferencesShown).join(', ') + (names.length > maxDifferencesShown ? ' and more' : '');
}

function replaceEnvironment(env: NodeJS.ProcessEnv): void {
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
}

/**
 * Checks the main storage folder and marks it as ours. The editor has its own, but reports and screenshots go there.
 */
async function markSharedStorage(options: Options): Promise<void> {
  try {
    (await Storage.of({ ...options, storage: options.storageRoot }).claim(options.project))();
  } catch (error) {
    if (!(error instanceof StorageInUseError)) throw error;
  }
}

/** The editor that the daemon keeps open for a project between commands. */
export class OpenEditor {
  /** How long the editor stays open without a command, in ms; 0 means for ever. Undefined while there is no editor. */
  idleTime: number | undefined;
  #running: Running | undefined;
  #extension: ExtensionState | undefined;
  #hasRunCode = false;
  readonly #originals = new StubRestorer(exportsInScope);
  /**
   * Whether `vscode:prepublish` may run. It is set by the command that starts the editor, and by any that `insists`.
   */
  #mayBuild = true;

  async close(): Promise<void> {
    const running = this.#running;
    this.#running = this.idleTime = undefined;
    await running?.live.session.stop();
    await running?.released;
  }

  async execute(request: Request): Promise<CommandResult> {
    replaceEnvironment(request.env);
    const { given, insists, order } = request;
    const wanted = openEditorOptions(given, order);
    const runsTests = order.kind === 'tests' || order.kind === 'api-tests';
    const idleTime = given.idleTimeout === undefined ? undefined : parseTimeout(given.idleTimeout, '--idle_timeout');
    readManifest(wanted.project);
    const fingerprint = launchFingerprintOf(wanted, request.env);
    const differences = this.#running ? differencesBetween(this.#running.fingerprint, fingerprint) : [];
    // A copy of the workspace would still have what the last run has written to it.
    const needsRestart = insists && (differences.length > 0 || (runsTests && wanted.copyWorkspace));
    if (this.#running?.live.session.isStopped) await this.close();
    if (!this.#running || needsRestart) classifyResources(wanted.resources);
    if (this.#running && needsRestart) {
      if (differences.length > 0) say(`Restarting the editor, for a change in ${abbreviateList(differences)}.`);
      await this.close();
    }
    if (!this.#running) this.#extension = new ExtensionState(wanted);
    try {
      const options = this.#running ? { ...wanted, storage: this.#running.live.session.storage.root } : wanted;
      return await withFolderVariables(options, () => this.#serve(request, options, fingerprint));
    } finally {
      releaseLastRunner();
      this.#originals.restore();
      if (this.#running) this.idleTime = idleTime ?? this.idleTime ?? parseTimeout(defaultIdleTime);
      if (runsTests || order.kind === 'code') this.#extension?.ignoreFilesWrittenByTests();
    }
  }

  async #serve(
    { order, given, insists, hasColours }: Request,
    wanted: Options,
    fingerprint: LaunchFingerprint,
  ): Promise<CommandResult> {
    const extension = this.#extension as ExtensionState;
    const isReadOnly = this.#running !== undefined && ['snapshot', 'screenshot', 'logs'].includes(order.kind);
    const setsUp = order.kind !== 'tests' || order.setsUp;
    if (insists || !this.#running) this.#mayBuild = setsUp && !given.fromSource && order.kind !== 'api-tests';
    const tests =
      order.kind === 'tests' || order.kind === 'api-tests'
        ? (given.configuration?.patterns ?? wanted.patterns)
        : undefined;
    if (!isReadOnly)
      await extension.build({
        mayBuild: this.#mayBuild,
        named: given.buildScript,
        tests,
        sources: wanted.only.map(({ file }) => file),
      });
    const ready = async (): Promise<Running> => {
      const due = isReadOnly ? 'reset' : extension.takePendingRefresh();
      if (this.#running)
        await this.#refresh(this.#running, order.kind === 'reload' && due === 'reset' ? 'reload' : due, wanted);
      return (this.#running ??= await this.#start(wanted, fingerprint, setsUp));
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
    const { text, isError } = await live.runCode({ code: order.code, exports: exportsInScope, timeout });
    return { exitCode: isError ? 1 : 0, text };
  }

  async #test(
    wanted: Options,
    ready: () => Promise<Running>,
    { hasColours, isForAgent }: Record<'hasColours' | 'isForAgent', boolean>,
  ): Promise<CommandResult> {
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

  async #testApi(wanted: Options, ready: () => Promise<Running>, hasColours: boolean): Promise<CommandResult> {
    const tests = await prepareApiTests([
      { ...wanted, mochaOverrides: { color: hasColours, ...wanted.mochaOverrides } },
    ]);
    const exitCode = await runApiTests([...tests.keys()], async (_tests, work) => {
      const session = await (await ready()).live.resetForRun();
      warnOfUnusedSettings(wanted, session.editor);
      await work(session);
    });
    return { exitCode };
  }

  async #refresh({ live }: Running, how: Refresh, { strict, callTimeout = defaultTimeout }: Options): Promise<void> {
    try {
      await live.refresh(how);
    } catch (error) {
      // The pending refresh has been cleared, so the next command would otherwise run against the old extension.
      await this.close();
      throw error;
    }
    // Both are updated, because a restarted window takes its values from the session's options.
    for (const holder of [live.session.options, live.session.window]) Object.assign(holder, { strict, callTimeout });
  }

  #forgetEarlierCode(): void {
    if (this.#hasRunCode) forgetUsersModules();
    this.#hasRunCode = true;
  }

  async #start(options: Options, fingerprint: LaunchFingerprint, setsUp: boolean): Promise<Running> {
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
          started({ live: new LiveEditor(session), logs: new LogReader(session), fingerprint, released });
          await session.ended;
        },
      ).catch(failed);
    });
  }
}
