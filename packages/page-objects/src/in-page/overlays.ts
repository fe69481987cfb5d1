// A webview or a notebook is not inside the editor or view that it belongs to. VS Code keeps it elsewhere in the DOM,
// since an iframe reloads when it is moved, and lays it over an empty placeholder.
import { containsDeep, structure } from './dom';

/** In px. An overlay's box is rounded, and its placeholder's is not. */
const tolerance = 2;

function hasSameBox(one: Element, other: Element): boolean {
  const box = one.getBoundingClientRect();
  const otherBox = other.getBoundingClientRect();
  const sides = ['left', 'top', 'right', 'bottom'] as const;
  return sides.every((side) => Math.abs(box[side] - otherBox[side]) <= tolerance);
}

function placeholderOf(hit: Element): Element | undefined {
  const overlay = hit.closest<HTMLElement>(structure.anchoredOverlay);
  if (overlay) {
    const name = overlay.style.getPropertyValue('position-anchor');
    return [...document.querySelectorAll<HTMLElement>(structure.overlayAnchor)].find(
      ({ style }) => style.getPropertyValue('anchor-name') === name,
    );
  }
  // A VS Code without CSS anchors copies the placeholder's box to the overlay. Only an editor's overlay also names its
  // placeholder, so a view's is found by its box.
  if (!hit.matches(structure.webviewFrame)) return undefined;
  const named = document.getElementById(hit.parentElement?.getAttribute(structure.placeholderIdAttribute) ?? '');
  if (named) return named;
  const { x, y, width, height } = hit.getBoundingClientRect();
  return document
    .elementsFromPoint(x + width / 2, y + height / 2)
    .find((beneath) => !containsDeep(beneath, hit) && hasSameBox(beneath, hit));
}

/** Whether `hit` is part of an overlay that shows the element's own content. */
export function isInOwnOverlay(element: Element, hit: Element | null): boolean {
  const placeholder = hit && placeholderOf(hit);
  if (!placeholder) return false;
  return containsDeep(element, placeholder) || (containsDeep(placeholder, element) && !element.hasChildNodes());
}

/** Whether a click on `hit` is a click on the element. */
export function receivesClick(element: Element, hit: Element | null): boolean {
  return containsDeep(element, hit) || isInOwnOverlay(element, hit);
}
