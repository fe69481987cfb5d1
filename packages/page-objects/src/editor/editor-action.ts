import { labelOf } from '../controls/buttons';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { ActionButtonElementDropdown } from '../menus/menu-owners';

/** A button beside the tabs of an editor group. */
export class EditorAction extends ActionButtonElementDropdown {
  @step
  async getTitle(): Promise<string> {
    return labelOf(targetOf(this));
  }
}

/** One that opens a menu. */
export class EditorActionDropdown extends EditorAction {}
