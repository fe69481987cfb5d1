import { AsyncLocalStorage } from 'node:async_hooks';
import { pathToFileURL } from 'node:url';
import type { Bridge, ExtensionHost } from '@extest-ui/bridge';
import { builtInLocators, type Locators, withOverrides } from '@extest-ui/locators';
import type { WebDriver } from 'selenium-webdriver';
import { type Command, Name } from 'selenium-webdriver/lib/command';
import type { Call } from './call-state';
import type { FileChange } from './file-changes';
import { Frames } from './frames';
import { HeldKeys } from './held-keys';
import type { Leniency } from './leniency';
import { NotificationHistory } from './notification-history';
import { Queue } from './queue';
import type { Batch } from './read-ahead';

export const defaultTimeout = 10_000;

export interface WindowOptions {
  driver: WebDriver;
  version: string;
  /** Without a bridge, everything that does not need the `vscode` API still works. */
  bridge?: Bridge;
  /** The id of the desktop editor's main process. */
  processId?: number;
  /** Groups and keys that are added to ours, or replace them. */
  customLocators?: object;
  /** Maps a local path to the URI by which the editor knows it. */
  addressOf?: (file: string) => URL;
  /** The default timeout of a call, in ms. */
  callTimeout?: number;
  /** Make an error of each leniency. */
  strict?: boolean;
  /** Gets the leniencies of calls that are made outside the runner's tests. */
  onLeniency?: (leniency: Leniency) => void;
}

/** The clock of the running test's timeout, which the engine can stop. */
export interface Clock {
  stoppedDuring<T>(work: () => Promise<T>): Promise<T>;
}

/** The calls that are made on one window. */
class Calls {
  /** Where calls wait for their turn. */
  readonly queue = new Queue();
  /** The call that the running code is a part of. */
  readonly current = new AsyncLocalStorage<Call>();
  /** Runs at the start of each turn in `queue`. */
  beforeTurn: (() => Promise<void>) | undefined;
}

/** The editor window that page objects act on, and what the engine knows about it. */
export class EditorWindow {
  /** The driver that tests have. Its commands wait for their turn, and run in the frame that the test chose. */
  readonly driver: WebDriver;
  /**
   * The same session, for the engine's own use. Its commands are sent at once, to whichever frame the session is in.
   */
  readonly engineDriver: WebDriver;
  readonly version: string;
  readonly bridge: Bridge | undefined;
  readonly processId: number | undefined;
  readonly addressOf: (file: string) => URL;
  readonly callTimeout: number;
  readonly strict: boolean;
  readonly onLeniency: WindowOptions['onLeniency'];
  readonly calls = new Calls();
  readonly notifications = new NotificationHistory();
  readonly frames: Frames;
  readonly heldKeys = new HeldKeys();
  /** The files that the test may have changed since the last turn, the latest last. */
  readonly fileChanges = new Map<string, FileChange>();
  readonly locators: Locators;
  /** The page that was last seen ready, when it began to load, and the extension host that it had then. */
  page: { id: string; loadBegan: number; host: ExtensionHost | undefined } | undefined;
  /** Caches a yes from `showsWorkbench()`. It is reset when the test sends the driver to another window or address. */
  showsWorkbench = false;
  /** Until this time, something that the last action set off may yet appear. */
  expectEffectsUntil = 0;
  /** Whether the last action was one of plain Selenium, and not a page object's. */
  lastActionWasPlain = false;
  /** From this time on, toasts will not be dropped for coming too fast. */
  toastLimitEndsAt = 0;
  /** The time at which the workbench will react to the last input, if it is debouncing. */
  debounceEndsAt: number | undefined;
  /** How many commands the driver has been given, by the engine or by a test. */
  commandsSent = 0;
  /** What has been read for calls that are still waiting for their turn. */
  readAhead: Batch | undefined;
  /** The implicit wait that the test has set on the driver, in ms. */
  implicitWait = 0;
  /** Whether a modal dialog was open when the page last answered. */
  showedDialog = false;
  /** Whether the page had a webview, in view or not, when it last answered. */
  showedWebview = false;
  /** The test's clock, which a runner supplies. The engine stops it during waits that ExTester does not make. */
  clock: Clock = { stoppedDuring: (work) => work() };
  /** Why the window cannot be used any more. */
  failure: Error | undefined;
  /** The commands that the driver has yet to answer, each with the call that sent it. */
  readonly #unanswered = new Map<Promise<unknown>, Call | undefined>();

  constructor(options: WindowOptions) {
    const { driver, version, bridge, processId, customLocators = {}, addressOf = pathToFileURL } = options;
    this.callTimeout = options.callTimeout ?? defaultTimeout;
    this.strict = options.strict ?? false;
    this.onLeniency = options.onLeniency;
    this.addressOf = addressOf;
    this.locators = withOverrides(builtInLocators, customLocators);
    this.driver = driver;
    this.engineDriver = Object.create(driver) as WebDriver;
    this.engineDriver.execute = (command): Promise<never> => this.send(command, this.engineDriver);
    this.processId = processId;
    this.version = version;
    this.bridge = bridge;
    this.frames = new Frames(this.engineDriver);
  }

  /** The extension host of the page that was last seen ready, if it is connected. */
  get host(): ExtensionHost | undefined {
    return this.page && this.bridge?.hostSince(this.page.loadBegan);
  }

  /**
   * Sends a command at once, and notes the state that it leaves the driver in, which WebDriver cannot be asked for.
   * @param owner the driver that elements in the result belong to
   */
  async send<T>(command: Command, owner: WebDriver = this.driver): Promise<T> {
    const call = this.calls.current.getStore();
    // Wait here for the commands of abandoned calls. If one hangs, the driver would queue this command behind it, and
    // run it long after this call has failed too.
    for (const [reply, sender] of call ? this.#unanswered : []) if (sender?.failure) await Promise.allSettled([reply]);
    if (call?.failure) throw call.failure;
    this.commandsSent++;
    const reply = (Object.getPrototypeOf(this.driver) as WebDriver).execute.call(owner, command);
    this.#unanswered.set(reply, call);
    const result = (await reply.finally(() => this.#unanswered.delete(reply))) as T;
    this.heldKeys.follow(command);
    if (command.getName() === Name.SET_TIMEOUT)
      this.implicitWait = (command.getParameter('implicit') as number | undefined) ?? this.implicitWait;
    if (call?.failure) throw call.failure;
    return result;
  }
}

let current: EditorWindow | undefined;
/** Lets a call start when there is no editor, if only to fail with `NoEditorError`. */
const callsWithoutWindow = new Calls();

export function setCurrentWindow(window: EditorWindow): void {
  // Each enabled `AsyncLocalStorage` makes every promise of the process a little slower.
  current?.calls.current.disable();
  current = window;
}

export function attachedWindow(): EditorWindow | undefined {
  return current;
}

export function callsOfWindow(): Calls {
  return current?.calls ?? callsWithoutWindow;
}

export class NoEditorError extends Error {
  constructor() {
    super('No editor is running. Start these tests with "extest setup-and-run <files>", or call launch() first.');
  }
}

export function currentWindow(): EditorWindow {
  if (!current) throw new NoEditorError();
  return current;
}

export function locators(): Locators {
  return current?.locators ?? builtInLocators;
}
