import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { type ContextMenu, openMenu } from './context-menu';

/** The base class of page objects that have a context menu. */
export abstract class ElementWithContextMenu extends AbstractElement {
  /** Closes any open menu, right-clicks the element, and returns its context menu once that shows. */
  @step
  async openContextMenu(): Promise<ContextMenu> {
    return openMenu(targetOf(this), { button: 'right' });
  }
}

/** The base class of toolbar buttons, some of which open a menu. */
export abstract class ActionButtonElementDropdown extends AbstractElement {
  /**
   * Clicks the button, and returns its menu once that shows. Throws if no menu opens: use `click()` for a plain button.
   */
  @step
  async open(): Promise<ContextMenu> {
    return openMenu(targetOf(this));
  }
}
