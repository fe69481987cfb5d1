import { Blocked, coveredBy, describe, focusedElement, containsDeep, openDialog } from './dom';

function checkNoDialogCovers(element?: Element): void {
  const dialog = openDialog();
  if (dialog && !(element && containsDeep(dialog, element))) throw coveredBy(dialog);
}

export function focus(element: Element, select: boolean): void {
  checkNoDialogCovers(element);
  // A frame keeps its active element while the keys go elsewhere.
  if (window !== top && !document.hasFocus()) window.focus();
  if (!containsDeep(element, focusedElement()) && element instanceof HTMLElement)
    element.focus({ preventScroll: true });
  if (!containsDeep(element, focusedElement()))
    throw new Blocked({ kind: 'unfocusable', focused: describe(focusedElement()) });
  if (select && (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)) element.select();
}

export function reachKeys(leaveFocus: boolean): void {
  checkNoDialogCovers();
  const focused = focusedElement();
  if (leaveFocus && focused instanceof HTMLElement) {
    focused.blur();
    window.focus();
  }
}
