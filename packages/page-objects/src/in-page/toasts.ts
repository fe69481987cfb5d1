import { structure } from './dom';

// VS Code shows at most three toasts in 800 ms, and silently drops the rest. A person never meets that limit, but a
// fast test does. So we count toasts as VS Code does, and the engine delays an action until there is room.
const interval = 800;
const toastsAllowed = 3;
/** How many toasts to leave room for. A command often shows two: one for its progress and one for its result. */
const roomWanted = 2;
/** A toast reaches the DOM a frame or more after it was counted, which blurs the edges of the interval. */
const margin = 50;

const shownAt: number[] = [];

export function countToasts(): void {
  const workbench = document.querySelector(structure.workbench);
  if (!workbench) return;
  const observer = new MutationObserver((records) => {
    for (const node of records.flatMap((record) => [...record.addedNodes])) {
      if (!(node instanceof Element)) continue;
      // The container is made along with the first toast.
      if (node.matches(structure.toasts)) observer.observe(node, { childList: true });
      const added = node.matches(structure.toast) ? 1 : node.querySelectorAll(structure.toast).length;
      shownAt.push(...Array.from({ length: added }, () => performance.now()));
    }
    shownAt.splice(0, shownAt.length - toastsAllowed);
  });
  for (const parent of [workbench, ...workbench.querySelectorAll(structure.toasts)])
    observer.observe(parent, { childList: true });
}

/** The ms until further toasts are sure to be shown. */
export function toastPause(): number {
  const oldestInTheWay = shownAt.at(roomWanted - toastsAllowed - 1);
  return oldestInTheWay === undefined ? 0 : Math.max(0, oldestInTheWay + interval + margin - performance.now());
}
