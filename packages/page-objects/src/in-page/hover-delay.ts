// Our settings delay every hover by a week, so that none gets in a test's way. To show a hover, we catch the timer that
// the workbench sets for it, and run it at once. Changing the setting instead would be visible to extensions.
import { structure } from './dom';
import { workbenchWindow } from './floating';

/** The timer functions are restored after this many ms, in case the call is abandoned before `endHoverDelay`. */
const catchLimit = 10_000;

const caught = new Map<unknown, () => void>();
let release: (() => void) | undefined;

export function catchHoverTimers(): null {
  release?.();
  caught.clear();
  const view = workbenchWindow();
  const { setTimeout: set, clearTimeout: clear } = view;
  const limit = set(() => release?.(), catchLimit);
  release = (): void => {
    clear(limit);
    Object.assign(view, { setTimeout: set, clearTimeout: clear });
    release = undefined;
  };
  Object.assign(view, {
    setTimeout(callback: () => void, delay: number, ...args: []) {
      const timer = set(callback, delay, ...args);
      if (delay === structure.hoverDelay) caught.set(timer, callback);
      return timer;
    },
    clearTimeout(timer: number) {
      caught.delete(timer);
      clear(timer);
    },
  });
  return null;
}

/** Shows the pending hover, and says whether there was one. The last timer belongs to the innermost hovered element. */
export function endHoverDelay(): boolean {
  release?.();
  const [timer, show] = [...caught].at(-1) ?? [];
  caught.clear();
  workbenchWindow().clearTimeout(timer as number);
  show?.();
  return show !== undefined;
}
