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

/** The modal dialog that is open when this object is first used. The next dialog needs a new object. */
export class ModalDialog extends AbstractElement {
  constructor() {
    super(new LiveElement(modalDialog()));
  }

  @step
  async getMessage(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Dialog.message));
  }

  /** The smaller text. In a dialog that has only a message, VS Code puts the message there. */
  @step
  async getDetails(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().Dialog.details));
  }

  @step
  async getButtons(): Promise<WebElement[]> {
    return (await buttonsOf(targetOf(this)).now()).map(({ target }) => new LiveElement(target));
  }

  /** Clicks the button with that title. */
  @step
  async pushButton(title: string): Promise<void> {
    await click((await buttonsOf(targetOf(this)).get(title)).target, { mayRunExtension: true });
  }

  /** Clicks the cross in its corner. */
  @step
  async close(): Promise<void> {
    await click(targetOf(this).part('close button', locators().Dialog.closeButton), { mayRunExtension: true });
  }
}
