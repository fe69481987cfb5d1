import { closest, elementAt, structure } from './dom';
import { receivesClick } from './overlays';
import type { Operations, Point, Query } from './protocol';
import { resolveNow, type Search } from './resolve';
import { isShown } from './visibility';

type ClickResult = Operations['clickResult']['result'];

const presses = ['pointerdown', 'mousedown'];
const releases = ['pointerup', 'mouseup', 'click', 'auxclick', 'dblclick', 'contextmenu'];

/**
 * The page can change between aiming and clicking. The guard inspects the real mouse events as they arrive, and keeps
 * them from the page if they would land on anything but the target.
 */
class Guard {
  clickResult: ClickResult | undefined;
  #pressed: { element: Element; box: DOMRect } | undefined;
  readonly #wasAimedAtFrame: boolean;

  constructor(
    private readonly search: Search,
    private readonly through: Query | undefined,
    private readonly point: Point,
  ) {
    this.#wasAimedAtFrame = this.#pointsAtOwnFrame();
  }

  /**
   * Whether the click goes to a frame of the target's, in which case this window sees none of its events. The point is
   * checked again, since a webview may have got its frame after the aim was taken.
   */
  get landsInFrame(): boolean {
    return this.#wasAimedAtFrame || this.#pointsAtOwnFrame();
  }

  #pointsAtOwnFrame(): boolean {
    const hit = elementAt(this.point);
    const element = hit instanceof HTMLIFrameElement && this.#receiver();
    return element ? receivesClick(element, hit) : false;
  }

  #receiver(): Element | undefined {
    const element = resolveNow(this.search);
    return element && this.through ? closest(element, this.through) : element;
  }

  allows(event: MouseEvent): boolean {
    const hit = event.composedPath().find((target) => target instanceof Element) ?? null;
    if (!this.clickResult) {
      if (!presses.includes(event.type)) return true;
      const element = this.#receiver();
      this.#pressed =
        element && receivesClick(element, hit) ? { element, box: element.getBoundingClientRect() } : undefined;
      this.clickResult = this.#pressed ? 'landed' : 'held back';
    } else if (event.type === 'pointerup' && this.#slippedAway(hit)) {
      this.clickResult = 'held back';
    }
    return this.clickResult === 'landed';
  }

  /**
   * Whether the click was lost between press and release, which must be on one node. It was if the target is still
   * there, but has moved from under the pointer or got a new node. If the target is gone, or lies under a menu, the
   * press has already had its effect.
   */
  #slippedAway(hit: Element | null): boolean {
    const element = this.#receiver();
    if (!this.#pressed || !element || !isShown(element)) return false;
    if (element !== this.#pressed.element && !element.closest(structure.needsNoClick)) return true;
    const { x, y } = element.getBoundingClientRect();
    return !receivesClick(element, hit) && (x !== this.#pressed.box.x || y !== this.#pressed.box.y);
  }
}

let guard: Guard | undefined;

/** An icon of the activity bar or a tab of the panel ignores a click for this many ms after the last, with a margin. */
const secondClickDelay = 310;
const clickedAt = new WeakMap<Element, number>();

export async function untilClickable(element: Element): Promise<void> {
  const item = element.closest(structure.ignoresQuickSecondClick);
  const timeLeft = ((item && clickedAt.get(item)) ?? -Infinity) + secondClickDelay - performance.now();
  if (timeLeft > 0) await new Promise((resolve) => setTimeout(resolve, timeLeft));
}

function noteClick({ target }: Event): void {
  const item = target instanceof Element && target.closest(structure.ignoresQuickSecondClick);
  if (!item) return;
  clickedAt.set(item, performance.now());
  // VS Code reads its own clock a little later, and on a busy machine a lot later, so note the time again afterwards.
  setTimeout(() => clickedAt.set(item, performance.now()));
}

export function listenForClicks(): void {
  const listener = (event: Event): void => {
    if (!guard || !event.isTrusted || guard.allows(event as MouseEvent)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of [...presses, ...releases]) window.addEventListener(type, listener, { capture: true });
  window.addEventListener('click', noteClick, { capture: true });
}

export function armGuard(search: Search, through: Query | undefined, point: Point): void {
  guard = new Guard(search, through, point);
}

/**
 * Disarms the guard, and says what became of the click. If the guard saw no press, the click landed only if it went to
 * the target's own frame.
 */
export function takeClickResult(): ClickResult {
  const clickResult = guard?.clickResult ?? (guard?.landsInFrame ? 'landed' : 'held back');
  guard = undefined;
  return clickResult;
}
