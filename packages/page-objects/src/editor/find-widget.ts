import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { setToggle } from '../controls/buttons';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { replaceText } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readText, until } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { TextEditor } from './text-editor';

type Part = keyof ReturnType<typeof locators>['FindWidget'];

function partOf(widget: FindWidget, part: Part): Target {
  return targetOf(widget).part(`${part.replace(/[A-Z]/g, ' $&').toLowerCase()} control`, locators().FindWidget[part]);
}

/** An editor's find and replace box. */
export class FindWidget extends AbstractElement {
  constructor(element: WebElement, editor: TextEditor) {
    super(element, editor);
  }

  @step
  async toggleReplace(replace: boolean): Promise<void> {
    await setToggle(partOf(this, 'toggleReplace'), replace, 'aria-expanded');
  }

  @step
  async setSearchText(text: string): Promise<void> {
    await replaceText(partOf(this, 'searchInput'), text);
    await settle({ mayRunExtension: true });
  }

  @step
  async getSearchText(): Promise<string> {
    return readText(partOf(this, 'searchInput'), fields.value());
  }

  @step
  async setReplaceText(text: string): Promise<void> {
    await this.toggleReplace(true);
    await replaceText(partOf(this, 'replaceInput'), text);
    await settle();
  }

  @step
  async getReplaceText(): Promise<string> {
    return readText(partOf(this, 'replaceInput'), fields.value());
  }

  nextMatch(): Promise<void> {
    return this.#press('next');
  }

  previousMatch(): Promise<void> {
    return this.#press('previous');
  }

  replace(): Promise<void> {
    return this.#press('replace');
  }

  replaceAll(): Promise<void> {
    return this.#press('replaceAll');
  }

  @step
  async close(): Promise<void> {
    await click(partOf(this, 'close'));
    await until(targetOf(this), fields.hasClass('visible'), (visible) => !visible, 'has not closed');
  }

  /** The number of the current match, or 0 if there is none, and the number of matches. */
  @step
  async getResultCount(): Promise<[number, number]> {
    // Some languages put the total first, and it is never the smaller one.
    const numbers = ((await readText(partOf(this, 'matchCount'), fields.text())).match(/\d+/g) ?? []).map(Number);
    return [numbers.length > 1 ? Math.min(...numbers) : 0, Math.max(0, ...numbers)];
  }

  toggleMatchCase(toggle: boolean): Promise<void> {
    return this.#toggle('matchCase', toggle);
  }

  toggleMatchWholeWord(toggle: boolean): Promise<void> {
    return this.#toggle('wholeWord', toggle);
  }

  toggleUseRegularExpression(toggle: boolean): Promise<void> {
    return this.#toggle('regex', toggle);
  }

  togglePreserveCase(toggle: boolean): Promise<void> {
    return this.#toggle('preserveCase', toggle);
  }

  @step
  async #press(button: Part): Promise<void> {
    if (button === 'replace' || button === 'replaceAll') await this.toggleReplace(true);
    await click(partOf(this, button));
  }

  @step
  async #toggle(toggle: Part, on: boolean): Promise<void> {
    if (toggle === 'preserveCase') await this.toggleReplace(true);
    await setToggle(partOf(this, toggle), on);
  }
}
