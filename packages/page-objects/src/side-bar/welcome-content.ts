import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { readText } from '../engine/read';
import { locators } from '../engine/window';
import type { ViewSection } from './view-section';

export class WelcomeContentButton extends AbstractElement {
  constructor(panel: WebElement, welcomeSection: WelcomeContentSection) {
    super(panel, welcomeSection);
  }

  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this));
  }
}

/** The text and buttons that a section shows while it has no items. */
export class WelcomeContentSection extends AbstractElement {
  constructor(panel: WebElement, parent: ViewSection) {
    super(panel, parent);
  }

  /** Its paragraphs and buttons, in order. */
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

  @step
  async getButtons(): Promise<WelcomeContentButton[]> {
    return (await this.getContents()).filter((part) => typeof part !== 'string');
  }

  @step
  async getTextSections(): Promise<string[]> {
    return (await this.getContents()).filter((part) => typeof part === 'string');
  }
}
