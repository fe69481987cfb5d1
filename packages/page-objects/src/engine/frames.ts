import type { WebDriver } from 'selenium-webdriver';
import { Command, Name } from 'selenium-webdriver/lib/command';

/** The way from the top of the window to a frame: the argument of each "switch to frame" on the way. */
export type FramePath = readonly unknown[];

export const topFrame: FramePath = [];

function isSame(first: FramePath, second: FramePath): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}

/**
 * WebDriver cannot say which frame it is in, so this follows the switches that a test makes. The engine can then
 * go to the frame where a thing lives, and put the driver back afterwards.
 */
export class Frames {
  /** Where the test has put the driver. */
  chosen: FramePath = topFrame;
  #actual: FramePath | undefined = topFrame;

  /** @param execute sends a command past `follow` */
  constructor(private readonly execute: WebDriver['execute']) {}

  follow(command: Command): void {
    const moved = this.#after(command);
    if (moved) this.chosen = this.#actual = moved;
  }

  #after(command: Command): FramePath | undefined {
    const from = this.#actual ?? topFrame;
    switch (command.getName()) {
      case Name.SWITCH_TO_FRAME: {
        const frame: unknown = command.getParameter('id');
        return frame === null ? topFrame : [...from, frame];
      }
      case 'switchToFrameParent':
        return from.slice(0, -1);
      case Name.SWITCH_TO_WINDOW:
      case Name.GET:
      case Name.REFRESH:
      case Name.GO_BACK:
      case Name.GO_FORWARD:
        return topFrame;
      default:
        return undefined;
    }
  }

  /** Makes a frame the test's own. The driver goes there at the end of the turn. */
  choose(path: FramePath): void {
    this.chosen = path;
  }

  async enter(path: FramePath): Promise<void> {
    if (this.#actual && isSame(path, this.#actual)) return;
    const from = this.#actual;
    const leadsDeeper = from && isSame(path.slice(0, from.length), from);
    this.#actual = undefined;
    for (const frame of leadsDeeper ? path.slice(from.length) : [null, ...path]) {
      await this.execute(new Command(Name.SWITCH_TO_FRAME).setParameter('id', frame));
    }
    this.#actual = path;
  }

  /** Goes back to the test's frame, or to the top if that frame has been closed. */
  async restore(): Promise<void> {
    try {
      await this.enter(this.chosen);
    } catch {
      this.chosen = topFrame;
      await this.enter(topFrame).catch(() => undefined); // A dead driver is reported by whatever is asked of it next.
    }
  }
}
