import { rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Bridge, type ExtensionHost } from '@extest-ui/bridge';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import { attachWindow, type AttachedWindow, type Leniency, raceTimeout } from '@extest-ui/page-objects/engine';
import { makeTemporaryFolder, messageOf, SetupError, type Subprocess } from '@extest-ui/setup';
import { error as seleniumErrors } from 'selenium-webdriver';
import { loadCustomLocators } from './custom-locators';
import type { VSCodeInstallation, LaunchedWindow } from './hosts/host';
import { untilTestsMayBegin } from './hosts/test-mode';
import type { SessionOptions } from './options';
import type { Workspace } from './resources';
import { saveScreenshot } from './screenshots';
import type { Storage } from './storage';

export const quitTimeout = 5000;
const loadTimeout = 120_000;
const closeCheckInterval = 500;
/** A window or an extension host that takes longer than this to answer at all is taken to hang. */
const responseTimeout = 20_000;

export interface EditorRequest {
  editor: VSCodeInstallation;
  storage: Storage;
  options: SessionOptions;
  /** Further variables for the extension host. */
  environment: Record<string, string>;
  furtherExtensions: readonly string[];
}

/** Waits briefly for work on an editor that may be dead or hanging, and ignores any failure. */
function bestEffort(work: Promise<unknown> | undefined): Promise<unknown> {
  return raceTimeout(quitTimeout, Promise.resolve(work), undefined).catch(() => undefined);
}

/** One launch of the editor, until the end of its last process. */
export class RunningEditor {
  /** Set when the editor has crashed, hung or exited unexpectedly. A deliberate `stop` does not set it. */
  loss: SetupError | undefined;
  #window: AttachedWindow | undefined;
  #launched: LaunchedWindow | undefined;
  #stopping: Promise<void> | undefined;
  #crashCheck: Promise<void> | undefined;
  #bridge: Bridge | undefined;
  #failStart: ((cause: SetupError) => void) | undefined;
  readonly #processes: Subprocess[] = [];
  readonly #folders: string[] = [];
  readonly #closers: (() => void)[] = [];

  constructor(
    private readonly request: EditorRequest,
    private readonly onLoss: (cause: SetupError) => void,
    private readonly onLeniency: (leniency: Leniency) => void,
  ) {}

