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

/** A text editor's find and replace box. Get it from `TextEditor.openFindWidget()`. */
export class FindWidget extends AbstractElement {
  /** Wraps the box's element. Tests use `TextEditor.openFindWidget()` instead. */
  constructor(element: WebElement, editor: TextEditor) {
    super(element, editor);
  }

  /** Shows (`true`) or hides (`false`) the replace field by clicking the arrow, unless it is in that state already. */
  @step
  async toggleReplace(replace: boolean): Promise<void> {
    await setToggle(partOf(this, 'toggleReplace'), replace, 'aria-expanded');
  }

  /** Replaces the text in the find field with real input, which starts the search. */
  @step
  async setSearchText(text: string): Promise<void> {
    await replaceText(partOf(this, 'searchInput'), text);
    await settle({ mayRunExtension: true });
  }

  /** Returns the text in the find field. */
  @step
  async getSearchText(): Promise<string> {
    return readText(partOf(this, 'searchInput'), fields.value());
  }

  /** Shows the replace field if it is hidden, and replaces its text with real input. The document is not changed. */
  @step
  async setReplaceText(text: string): Promise<void> {
    await this.toggleReplace(true);
    await replaceText(partOf(this, 'replaceInput'), text);
    await settle();
  }

  /** Returns the text in the replace field. It does not show the field if that is hidden. */
  @step
  async getReplaceText(): Promise<string> {
    return readText(partOf(this, 'replaceInput'), fields.value());
  }

  /** Clicks the "Next Match" button. */
  nextMatch(): Promise<void> {
    return this.#press('next');
  }

  /** Clicks the "Previous Match" button. */
  previousMatch(): Promise<void> {
    return this.#press('previous');
  }

  /** Shows the replace field if it is hidden, and clicks the "Replace" button. */
  replace(): Promise<void> {
    return this.#press('replace');
  }

  /** Shows the replace field if it is hidden, and clicks the "Replace All" button. */
  replaceAll(): Promise<void> {
    return this.#press('replaceAll');
  }

  /** Clicks the close button, and waits until the box has closed. */
  @step
  async close(): Promise<void> {
    await click(partOf(this, 'close'));
    await until(targetOf(this), fields.hasClass('visible'), (visible) => !visible, 'has not closed');
  }

  /**
   * Returns the two numbers that the box shows, as `[current, total]`. The current match is counted from 1, and is 0 if
   * there is none. "No results" gives `[0, 0]`.
   */
  @step
  async getResultCount(): Promise<[number, number]> {
    // Some display languages put the total first, so the larger number is taken as the total.
    const numbers = ((await readText(partOf(this, 'matchCount'), fields.text())).match(/\d+/g) ?? []).map(Number);
    return [numbers.length > 1 ? Math.min(...numbers) : 0, Math.max(0, ...numbers)];
  }

  /** Turns "Match Case" on (`true`) or off (`false`) with a click, unless it is in that state already. */
  toggleMatchCase(toggle: boolean): Promise<void> {
    return this.#toggle('matchCase', toggle);
  }

  /** Turns "Match Whole Word" on (`true`) or off (`false`) with a click, unless it is in that state already. */
  toggleMatchWholeWord(toggle: boolean): Promise<void> {
    return this.#toggle('wholeWord', toggle);
  }

  /** Turns "Use Regular Expression" on (`true`) or off (`false`) with a click, unless it is in that state already. */
  toggleUseRegularExpression(toggle: boolean): Promise<void> {
    return this.#toggle('regex', toggle);
  }

  /**
   * Shows the replace field if it is hidden, and turns "Preserve Case" on (`true`) or off (`false`) with a click,
   * unless it is in that state already.
   */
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
