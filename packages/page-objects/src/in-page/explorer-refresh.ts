// The Explorer reads its folders again 500 ms after it has heard that files were added or removed. If that falls together
// with New File, the field for the name is lost, and the Explorer takes no more clicks until the window is reloaded.
import { structure } from './dom';

/** With a margin, which is all that an Explorer has for the reading if it was moved away from its progress bar. */
const refreshDelay = 600;
/** An extension can keep the same progress bar going for as long as it likes. */
const readingLimit = 5000;
const pollInterval = 10;

let refreshedAt = -Infinity;

export function expectExplorerRefresh(): null {
  refreshedAt = performance.now() + refreshDelay;
  return null;
}

const pause = (delay: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delay));

/** Only a click in the Explorer pays for the wait. */
export async function waitForExplorerRefresh(element: Element, deadline: number): Promise<void> {
  const limit = Math.min(refreshedAt + readingLimit, deadline);
  const part = performance.now() < limit && element.closest(structure.fileSection)?.closest(structure.part);
  if (!part) return;
  if (performance.now() < refreshedAt) await pause(refreshedAt - performance.now());
  // A mutation observer would see the bar stop between a folder and those inside it. A timer does not.
  while (part.querySelector(structure.readingFolders) && performance.now() < limit) await pause(pollInterval);
}
