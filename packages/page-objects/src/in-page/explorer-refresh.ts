// The Explorer reads its folders again 500 ms after it learns that files were added or removed. If that coincides with
// New File, the field for the name is lost, and the Explorer takes no more clicks until the window is reloaded.
import { structure } from './dom';

/**
 * The 500 ms plus a margin. If the Explorer has been moved away from its progress bar, the margin is all we can wait.
 */
const refreshDelay = 600;
/** The most ms to wait for the progress bar, which an extension can keep going for as long as it likes. */
const readingLimit = 5000;
const pollInterval = 10;

let refreshedAt = -Infinity;

export function expectExplorerRefresh(): null {
  refreshedAt = performance.now() + refreshDelay;
  return null;
}

const pause = (delay: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delay));

/** Waits for an expected refresh if the element is in the Explorer. A click anywhere else does not wait. */
export async function waitForExplorerRefresh(element: Element, deadline: number): Promise<void> {
  const limit = Math.min(refreshedAt + readingLimit, deadline);
  const part = performance.now() < limit && element.closest(structure.fileSection)?.closest(structure.part);
  if (!part) return;
  if (performance.now() < refreshedAt) await pause(refreshedAt - performance.now());
  // Poll with a timer. A mutation observer would see the bar stop briefly between a folder and its subfolders.
  while (part.querySelector(structure.readingFolders) && performance.now() < limit) await pause(pollInterval);
}
