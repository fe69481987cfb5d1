import { hasCallbacks } from './changes';
import { armGuard, untilClickable } from './click-guard';
import { Blocked, closest, coveredBy, elementAt, containsDeep, parentOf, structure } from './dom';
import { waitForExplorerRefresh } from './explorer-refresh';
import { isInOwnOverlay } from './overlays';
import type { Point, Query } from './protocol';
import { resolve, type Search } from './resolve';
import { VirtualList } from './virtual-list';
import { isShown } from './visibility';

/** Where to try within an element, as fractions of its width and height. The middle comes first. */
const spots = [0.5, 0.25, 0.75, 0.08, 0.92].flatMap((across) => [0.5, 0.2, 0.8].map((down) => ({ across, down })));
const movingProperties = /^(transform|translate|scale|top|right|bottom|left|width|height|margin.*|inset.*)$/;

function pointsOn(element: Element): Point[] {
  // An inline element that wraps has a gap in its bounding box.
  const box = [...element.getClientRects()].find(({ width, height }) => width > 0 && height > 0);
  if (!box) return [...element.children].filter(isShown).flatMap(pointsOn);
  const left = Math.max(box.left, 0);
  const right = Math.min(box.right, innerWidth);
  const top = Math.max(box.top, 0);
  const bottom = Math.min(box.bottom, innerHeight);
  if (left >= right || top >= bottom) return [];
  return spots.map(({ across, down }) => ({
    x: Math.floor(left + (right - left) * across),
    y: Math.floor(top + (bottom - top) * down),
  }));
}

/**
 * A point where a click would reach the element, and the centre if that is free. Any other point must avoid a control
 * inside the element, and a webview, whose controls cannot be seen from here.
 */
function freePointOn(element: Element, receiver: Element = element): Point | undefined {
  return pointsOn(element).find((point, attempt) => {
    const hit = elementAt(point);
    if (!containsDeep(receiver, hit)) return attempt === 0 && isInOwnOverlay(receiver, hit);
    if (hit?.matches(structure.webviewFrame)) return attempt === 0;
    const control = hit?.closest(structure.control);
    const isSeparateControl =
      control && control !== element && containsDeep(element, control) && !fills(control, element);
    return attempt === 0 || !isSeparateControl;
  });
}

function fills(inner: Element, outer: Element): boolean {
  return inner.getBoundingClientRect().width > 0.7 * outer.getBoundingClientRect().width;
}

/** A point to hover over to reveal the element. Many buttons show only while the pointer is over their row or tab. */
function pointOverOwner(element: Element): Point | undefined {
  let owner = parentOf(element);
  while (owner && !(isShown(owner) && freePointOn(owner))) owner = parentOf(owner);
  const isNearby = owner && owner.getBoundingClientRect().height < innerHeight / 2;
  return owner && isNearby && !owner.matches(':hover') ? freePointOn(owner) : undefined;
}

function isMoving(element: Element): boolean {
  return document.getAnimations().some(({ effect, playState }) => {
    if (playState !== 'running' || !(effect instanceof KeyframeEffect) || !effect.target || effect.pseudoElement)
      return false;
    const moves = effect.getKeyframes().some((frame) => Object.keys(frame).some((name) => movingProperties.test(name)));
    return moves && effect.getComputedTiming().endTime !== Infinity && containsDeep(effect.target, element);
  });
}

async function bringIntoView(element: Element): Promise<void> {
  const row = element.closest(structure.listRow);
  const list = row && VirtualList.around(row);
  // A row can be taller than its list, so in a tall row it is the element itself that is scrolled into view.
  if (row && list) return list.reveal(isShown(element) && row.clientHeight > list.height / 2 ? element : row);
  // Scroll natively only if we must: VS Code clips with `overflow: hidden` and keeps a scroll position of its own,
  // which a native scroll would put out of step.
  const [middle] = pointsOn(element);
  const isInView = middle && document.elementsFromPoint(middle.x, middle.y).some((hit) => containsDeep(element, hit));
  if (!isInView) element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
}

function whyUnreachable(element: Element): Blocked {
  const [middle] = pointsOn(element);
  if (!middle) return new Blocked({ kind: 'hidden' });
  const cover = elementAt(middle);
  // A hover stays until the pointer leaves the element that it describes, so ask for the pointer to move away.
  if (cover?.closest(structure.hover)) return coveredBy(cover, { x: 0, y: 0 });
  if (cover?.matches(structure.pointerBlock)) return coveredBy(cover, middle);
  if (cover && containsDeep(cover, element)) return new Blocked({ kind: 'hidden', hoverAt: pointOverOwner(element) });
  return coveredBy(cover);
}

/** Converts a point of this frame to the top frame. Null if a frame on the way is of another origin, or is covered. */
function inWindow(point: Point): Point | null {
  let { x, y } = point;
  // VS Code sets a webview's `parent` to the webview itself.
  for (let view: Window | null = window; view !== top;) {
    const frame: Element | null | undefined = view?.frameElement;
    if (!frame) return null;
    view = frame.ownerDocument.defaultView;
    const box = frame.getBoundingClientRect();
    x += box.x + frame.clientLeft;
    y += box.y + frame.clientTop;
    if (frame.ownerDocument.elementFromPoint(x, y) !== frame) return null;
  }
  return { x, y };
}

/**
 * Finds a point of the window where a click would reach the target, and arms the guard for that click. Resolves to null
 * in a frame where only the driver can make the click.
 * @param through the ancestor that receives the click, for a target that is only painted, such as a selection
 */
export async function aim(search: Search, mustBeEnabled: boolean, through?: Query): Promise<Point | null> {
  const first = await resolve(search);
  await Promise.all([untilClickable(first), waitForExplorerRefresh(first, search.deadline)]);
  await bringIntoView(await resolve(search));
  const element = await resolve(search); // Scrolling recycles rows.
  if (!isShown(element)) throw new Blocked({ kind: 'hidden', hoverAt: pointOverOwner(element) });
  if (mustBeEnabled && element.matches(structure.disabled)) throw new Blocked({ kind: 'disabled' });
  if (isMoving(element)) throw new Blocked({ kind: 'moving' });
  const point = freePointOn(element, through && closest(element, through));
  if (!point) throw whyUnreachable(element);
  armGuard(search, through, point);
  return hasCallbacks ? inWindow(point) : null;
}
