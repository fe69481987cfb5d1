import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { type ContextMenu, openMenu } from './context-menu';

export abstract class ElementWithContextMenu extends AbstractElement {
  /** Right-clicks it. */
  @step
  async openContextMenu(): Promise<ContextMenu> {
    return openMenu(targetOf(this), { button: 'right' });
  }
}

/** A toolbar button, which may open a menu. */
export abstract class ActionButtonElementDropdown extends AbstractElement {
  /** Clicks it, and returns its menu. */
  @step
  async open(): Promise<ContextMenu> {
    return openMenu(targetOf(this));
  }
}
