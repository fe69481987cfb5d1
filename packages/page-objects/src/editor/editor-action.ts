import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { readText } from '../engine/read';
import { locators } from '../engine/window';

/** A button beside the tabs of an editor group. */
export class EditorAction extends AbstractElement {
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.attribute(locators().EditorView.attribute));
  }
}
