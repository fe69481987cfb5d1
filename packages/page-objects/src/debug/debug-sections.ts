import { Key, type WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { press, replaceText } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText, until, untilGone, untilShown } from '../engine/read';

import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Fields } from '../in-page/protocol';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { ViewContent } from '../side-bar/view-content';
import { Tree } from '../trees/tree';
import { CustomTreeItem } from '../trees/tree-item';
import { GenericCustomTreeSection } from '../trees/tree-sections';
import { untilAdapterHasAnswered, untilViewsRedrawn } from './adapter';

async function enter(input: Target, text: string): Promise<void> {
  await untilShown(input);
  await replaceText(input, text);
  await press(input, Key.ENTER, { mayRunExtension: true });
}

/** The dot before a breakpoint's row. */
export class SectionBreakpoint extends ElementWithContextMenu {}

export class BreakpointSectionItem extends CustomTreeItem {
  getBreakpoint(): Promise<SectionBreakpoint> {
    return Promise.resolve(new SectionBreakpoint(locators().BreakpointSectionItem.icon, this));
  }

  isBreakpointEnabled(): Promise<boolean> {
    return this.isChecked();
  }

  setBreakpointEnabled(value: boolean): Promise<void> {
    return this.setChecked(value);
  }

  /** Its folder within the workspace, which is empty at the top. */
  @step
  async getBreakpointFilePath(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().BreakpointSectionItem.path));
  }

  /** NaN for a breakpoint that has no line, such as one on exceptions. */
  @step
  async getBreakpointLine(): Promise<number> {
    return Number.parseInt(await readText(targetOf(this), fields.text(locators().BreakpointSectionItem.line)), 10);
  }
}

export class DebugBreakpointSection extends GenericCustomTreeSection<BreakpointSectionItem> {
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, BreakpointSectionItem);
  }

  /** @internal */
  override treeOfRows(): Tree {
    const { line, path } = locators().BreakpointSectionItem;
    return new Tree<Fields>(targetOf(this), {
      // A breakpoint shows its column only while a session has verified it.
      fields: { line: fields.joinedText(line, '^(\\d+)'), path: fields.joinedText(path) },
      identity: ['line', 'path'],
    });
  }
}

/** A variable, or a scope of them. A variable's label is its name as shown: `count =`. */
export class VariableSectionItem extends CustomTreeItem {
  getVariableName(): Promise<string> {
    return this.getLabel();
  }

  @step
  async getVariableValue(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().VariableSectionItem.value));
  }

  /** VS Code no longer has this tooltip in the DOM, so this is the name. */
  getVariableNameTooltip(): Promise<string> {
    return this.getLabel();
  }

  /** VS Code no longer has this tooltip in the DOM, so this is the value. */
  getVariableValueTooltip(): Promise<string> {
    return this.getVariableValue();
  }

  override getTooltip(): Promise<string> {
    return this.getVariableNameTooltip();
  }

  /** Double-clicks it, and types. The value is an expression of the language being debugged. */
  @step
  async setVariableValue(value: string): Promise<void> {
    const row = targetOf(this);
    const { name, input, inputOfFocusedRow } = locators().VariableSectionItem;
    await click(row.part('name', name), { double: true });
    // While it is edited, the row shows no name to be known by.
    await enter((row.parent as Target).part('value field', inputOfFocusedRow), value);
    await until(row, fields.shown(input), (shown) => !shown, 'has not taken the value');
    await untilAdapterHasAnswered();
    await untilViewsRedrawn();
  }
}

export class DebugVariableSection extends GenericCustomTreeSection<VariableSectionItem> {
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, VariableSectionItem);
  }
}

/** A session, a thread or a stack frame. */
export class CallStackItem extends CustomTreeItem {
  /** The state of a session or thread, or the place of a frame. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CallStackItem.text));
  }
}

export class DebugCallStackSection extends GenericCustomTreeSection<CallStackItem> {
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, CallStackItem);
  }
}

export class WatchSectionItem extends CustomTreeItem {
  @step
  async getValue(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().VariableSectionItem.value));
  }

  @step
  async remove(): Promise<void> {
    await click(targetOf(this).part('remove button', locators().WatchSection.remove));
    await untilGone(targetOf(this));
  }
}

export class WatchSection extends GenericCustomTreeSection<WatchSectionItem> {
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, WatchSectionItem);
  }

  /** Clicks "Add Expression", and enters it. */
  @step
  async addItem(name: string): Promise<void> {
    await this.#press('add');
    const input = targetOf(this).part('expression field', locators().WatchSection.input, { closable: true });
    await enter(input, name);
    await untilGone(input);
    await untilViewsRedrawn();
  }

  /** VS Code evaluates the expressions again whenever the program stops. This waits for that to finish. */
  @step
  async refresh(): Promise<void> {
    await untilViewsRedrawn();
  }

  @step
  async removeAllExpressions(): Promise<void> {
    await this.#press('removeAll');
    await until(targetOf(this), fields.has(locators().TreeItem.row), (row) => !row, 'still has expressions');
  }

  collapseAll(): Promise<void> {
    return this.#press('collapseAll');
  }

  @step
  async #press(button: 'add' | 'removeAll' | 'collapseAll'): Promise<void> {
    await this.expand();
    const target = targetOf(this).part('button', locators().WatchSection[button]);
    if (!(await readFlag(target, fields.hasClass('disabled')))) await click(target);
  }
}
