import { Blocked, coveredBy, describe, focusedElement, containsDeep, openDialog } from './dom';

function checkNoDialogCovers(element?: Element): void {
  const dialog = openDialog();
  if (dialog && !(element && containsDeep(dialog, element))) throw coveredBy(dialog);
}

export function focus(element: Element, select: boolean): void {
  checkNoDialogCovers(element);
  // A frame keeps its `activeElement` even while the keyboard focus is in another frame.
  if (window !== top && !document.hasFocus()) window.focus();
  if (!containsDeep(element, focusedElement()) && element instanceof HTMLElement)
    element.focus({ preventScroll: true });
  if (!containsDeep(element, focusedElement()))
    throw new Blocked({ kind: 'unfocusable', focused: describe(focusedElement()) });
  if (select && (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)) element.select();
}

/**
 * Makes sure that a shortcut would reach the workbench: throws if a dialog is open, and blurs if `leaveFocus` is set.
 */
export function reachKeys(leaveFocus: boolean): void {
  checkNoDialogCovers();
  const focused = focusedElement();
  if (leaveFocus && focused instanceof HTMLElement) {
    focused.blur();
    window.focus();
  }
}
