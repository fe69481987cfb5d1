import { error, Key } from 'selenium-webdriver';
import { untilAdapterHasAnswered } from '../debug/adapter';
import { ContentAssist } from '../editor/content-assist';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { press, replaceEditorText } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { until } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { BottomBarPanel } from './bottom-bar-panel';
import { ownControlOf, viewIn } from './panel';

function inputOf(view: DebugConsoleView): Target {
  return targetOf(view).part('input', locators().DebugConsoleView.input);
}

/** Waits for the input to be filled or empty. With no debug session it accepts keys and drops them, so this throws. */
async function untilInputIs(view: DebugConsoleView, state: 'filled' | 'empty', failure: string): Promise<void> {
  const text = fields.joinedText(locators().DebugConsoleView.inputText);
  const refusal = new Miss(`The debug console ${failure}`, {
    type: error.InvalidElementStateError,
    details: ['It needs a debug session that is running.'],
  });
  const result = await observe({ op: 'read', args: { fields: { text } }, target: targetOf(view) }, (shown) =>
    shown instanceof Miss ? shown : Boolean(shown.text?.trim()) === (state === 'filled') || refusal,
  );
  orThrow(result);
}

/** The Debug Console in the panel. `BottomBarPanel.openDebugConsoleView` opens and returns it. */
export class DebugConsoleView extends ElementWithContextMenu {
  /** Stands for the view, and does not open it. */
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'debug console', locators().DebugConsoleView.constructor), panel);
  }

  /** All the console's entries joined by line breaks, including those scrolled out of view, or `''` if it is empty. */
  @step
  override async getText(): Promise<string> {
    const { row, rowText } = locators().DebugConsoleView;
    const rows = new Collection({
      owner: targetOf(this),
      noun: 'entry',
      each: row,
      fields: { label: fields.joinedText(rowText) },
      virtual: 'list',
    });
    return (await rows.all()).map(({ label }) => label.replace(/\r?\n$/, '')).join('\n');
  }

  /** Clicks the console's clear button, and waits until it is empty. */
  @step
  async clearText(): Promise<void> {
    await click(await ownControlOf(targetOf(this), 'clear button', locators().BottomBarViews.clearText));
    await until(targetOf(this), fields.has(locators().DebugConsoleView.row), (row) => !row, 'has not been cleared');
  }

  /**
   * Replaces the text of the console's input with real input, without evaluating it. It throws if the console does not
   * take the text, as when there is no debug session.
   */
  @step
  async setExpression(expression: string): Promise<void> {
    await replaceEditorText(inputOf(this), expression);
    await settle({ mayRunExtension: true });
    if (expression.trim() !== '') await untilInputIs(this, 'filled', 'has not taken the expression');
  }

  /**
   * Types the expression and presses Enter, then waits up to 5 s for the debugger's response, which `getText` shows. It
   * throws if there is no debug session.
   * @param expression by default, whatever is in the input already
   */
  @step
  async evaluateExpression(expression?: string): Promise<void> {
    if (expression !== undefined) await this.setExpression(expression);
    await press(inputOf(this), Key.ENTER, { mayRunExtension: true });
    await untilInputIs(this, 'empty', 'has not evaluated the expression');
    await untilAdapterHasAnswered();
  }

  /** Opens the list of suggestions for the console's input, unless it is showing, and resolves to it. */
  @step
  async getContentAssist(): Promise<ContentAssist> {
    return ContentAssist.open(this, inputOf(this));
  }
}
