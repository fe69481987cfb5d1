import path from 'node:path';
import { Bridge } from '@extest-ui/bridge';
import { attachWindow, editorApi, type EditorWindow, supportedVersions } from '@extest-ui/page-objects/out/internal';
import { messageOf, say, SetupError, type Subprocess, warn, withProgress } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import { coerce, gt, lt } from 'semver';
import { loadCustomLocators } from './custom-locators';
import type { Editor } from './hosts/host';
import type { SessionOptions } from './options';
import { resetProfile } from './profile';
import { classifyResources, workspaceFor } from './resources';
import { saveScreenshot } from './screenshots';
import type { Storage } from './storage';

const quitAllowance = 5000;

export interface SessionRequest {
  editor: Editor;
  storage: Storage;
  options: SessionOptions;
  /** Further variables for the extension host. */
  environment: Record<string, string>;
}

let current: Session | undefined;

function warnIfUnsupported(version: string): void {
  const { min, max } = supportedVersions;
  const number = coerce(version) ?? min;
  if (lt(number, min)) warn(`VS Code ${version} is older than ${min}, the oldest that the page objects are kept for.`);
  if (gt(number, max)) say(`VS Code ${version} is newer than the page objects know. Using their locators for ${max}.`);
}

export function currentSession(): Session {
  if (!current)
    throw new Error(
      'No editor is running. Start these tests with "extest setup-and-run <files>", not with plain Mocha.',
    );
  return current;
}

/** One running editor, from its launch to the end of its last process. */
export class Session {
  /** Resolves to the cause if one of its processes ends before `stop` is called. */
  readonly lost: Promise<SetupError>;
  /** Resolves once it has been stopped. */
  readonly ended: Promise<void>;
  #reportEnd!: () => void;
  #reportLoss!: (cause: SetupError) => void;
  #window: EditorWindow | undefined;
  #closeWindow: (() => Promise<unknown>) | undefined;
  #stopping: Promise<void> | undefined;
  readonly #processes: Subprocess[] = [];

  private constructor(
    readonly editor: Editor,
    readonly storage: Storage,
    private readonly bridge: Bridge,
  ) {
    this.lost = new Promise((resolve) => (this.#reportLoss = resolve));
    this.ended = new Promise((resolve) => (this.#reportEnd = resolve));
  }

  static async start({ editor, storage, options, environment }: SessionRequest): Promise<Session> {
    warnIfUnsupported(editor.version);
    const session = new Session(editor, storage, await Bridge.open());
    const failed = session.lost.then((cause) => Promise.reject(cause));
    try {
      await withProgress(`Starting ${editor.name} ${editor.version} on the ${editor.host} host`, () =>
        Promise.race([session.#launch(options, environment), failed]),
      );
      return (current = session);
    } catch (error) {
      const explained = error instanceof SetupError ? error : await session.#explainFailedStart(error);
      await session.stop();
      throw explained;
    }
  }

  get driver(): WebDriver {
    return (this.#window as EditorWindow).driver;
  }

  async #launch(options: SessionOptions, environment: Record<string, string>): Promise<void> {
    const resources = classifyResources(options.resources);
    const customLocators = options.customLocators ? await loadCustomLocators(options.customLocators) : undefined;
    await resetProfile(this.storage, options);
    const workspace = workspaceFor(resources, this.storage);
    const { driver, processId, close } = await this.editor.launch({
      workspace,
      environment: {
        // The editor's built-in agent would otherwise read and write the user's own ~/.copilot.
        COPILOT_HOME: process.env.COPILOT_HOME ?? path.join(this.storage.profile, 'copilot'),
        ...environment,
        ...this.bridge.environment,
      },
      adopt: (process) => this.#adopt(process),
    });
    this.#closeWindow = close;
    this.#window = attachWindow({
      driver,
      version: this.editor.version,
      bridge: this.bridge,
      processId,
      customLocators,
    });
    await editorApi.waitForWorkbench(undefined);
    if (workspace?.kind === 'workspace' && workspace.hasFolders) await editorApi.waitForFolders();
    if (resources.files.length > 0) await editorApi.openResources(undefined, resources.files);
  }

  #adopt(process: Subprocess): Subprocess {
    this.#processes.push(process);
    // One half of a launch can go on after the other has failed.
    if (this.#stopping) void process.stop(0);
    void process.exited.then(({ description }) => {
      if (this.#stopping) return;
      const cause = process.failure(description);
      if (this.#window) this.#window.failure ??= cause;
      this.#reportLoss(cause);
    });
    return process;
  }

  async #explainFailedStart(error: unknown): Promise<SetupError> {
    const screenshot = this.#window && (await saveScreenshot(this, 'start-up').catch(() => undefined));
    const details = [
      messageOf(error),
      screenshot ? `Screenshot: ${screenshot}` : '',
      `Logs: ${this.storage.logsFolder}`,
    ];
    return new SetupError('The editor did not become ready.', details, { cause: error });
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    if (current === this) current = undefined;
    if (this.#window) {
      this.#window.failure ??= new Error('The editor has been closed.');
      const timeout = AbortSignal.timeout(quitAllowance);
      await Promise.race([this.#closeWindow?.(), new Promise((resolve) => (timeout.onabort = resolve))]).catch(
        () => undefined,
      );
    }
    await Promise.all(this.#processes.map((process) => process.stop()));
    this.bridge.close();
    this.#reportEnd();
  }
}
