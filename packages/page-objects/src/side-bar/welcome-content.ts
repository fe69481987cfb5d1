import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { readText } from '../engine/read';
import { locators } from '../engine/window';
import type { ViewSection } from './view-section';

/** A button in a section's welcome content. `WelcomeContentSection.getButton` returns one. */
export class WelcomeContentButton extends AbstractElement {
  /** Wraps a button's element. Tests use `WelcomeContentSection.getButton` instead. */
  constructor(panel: WebElement, welcomeSection: WelcomeContentSection) {
    super(panel, welcomeSection);
  }

  /** The text that the button shows. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this));
  }
}

/**
 * The text and buttons that a section shows while it has no items, which an extension contributes as `viewsWelcome`.
 * `ViewSection.findWelcomeContent` returns it.
 */
export class WelcomeContentSection extends AbstractElement {
  /** Wraps the welcome content's element. Tests use `ViewSection.findWelcomeContent` instead. */
  constructor(panel: WebElement, parent: ViewSection) {
    super(panel, parent);
  }

  /** The paragraphs, as strings, and the buttons, from top to bottom. */
  @step
  async getContents(): Promise<(WelcomeContentButton | string)[]> {
    const partFields = { label: fields.text(), role: fields.attribute('role') };
    const parts = await new Collection({
      owner: targetOf(this),
      noun: 'part',
      each: locators().WelcomeContent.buttonOrText,
      fields: partFields,
    }).all();
    return parts.map(({ label, values, target }) =>
      values.role ? new WelcomeContentButton(new LiveElement(target), this) : label,
    );
  }

  /** The button with that whole text, or `undefined` if there is none. */
  @step
  async getButton(title: string): Promise<WelcomeContentButton | undefined> {
    const buttons = new Collection({
      owner: targetOf(this),
      noun: 'button',
      each: locators().WelcomeContent.button,
      fields: { label: fields.text() },
    });
    const button = await buttons.find(title);
    return button && new WelcomeContentButton(new LiveElement(button.target), this);
  }

  /** The buttons from top to bottom, or `[]` if there are none. A link within a paragraph is not a button. */
  @step
  async getButtons(): Promise<WelcomeContentButton[]> {
    return (await this.getContents()).filter((part) => typeof part !== 'string');
  }

  /** The text of each paragraph from top to bottom, without the buttons. */
  @step
  async getTextSections(): Promise<string[]> {
    return (await this.getContents()).filter((part) => typeof part === 'string');
  }
}
