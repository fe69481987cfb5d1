import { Key } from 'selenium-webdriver';
import { untilAdapterHasAnswered } from '../debug/adapter';
import { ContentAssist } from '../editor/content-assist';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { press, replaceEditorText } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { until } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { BottomBarPanel } from './bottom-bar-panel';
import { controlOf, viewIn } from './panel';

function inputOf(view: DebugConsoleView): Target {
  return targetOf(view).part('input', locators().DebugConsoleView.input);
}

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

  @step
  async clearText(): Promise<void> {
    await click(controlOf(targetOf(this), 'clear button', locators().BottomBarViews.clearText));
    await until(targetOf(this), fields.has(locators().DebugConsoleView.row), (row) => !row, 'has not been cleared');
  }

  /** Replaces the text of its input, with real input. */
  @step
  async setExpression(expression: string): Promise<void> {
    await replaceEditorText(inputOf(this), expression);
    await settle({ openEnded: true });
  }

  /** Presses Enter on this expression, or on the one that is in the input. */
  @step
  async evaluateExpression(expression?: string): Promise<void> {
    if (expression !== undefined) await this.setExpression(expression);
    await press(inputOf(this), Key.ENTER, { openEnded: true });
    await untilAdapterHasAnswered();
  }

  /** Opens the suggestions for its input, unless they are showing. */
  @step
  async getContentAssist(): Promise<ContentAssist> {
    return ContentAssist.open(this, inputOf(this));
  }
}