  get window(): AttachedWindow {
    if (!this.#window)
      throw new SetupError(`Page objects need Chromium, and the browser is ${this.request.options.browser}.`);
    return this.#window;
  }

  get isDriven(): boolean {
    return this.#window !== undefined;
  }

  get settingsAddress(): URL | undefined {
    return this.#launched?.settingsAddress;
  }

  /** Resolves when the editor is ready for a test. On failure, it stops all that it has started. */
  async start(workspace: Workspace | undefined, files: readonly string[]): Promise<void> {
    const lost = new Promise<never>((_resolve, reject) => (this.#failStart = reject));
    try {
      await Promise.race([this.#launch(workspace, files).then(() => this.#awaitTestMode()), lost]);
    } catch (error) {
      const explained = error instanceof SetupError ? error : await this.#explainFailedStart(error);
      await this.stop();
      throw explained;
    }
    this.#failStart = undefined;
    this.#bridge?.onCrash((host) => void (this.#crashCheck = this.#checkCrash(host)));
  }

  async #launch(workspace: Workspace | undefined, files: readonly string[]): Promise<void> {
    const { editor, storage, options, environment, furtherExtensions } = this.request;
    const customLocators = options.customLocators ? await loadCustomLocators(options.customLocators) : undefined;
    const bridge = (this.#bridge = await Bridge.open());
    this.#launched = await editor.launch({
      workspace,
      furtherExtensions,
      bridge,
      atEnd: (close) => this.#closers.push(close),
      environment: {
        // The editor's built-in agent would otherwise read and write the user's own ~/.copilot.
        COPILOT_HOME: process.env.COPILOT_HOME ?? path.join(storage.profile, 'copilot'),
        ...Object.fromEntries(Object.entries(options.environment).map(([name, value]) => [name, value ?? undefined])),
        ...environment,
        ...bridge.environment,
      },
      adopt: (process) => this.#adopt(process),
      makeFolder: (label) => this.#folders[this.#folders.push(makeTemporaryFolder(label)) - 1] as string,
    });
    const { driver, processId, addressOf = pathToFileURL } = this.#launched;
    if (!driver) return this.#openWithoutDriver(files.map((file) => addressOf(file)));
    this.#window = attachWindow({
      driver,
      version: editor.version,
      bridge,
      processId,
      customLocators,
      addressOf,
      callTimeout: options.callTimeout,
      strict: options.strict,
      onLeniency: this.onLeniency,
    });
    await editorApi.waitForWorkbench(undefined);
    if (workspace?.kind === 'workspace' && workspace.hasFolders) await editorApi.waitForFolders();
    if (files.length > 0) await editorApi.openResources(undefined, files);
  }

  /** With no browser, nothing is waited for, unless there are tests to run or files to open. */
  async #openWithoutDriver(files: readonly URL[]): Promise<void> {
    const { browser, testMode } = this.request.options;
    if (browser === 'none' && !testMode && files.length === 0) return;
    while (!this.host && !this.#stopping) {
      await this.#bridge?.nextConnection(loadTimeout);
      if (!this.host && browser !== 'none')
        throw new Error(`Its extension host has not started after ${loadTimeout / 1000} s.`);
    }
    for (const file of files) {
      const opened = this.host?.evaluate(
        (vscode, uri) => vscode.commands.executeCommand('vscode.open', uri, { preview: false }).then(() => true),
        file,
      );
      if (opened && !(await raceTimeout(loadTimeout, opened, false)))
        throw new Error(
          `It has not opened ${file.pathname} after ${loadTimeout / 1000} s. Is an extension's activate() in an endless loop?`,
        );
    }
  }

