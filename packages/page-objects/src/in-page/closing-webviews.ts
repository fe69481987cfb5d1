// Chromium reports input as done when the frame that got it says so. A webview with a process of its own, as on the
// desktop, never does if it is closed first, and ChromeDriver then waits for ever. So while input is on its way, a webview
// that VS Code takes out of the page is only hidden.
import { structure } from './dom';

/** For each element that is being kept, whether VS Code has asked for its removal. */
const kept = new Map<HTMLElement, boolean>();

export function hasWebviews(): boolean {
  return document.querySelector(structure.webviewFrame) !== null;
}

/** The frame, and the containers that VS Code has made to lay it over its editor or view. */
function withContainers(frame: HTMLElement): HTMLElement[] {
  const { parentElement: parent } = frame;
  const isContainer = parent && !parent.closest(structure.part) && !parent.querySelector(structure.part);
  return [frame, ...(isContainer ? withContainers(parent) : [])];
}

export function keepWebviews(): null {
  for (const element of [...document.querySelectorAll<HTMLElement>(structure.webviewFrame)].flatMap(withContainers)) {
    if (kept.has(element)) continue;
    kept.set(element, false);
    element.remove = (): void => {
      kept.set(element, true);
      // Further keys must go where they would if it were gone.
      if (element.contains(document.activeElement)) (document.activeElement as HTMLElement).blur();
      element.style.display = 'none';
    };
  }
  return null;
}

export function releaseWebviews(): null {
  for (const [element, isRemoved] of kept) {
    Reflect.deleteProperty(element, 'remove');
    if (isRemoved) element.remove();
  }
  kept.clear();
  return null;
}
