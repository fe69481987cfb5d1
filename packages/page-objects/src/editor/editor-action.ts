import { labelOf } from '../controls/buttons';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { ActionButtonElementDropdown } from '../menus/menu-owners';

/**
 * A toolbar button beside the tabs of an editor group. Get one from `getAction()` or `getActions()` of an `EditorView`
 * or an `EditorGroup`.
 */
export class EditorAction extends ActionButtonElementDropdown {
  /** Returns the button's accessible label, which includes its keyboard shortcut if it has one. */
  @step
  async getTitle(): Promise<string> {
    return labelOf(targetOf(this));
  }
}

/**
 * An editor toolbar button that opens a menu, such as "More Actions...". `getAction()` and `getActions()` return this
 * class for such buttons. Call `open()` to get the menu.
 */
export class EditorActionDropdown extends EditorAction {}
