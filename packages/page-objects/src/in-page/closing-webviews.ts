// Chromium reports input as done when the frame that received it says so. A webview in a process of its own, as on the
// desktop, never says so if it is closed first, and ChromeDriver then waits for ever. So while input is on its way, a
// webview that VS Code removes is moved into a hidden element, where it stays alive. It must still leave its parent: VS
// Code empties an element by removing children until none is left, and may then put the webview somewhere else.
import { structure } from './dom';

/** `moveBefore` is the one way to move a frame that does not unload it. */
type Holder = HTMLElement & { moveBefore?: (node: Node, before: null) => void };

const kept = new Set<HTMLElement>();
let holder: Holder | undefined;

export function hasWebviews(): boolean {
  return document.querySelector(structure.webviewFrame) !== null;
}

/** The frame, and the containers that VS Code has made to position it over its editor or view. */
function withContainers(frame: HTMLElement): HTMLElement[] {
  const { parentElement: parent } = frame;
  const isContainer = parent && !parent.closest(structure.part) && !parent.querySelector(structure.part);
  return [frame, ...(isContainer ? withContainers(parent) : [])];
}

function moveToHolder(element: HTMLElement): void {
  holder ??= document.documentElement.appendChild(Object.assign(document.createElement('div'), { hidden: true }));
  if (!holder.moveBefore || !document.contains(element)) return Element.prototype.remove.call(element);
  // Later keys must go where they would if the webview had been removed.
  if (element.contains(document.activeElement)) (document.activeElement as HTMLElement).blur();
  holder.moveBefore(element, null);
}

export function keepWebviews(): null {
  for (const element of [...document.querySelectorAll<HTMLElement>(structure.webviewFrame)].flatMap(withContainers)) {
    kept.add(element);
    element.remove = (): void => moveToHolder(element);
  }
  return null;
}

export function releaseWebviews(): null {
  for (const element of kept) Reflect.deleteProperty(element, 'remove');
  kept.clear();
  holder?.remove();
  holder = undefined;
  return null;
}
