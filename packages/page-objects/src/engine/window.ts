import { pathToFileURL } from 'node:url';
import type { Bridge } from '@extest-ui/bridge';
import { builtInLocators, type Locators, withOverrides } from '@extest-ui/locators';
import type { WebDriver } from 'selenium-webdriver';
import { isCancelledCaller, setAfterTurn } from './call';
import { Frames } from './frames';
import { HeldKeys } from './held-keys';
import { never } from './scope';

export interface WindowOptions {
  driver: WebDriver;
  version: string;
  /** Without one, everything that does not need the `vscode` API still works. */
  bridge?: Bridge;
  /** The id of the desktop editor's main process. */
  processId?: number;
  /** Groups and keys that are added to ours, or replace them. */
  customLocators?: object;
  /** The URI under which the editor has a local path. */
  addressOf?: (file: string) => URL;
}

/** The editor window that page objects act on, and what the engine knows about it. */
export class EditorWindow {
  readonly driver: WebDriver;
  readonly version: string;
  readonly bridge: Bridge | undefined;
  readonly processId: number | undefined;
  readonly addressOf: (file: string) => URL;
  readonly frames: Frames;
  readonly heldKeys = new HeldKeys();
  readonly locators: Locators;
  /** The page that was last seen ready, and when it began to load. */
  page: { id: string; loadBegan: number } | undefined;
  /** Until this time, something that the last action set off may yet appear. */
  expectEffectsUntil = 0;
  /** From this time on, toasts will not be dropped for coming too fast. */
  roomForToastsAt = 0;
  /** When the workbench will react to the last input, if it is waiting for more. */
  debounceEndsAt: number | undefined;
  /** How many commands the driver has been given, by the engine or by a test. */
  commandsSent = 0;
  /** Whether a modal dialog was open when the page last answered. */
  showedDialog = false;
  /** Why the window cannot be used any more. */
  failure: Error | undefined;

  constructor({ driver, version, bridge, processId, customLocators = {}, addressOf = pathToFileURL }: WindowOptions) {
    this.addressOf = addressOf;
    this.locators = withOverrides(builtInLocators, customLocators);
    this.driver = driver;
    this.processId = processId;
    this.version = version;
    this.bridge = bridge;
    const execute = driver.execute.bind(driver);
    this.frames = new Frames(execute);
    // Tests use the driver directly too, and it cannot be asked what state they have left it in.
    driver.execute = async (command): ReturnType<WebDriver['execute']> => {
      if (isCancelledCaller()) return never();
      // Tests and page objects keep their driver, so after a restart it leads to the new editor.
      if (this.failure && current && current.driver !== driver) return current.driver.execute(command);
      this.commandsSent++;
      const result = await execute(command);
      this.frames.follow(command);
      this.heldKeys.follow(command);
      return isCancelledCaller() ? never() : result;
    };
  }
}

let current: EditorWindow | undefined;

/** Points all page objects at a window. */
export function attachWindow(options: WindowOptions): EditorWindow {
  const window = (current = new EditorWindow(options));
  setAfterTurn(() => window.frames.restore());
  return window;
}

export function noEditorError(): Error {
  return new Error(
    'No editor is running. Start these tests with "extest setup-and-run <files>", or call launch() first.',
  );
}

export function currentWindow(): EditorWindow {
  if (!current) throw noEditorError();
  return current;
}

export function locators(): Locators {
  return current?.locators ?? builtInLocators;
}
