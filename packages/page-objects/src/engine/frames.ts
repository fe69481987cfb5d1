import { error as seleniumErrors, type Locator, type WebDriver, WebElement } from 'selenium-webdriver';
import { Command, Name } from 'selenium-webdriver/lib/command';

export interface Frame {
  /** The argument of WebDriver's "switch to frame": an element's reference, or a number. */
  id: unknown;
  /** Locates the frame that replaces this one. A webview gets a new frame whenever its HTML is set. */
  successor?: Locator;
  /** If set, this is not a frame but the top of the non-VS Code window with this handle. It comes first in its path. */
  window?: string;
}

/** The way to a frame, from the top of the VS Code window that page objects act in. */
export type FramePath = readonly Frame[];

export const topFrame: FramePath = [];

/** The commands that take the driver to another page. */
export const navigations: readonly string[] = [
  Name.SWITCH_TO_WINDOW,
  Name.CLOSE,
  Name.GET,
  Name.REFRESH,
  Name.GO_BACK,
  Name.GO_FORWARD,
];

/** Whether a WebDriver error means that an element, or the frame that held it, no longer exists. */
export function meansGone(error: unknown): boolean {
  const { StaleElementReferenceError, NoSuchElementError, NoSuchFrameError } = seleniumErrors;
  return [StaleElementReferenceError, NoSuchElementError, NoSuchFrameError].some((type) => error instanceof type);
}

/** The handle of the path's window, if that shows something other than VS Code, such as a sign-in page. */
export function foreignWindowOf(path: FramePath): string | undefined {
  return path[0]?.window;
}

export function topOfForeignWindow(handle: string): FramePath {
  return [{ id: null, window: handle }];
}

function topOf(path: FramePath): FramePath {
  return foreignWindowOf(path) ? path.slice(0, 1) : topFrame;
}

export function framesOf(path: FramePath): FramePath {
  return path.slice(topOf(path).length);
}

function idsOf(path: FramePath): string[] {
  return framesOf(path).map(({ id }) => JSON.stringify(id));
}

/** Whether `path` leads to the frame `outer`, or to a frame inside it. */
export function liesWithin(path: FramePath, outer: FramePath): boolean {
  return outer.every((frame, depth) => path[depth] === frame);
}

/**
 * Tracks frames and windows. WebDriver is in one frame at a time, and cannot say which. The engine switches to
 * whichever frame holds a target, so the frame that the test chose is kept apart from the one that the driver is in.
 */
export class Frames {
  /** Where the test's own commands run. */
  chosen: FramePath = topFrame;
  /** The handles of the window that the editor started with, and of the one that page objects act in. */
  mainWindow: string | undefined;
  workbenchWindow: string | undefined;
  /**
   * The handle of the window that the driver is in. All three handles are undefined until the test leaves the first.
   */
  actualWindow: string | undefined;
  /** The ids on the path to the frame that the driver is in. Undefined if that is unknown. */
  #actual: string[] | undefined = [];

  constructor(private readonly driver: WebDriver) {}

  /** Call after a command of the test's has succeeded, to track any change of frame that it made. */
  follow(command: Command): void {
    const moved = this.#after(command);
    if (!moved) return;
    this.chosen = moved;
    this.#actual = idsOf(moved);
  }

  #after(command: Command): FramePath | undefined {
    const name = command.getName();
    const top = topOf(this.chosen);
    if (name === 'switchToFrameParent') return [...top, ...framesOf(this.chosen).slice(0, -1)];
    if (name !== Name.SWITCH_TO_FRAME) return navigations.includes(name) ? top : undefined;
    const id: unknown = command.getParameter('id');
    return id === null ? top : [...this.chosen, { id }];
  }

  /** Call when the driver's frame has been closed. ChromeDriver then silently moves to the top of the window. */
  forget(): void {
    this.#actual = undefined;
  }

  /** Goes to the window that the path lies in. A driver that is there already stays in its frame. */
  async enterWindowOf(path: FramePath): Promise<void> {
    const handle = foreignWindowOf(path) ?? this.workbenchWindow;
    if (handle === undefined || handle === this.actualWindow) return;
    await this.driver.switchTo().window(handle);
    this.actualWindow = handle;
    this.#actual = [];
  }

  async enter(path: FramePath): Promise<void> {
    await this.enterWindowOf(path);
    const from = this.#actual;
    const to = idsOf(path);
    const leadsDeeper = from?.every((id, depth) => id === to[depth]);
    if (from && leadsDeeper && from.length === to.length) return;
    this.#actual = undefined;
    if (!leadsDeeper) await this.#switchTo(null);
    for (const frame of framesOf(path).slice(leadsDeeper ? from?.length : 0)) await this.#enterChild(frame);
    this.#actual = idsOf(path);
  }

  /** Switches to the test's frame. If that has been closed, the top of the window becomes the test's frame. */
  async enterChosen(): Promise<void> {
    await this.enterWindowOf(this.chosen);
    try {
      const commandsWouldGoThere = this.#actual?.join() === idsOf(this.chosen).join();
      if (commandsWouldGoThere && framesOf(this.chosen).length > 0 && !(await this.#isInFrame())) this.forget();
      await this.enter(this.chosen);
    } catch (error) {
      if (!meansGone(error)) throw error;
      await this.enter((this.chosen = topOf(this.chosen)));
    }
  }

  async #isInFrame(): Promise<boolean> {
    // Errors are ignored here: the command that follows will report them.
    return this.driver.executeScript<boolean>('return window !== top').catch(() => false);
  }

  async #enterChild(frame: Frame): Promise<void> {
    try {
      await this.#switchTo(frame.id);
    } catch (error) {
      if (!frame.successor || !meansGone(error)) throw error;
      frame.id = WebElement.buildId(await this.driver.findElement(frame.successor).getId());
      await this.#switchTo(frame.id);
    }
  }

  async #switchTo(id: unknown): Promise<void> {
    await this.driver.execute(new Command(Name.SWITCH_TO_FRAME).setParameter('id', id));
  }
}
