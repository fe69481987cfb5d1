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

/** With no debug session its input takes keys, and drops them. */
async function untilInputIs(view: DebugConsoleView, state: 'filled' | 'empty', failure: string): Promise<void> {
  const text = fields.joinedText(locators().DebugConsoleView.inputText);
  const refusal = new Miss(`The debug console ${failure}`, {
    type: error.InvalidElementStateError,
    details: ['It needs a debug session that is running.'],
  });
  const isSo = await observe({ op: 'read', args: { fields: { text } }, target: targetOf(view) }, (shown) =>
    shown instanceof Miss ? shown : Boolean(shown.text?.trim()) === (state === 'filled') || refusal,
  );
  orThrow(isSo);
}

/** The Debug Console view. */
export class DebugConsoleView extends ElementWithContextMenu {
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'debug console', locators().DebugConsoleView.constructor), panel);
  }

  /** All its entries, in view or not, one to a line. */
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

  /** Clicks its clear button. */
  @step
  async clearText(): Promise<void> {
    await click(await ownControlOf(targetOf(this), 'clear button', locators().BottomBarViews.clearText));
    await until(targetOf(this), fields.has(locators().DebugConsoleView.row), (row) => !row, 'has not been cleared');
  }

  /** Replaces the text of its input, with real input. */
  @step
  async setExpression(expression: string): Promise<void> {
    await replaceEditorText(inputOf(this), expression);
    await settle({ mayRunExtension: true });
    if (expression.trim() !== '') await untilInputIs(this, 'filled', 'has not taken the expression');
  }

  /**
   * Presses Enter on this expression, or on the one that is in the input, and waits up to 5 s for the answer.
   * It throws if there is no debug session.
   */
  @step
  async evaluateExpression(expression?: string): Promise<void> {
    if (expression !== undefined) await this.setExpression(expression);
    await press(inputOf(this), Key.ENTER, { mayRunExtension: true });
    await untilInputIs(this, 'empty', 'has not evaluated the expression');
    await untilAdapterHasAnswered();
  }

  /** Opens the suggestions for its input, unless they are showing. */
  @step
  async getContentAssist(): Promise<ContentAssist> {
    return ContentAssist.open(this, inputOf(this));
  }
}
