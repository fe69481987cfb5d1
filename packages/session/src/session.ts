import { EventEmitter } from 'node:events';
import path from 'node:path';
import type { ExtensionHost } from '@extest-ui/bridge';
import { supportedVersions } from '@extest-ui/locators';
import { type AttachedWindow, outsideScope } from '@extest-ui/page-objects/engine';
import { say, SetupError, warn, withProgress } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import { coerce, gt, lt } from 'semver';
import { current } from './current-session';
import { failWithAdvice } from './hosts/desktop/launch-advice';
import type { VSCodeInstallation } from './hosts/host';
import { describeLeniencies, type ListedLeniency, listLeniency } from './leniencies';
import type { SessionOptions } from './options';
import { resetProfile } from './profile';
import { classifyResources, type Workspace, workspaceFor } from './resources';
import { type EditorRequest, RunningEditor } from './running-editor';
import { saveScreenshot } from './screenshots';
import { StartingState } from './starting-state';
import type { Storage } from './storage';
import { WorkspaceCopy } from './workspace-copy';

function warnIfUnsupported(version: string): void {
  const { min, max } = supportedVersions;
  const number = coerce(version) ?? min;
  if (lt(number, min)) warn(`VS Code ${version} is older than ${min}, the oldest that the page objects are kept for.`);
  if (gt(number, max)) say(`VS Code ${version} is newer than the page objects know. Using their locators for ${max}.`);
}

/** The editor that tests run in, through all its restarts. */
export class Session {
  readonly editor: VSCodeInstallation;
  readonly storage: Storage;
  readonly options: SessionOptions;
  /** Resolves once the session has been stopped. */
  readonly ended: Promise<void>;
  #reportEnd!: () => void;
  #running!: RunningEditor;
  #startingState!: StartingState;
  #copy: WorkspaceCopy | undefined;
  #restarting: Promise<void> | undefined;
  #lastRestart: Promise<void> | undefined;
  #stopping: Promise<void> | undefined;
  /** The leniencies of calls made outside the runner's tests, such as in a script that uses `launch()`. */
  readonly #leniencies: ListedLeniency[] = [];
  readonly #events = new EventEmitter<{ loss: [SetupError] }>();

  private constructor(private readonly request: EditorRequest) {
    this.editor = request.editor;
    this.storage = request.storage;
    this.options = request.options;
    this.ended = new Promise((resolve) => (this.#reportEnd = resolve));
  }

  static async start(request: EditorRequest): Promise<Session> {
    if (current.session)
      throw new SetupError('An editor is already running in this process. End it with quit() first.');
    const { name, version, host } = request.editor;
    warnIfUnsupported(version);
    const session = new Session(request);
    await withProgress(`Starting ${name} ${version} on the ${host} host`, () => session.#launch({ keepLogs: false }));
    return (current.session = session);
  }

  get window(): AttachedWindow {
    return this.#running.window;
  }

  get driver(): WebDriver {
    return this.window.driver;
  }

  get extensionHost(): ExtensionHost | undefined {
    return this.#running.host;
  }

  get startingState(): StartingState {
    return this.#startingState;
  }

  /** Whether a starting state was recorded. Without one, only a restart gets the editor back to how it began. */
  get canReset(): boolean {
    return this.#startingState !== undefined;
  }

  /** With `copyWorkspace`, where the editor has the user's files. */
  get copy(): WorkspaceCopy | undefined {
    return this.#copy;
  }

  get isStopped(): boolean {
    return this.#stopping !== undefined;
  }

  /** Why the editor cannot be used until it is restarted, as far as that is known. */
  get loss(): SetupError | undefined {
    return this.#running.loss;
  }

  /** Calls `listener` when the editor crashes, hangs or exits. Returns a function that removes the listener. */
  onLoss(listener: (cause: SetupError) => void): () => void {
    this.#events.on('loss', listener);
    return () => this.#events.off('loss', listener);
  }

  /** Asks the editor whether it still works, and gives the cause if not. */
  async diagnose(): Promise<SetupError | undefined> {
    await this.untilRestarted();
    return this.#running.diagnose();
  }

  /** Splits paths into the workspace and the files to open, using their copies if `copyWorkspace` is set. */
  resolveResources(paths: readonly string[]): { workspace: Workspace | undefined; files: string[] } {
    const resources = classifyResources(paths.map((given) => this.#copy?.pathToOpen(path.resolve(given)) ?? given));
    return { workspace: workspaceFor(resources, this.storage), files: resources.files };
  }

  /** Resolves when the user has closed the window. */
  untilClosed(): Promise<void> {
    return this.#running.untilClosed();
  }

  saveCoverage(): Promise<void> {
    return this.#running.saveCoverage();
  }

  saveScreenshot(name: string): Promise<string> {
    return saveScreenshot(this, name);
  }

  async #launch({ keepLogs }: { keepLogs: boolean }): Promise<void> {
    const { options, storage } = this.request;
    classifyResources(options.resources);
    await resetProfile(storage, options, { keepLogs });
    await this.#copy?.remove();
    this.#copy = options.copyWorkspace ? new WorkspaceCopy(options) : undefined;
    const { workspace, files } = this.resolveResources(options.resources);
    const running = new RunningEditor(
      this.request,
      (cause) => this.#events.emit('loss', cause),
      (leniency) => this.#leniencies.push(listLeniency(leniency, options.project)),
    );
    const advise = this.editor.host === 'desktop' ? failWithAdvice : undefined;
    await running.start(workspace, files).catch(advise);
    this.#running = running;
    if (!running.isDriven || (options.testMode && !options.isReused)) return;
    const { settingsAddress } = running;
    const capturing = StartingState.capture({ storage, workspace, files, driver: this.driver, settingsAddress });
    this.#startingState = await capturing
      .catch((error: Error) => running.stop().then(() => Promise.reject(error)))
      .catch(advise);
  }

  /** Restarts the editor on a fresh profile. The restart continues even if the test that asked for it times out. */
  restart(): Promise<void> {
    const relaunch = async (): Promise<void> => {
      await this.#running.stop();
      await this.#launch({ keepLogs: true });
    };
    this.#restarting ??= this.#lastRestart = outsideScope(relaunch).finally(() => (this.#restarting = undefined));
    return this.#restarting;
  }

  /** Waits for a restart that is under way. If one has failed, there is no editor, and this throws its error. */
  async untilRestarted(): Promise<void> {
    await this.#lastRestart;
  }

  stop(): Promise<void> {
    return (this.#stopping ??= outsideScope(async () => {
      await this.#restarting?.catch(() => undefined);
      if (current.session === this) current.session = undefined;
      await this.#running.stop();
      await this.#copy?.remove();
      if (this.#leniencies.length > 0) say(describeLeniencies(this.#leniencies));
      this.#reportEnd();
    }));
  }
}
