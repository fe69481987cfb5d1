// The Explorer reads its folders again 500 ms after it has heard that files were added or removed. If that falls together
// with New File, the field for the name is lost, and the Explorer takes no more clicks until the window is reloaded.
import { structure } from './dom';

/** With a margin for the reading. */
const refreshDelay = 600;

let refreshedAt = -Infinity;

export function expectExplorerRefresh(): null {
  refreshedAt = performance.now() + refreshDelay;
  return null;
}

/** Only a click in the Explorer pays for the wait. */
export async function outlastExplorerRefresh(element: Element): Promise<void> {
  const timeLeft = refreshedAt - performance.now();
  if (timeLeft > 0 && element.closest(structure.fileSection))
    await new Promise((resolve) => setTimeout(resolve, timeLeft));
}