  async #awaitTestMode(): Promise<void> {
    if (
      this.request.options.testMode &&
      this.host &&
      !(await raceTimeout(loadTimeout, untilTestsMayBegin(this.host), false))
    )
      throw new Error(
        `It has not come to its tests after ${loadTimeout / 1000} s. Does an extension's activate() never end?`,
      );
  }

  #adopt(process: Subprocess): Subprocess {
    this.#processes.push(process);
    // The server and the browser start in parallel, so one may start after the other has failed.
    if (this.#stopping) void process.stop(0);
    void process.exited.then(({ description }) => this.#reportLoss(process.failure(description)));
    return process;
  }

  #reportLoss(cause: SetupError): void {
    if (this.#stopping || this.loss) return;
    this.loss = cause;
    if (this.#window) this.#window.failure ??= cause;
    (this.#failStart ?? this.onLoss)(cause);
  }

  #hostFailure(what: string): SetupError {
    const { editor, storage } = this.request;
    const logs = editor.host === 'standalone' ? storage.logsFolder : path.join(storage.profile, 'logs');
    return new SetupError(`The extension host ${what}.`, [`Its logs: ${logs}`]);
  }

  /** Reports an extension host's end as a crash, unless it belonged to a page that is gone or to a second window. */
  async #checkCrash(host: ExtensionHost): Promise<void> {
    if (!this.#window) return;
    const loadBegan = this.window.page?.loadBegan ?? 0;
    const successor = this.#bridge?.hostSince(loadBegan);
    if (host.startedAt < loadBegan || (successor && successor.startedAt < host.startedAt)) return;
    // The engine may not know yet of a reload that the test has set off through the driver.
    const age = await this.window.engineDriver
      .executeScript<number | null>('return window === top ? performance.now() : null')
      .catch(() => 0);
    if (age === null || Date.now() - age < host.startedAt) this.#reportLoss(this.#hostFailure('has crashed'));
  }

  /**
   * Checks that the window and the extension host respond, and returns the cause if not. A browser can die, and
   * anything can hang, without any process of ours exiting.
   */
  async diagnose(): Promise<SetupError | undefined> {
    if (!this.loss && !this.#stopping) {
      const symptom = this.#window && (await raceTimeout(responseTimeout, this.#askWindow(), 'does not respond'));
      if (symptom) await this.#reportWindowFailure(new SetupError(`The editor's window ${symptom}.`));
      else if (!(await raceTimeout(responseTimeout, this.#askHost(), false)))
        this.#reportLoss(this.#hostFailure('does not respond'));
    }
    return this.loss;
  }

  async #askWindow(): Promise<string | undefined> {
    const { engineDriver: driver } = this.window;
    try {
      await this.#crashCheck;
      await driver.executeScript('return 0');
      return undefined;
    } catch (error) {
      const { NoSuchFrameError, NoSuchWindowError, ScriptTimeoutError } = seleniumErrors;
      // The test may have left the driver in a frame or a window that it has closed, or in a page that is reloading.
      const mayBeInStaleFrame = [NoSuchFrameError, NoSuchWindowError, ScriptTimeoutError].some(
        (type) => error instanceof type,
      );
      if (mayBeInStaleFrame && (await driver.getAllWindowHandles().catch(() => [])).length > 0) return undefined;
      return `is gone: ${messageOf(error).split('\n')[0]?.replace(/\.$/, '')}`;
    }
  }

  async #askHost(): Promise<boolean> {
    await this.host?.evaluate(() => undefined).catch(() => this.#crashCheck);
    return true;
  }

  /**
   * Reports the window's failure. If a process of ours has died, its exit is the better explanation and is reported
   * first.
   */
  async #reportWindowFailure(symptom: SetupError): Promise<void> {
    await Promise.all(this.#processes.flatMap((process) => (process.isRunning ? [] : process.exited)));
    this.#reportLoss(symptom);
  }

  /** The extension host of the page that was last seen ready. */
  get host(): ExtensionHost | undefined {
    return this.#window ? this.#window.host : this.#bridge?.hostSince(0);
  }

  async #explainFailedStart(error: unknown): Promise<SetupError> {
    const { storage } = this.request;
    const saving = this.#window && saveScreenshot({ driver: this.#window.engineDriver, storage }, 'start-up');
    const screenshot =
      saving &&
      (await raceTimeout(
        quitTimeout,
        saving.catch(() => undefined),
        undefined,
      ));
    const details = [messageOf(error), screenshot ? `Screenshot: ${screenshot}` : '', `Logs: ${storage.logsFolder}`];
    return new SetupError('The editor did not become ready.', details, { cause: error });
  }

  /** Resolves when the user has closed the window. */
  async untilClosed(): Promise<void> {
    const hasWindow = async (): Promise<boolean> =>
      !this.#window || (await this.#window.engineDriver.getAllWindowHandles().catch(() => [])).length > 0;
    // Poll: when a browser that ChromeDriver started closes, no process of ours exits and there is no event.
    while (!this.#stopping && this.#processes.every(({ isRunning }) => isRunning) && (await hasWindow()))
      await setTimeout(closeCheckInterval);
  }

  /** Has the extension host write down its coverage so far, if that is being taken. */
  async saveCoverage(): Promise<void> {
    if (!this.request.environment.NODE_V8_COVERAGE) return;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- this runs in the extension host
    await bestEffort(this.host?.evaluate(() => (require('node:v8') as { takeCoverage(): void }).takeCoverage()));
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    if (this.#window) this.#window.failure ??= new Error('The editor has been closed.');
    await this.saveCoverage();
    await bestEffort(this.#launched?.close());
    await Promise.all(this.#processes.map((process) => process.stop()));
    this.#bridge?.close();
    for (const close of this.#closers) close();
    // These are removed at the end of the run anyway. Removing them now keeps many restarts from filling the disk.
    await Promise.allSettled(this.#folders.map((folder) => rm(folder, { recursive: true, force: true })));
  }
}
