import { appearanceTimeout } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { readFlag, readText } from '../engine/read';
import { locators } from '../engine/window';
import { waitWhileValidating } from './busy';
import { Input } from './input';
import type { QuickPickItem } from './quick-pick-item';
import { quickInput, textFieldOf } from './quick-picks';

/**
 * Whichever input box, quick pick, file dialog or command palette is open. Get it with `await InputBox.create()`, which
 * waits for one to open, or with `new InputBox()`.
 */
export class InputBox extends Input {
  /** Stands for whichever input is open. It does not wait for one: `InputBox.create()` does. */
  constructor() {
    super(new LiveElement(quickInput()));
  }

  /**
   * Waits until an input is visible, and returns it. Throws if none opens in time.
   * @param timeout in ms; the default is 5000
   */
  static create(timeout: number = appearanceTimeout): Promise<InputBox> {
    return new InputBox().wait(timeout);
  }

  /**
   * Returns the prompt or the validation message under the text field, or `''` if there is none. It first waits up to 5
   * s for the extension's `validateInput` to finish.
   */
  @step
  async getMessage(): Promise<string> {
    await waitWhileValidating();
    return readText(targetOf(this), fields.text(locators().InputBox.message));
  }

  /**
   * Returns whether the input shows a validation error. It first waits up to 5 s for the extension's `validateInput` to
   * finish.
   */
  @step
  async hasError(): Promise<boolean> {
    await waitWhileValidating();
    return readFlag(targetOf(this), fields.hasClass('error', locators().Input.inputBox));
  }

  /** Returns whether the text field masks what is typed, as with `password: true`. */
  @step
  async isPassword(): Promise<boolean> {
    return (await readText(textFieldOf(targetOf(this)), fields.attribute('type'))) === 'password';
  }

  /** Returns the entries in view of a multi-select quick pick. This is another name for `getQuickPicks()`. */
  getCheckboxes(): Promise<QuickPickItem[]> {
    return this.getQuickPicks();
  }
}

/**
 * Whichever input is open, under ExTester's name from when VS Code had a separate Quick Open widget. Get it with
 * `await QuickOpenBox.create()`. New tests should use `InputBox`.
 */
export class QuickOpenBox extends Input {
  /** Stands for whichever input is open. It does not wait for one: `QuickOpenBox.create()` does. */
  constructor() {
    super(new LiveElement(quickInput()));
  }

  /** Waits up to 5 s until an input is visible, and returns it. Throws if none opens. */
  static create(): Promise<QuickOpenBox> {
    return new QuickOpenBox().wait();
  }
}
