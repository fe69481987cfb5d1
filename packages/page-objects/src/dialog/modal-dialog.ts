import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readText } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

export function modalDialog(): Target {
  return Target.inWorkbench('dialog', locators().Dialog.constructor, { endsWithNode: true });
}

function buttonsOf(dialog: Target): Collection<{ label: Field }> {
  return new Collection({
    owner: dialog,
    noun: 'button',
    each: locators().Dialog.button,
    fields: { label: fields.text() },
  });
}

/**
 * A modal dialog, such as a message with `modal: true`. Get it with `new ModalDialog()`. The object is bound to the
 * dialog that is open when it is first used, so the next dialog needs a new object.
 */
export class ModalDialog extends AbstractElement {
  /** Does not wait for a dialog to open. Call `wait()` for that. */
  constructor() {
    super(new LiveElement(modalDialog()));
  }

  /** Returns the dialog's main message, without the smaller detail text below it. */
  @step
  async getMessage(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Dialog.message));
  }

  /**
   * Returns the smaller text below the message. In a dialog with no details, VS Code puts the message in their place,
   * so this returns the message.
   */
  @step
  async getDetails(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Dialog.details));
  }

  /** Returns the buttons at the bottom of the dialog, without the cross in its corner. */
  @step
  async getButtons(): Promise<WebElement[]> {
    return (await buttonsOf(targetOf(this)).now()).map(({ target }) => new LiveElement(target));
  }

  /** Clicks the button with this whole title. Throws if there is none, and lists the dialog's buttons in the error. */
  @step
  async pushButton(title: string): Promise<void> {
    await click((await buttonsOf(targetOf(this)).get(title)).target, { mayRunExtension: true });
  }

  /** Clicks the cross in the dialog's corner, which cancels the dialog. */
  @step
  async close(): Promise<void> {
    await click(targetOf(this).part('close button', locators().Dialog.closeButton), { mayRunExtension: true });
  }
}
