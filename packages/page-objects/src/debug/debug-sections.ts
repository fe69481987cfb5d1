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

/** The dot at the start of a row in the Breakpoints section. `BreakpointSectionItem.getBreakpoint` returns it. */
export class SectionBreakpoint extends ElementWithContextMenu {}

/**
 * A row of the Breakpoints section; the methods of `DebugBreakpointSection` return these. For a breakpoint in a file,
 * the label is the file's name.
 */
export class BreakpointSectionItem extends CustomTreeItem {
  /** The dot at the start of the row. It is not looked up until it is used. */
  getBreakpoint(): Promise<SectionBreakpoint> {
    return Promise.resolve(new SectionBreakpoint(locators().BreakpointSectionItem.icon, this));
  }

  /** Whether the row's checkbox is ticked. */
  isBreakpointEnabled(): Promise<boolean> {
    return this.isChecked();
  }

  /** Clicks the row's checkbox unless it is in that state, and waits until it is. */
  setBreakpointEnabled(value: boolean): Promise<void> {
    return this.setChecked(value);
  }

  /** The folder of the breakpoint's file within the workspace, such as `src`, or `''` for a file at the top. */
  @step
  async getBreakpointFilePath(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().BreakpointSectionItem.path));
  }

  /** The 1-based line number, or `NaN` for a breakpoint that has no line, such as one on exceptions. */
  @step
  async getBreakpointLine(): Promise<number> {
    return Number.parseInt(await readText(targetOf(this), fields.text(locators().BreakpointSectionItem.line)), 10);
  }
}

/** The Breakpoints section of the "Run and Debug" view. `DebugView.getBreakpointSection` returns it. */
export class DebugBreakpointSection extends GenericCustomTreeSection<BreakpointSectionItem> {
  /** Wraps the section's element. Tests use `DebugView.getBreakpointSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, BreakpointSectionItem);
  }

  /** @internal */
  override treeOfRows(): Tree {
    const { line, path } = locators().BreakpointSectionItem;
    return new Tree<Fields>(targetOf(this), {
      // The column is left out of a row's identity, since it shows only while a session has verified the breakpoint.
      fields: { line: fields.joinedText(line, '^(\\d+)'), path: fields.joinedText(path) },
      identity: ['line', 'path'],
    });
  }
}

/**
 * A variable or a scope in the Variables section; the methods of `DebugVariableSection` return these. A variable's
 * label is its name as shown, such as `count =`.
 */
export class VariableSectionItem extends CustomTreeItem {
  /** The name as shown, including what separates it from the value: `count =`. */
  getVariableName(): Promise<string> {
    return this.getLabel();
  }

  /** The value as shown, or `''` for a row that has none, such as a scope. */
  @step
  async getVariableValue(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().VariableSectionItem.value));
  }

  /** An alias of `getVariableName`, since VS Code does not have this tooltip in the DOM. */
  getVariableNameTooltip(): Promise<string> {
    return this.getLabel();
  }

  /** An alias of `getVariableValue`, since VS Code does not have this tooltip in the DOM. */
  getVariableValueTooltip(): Promise<string> {
    return this.getVariableValue();
  }

  /** An alias of `getVariableName`, since VS Code does not have a variable's tooltip in the DOM. */
  override getTooltip(): Promise<string> {
    return this.getVariableNameTooltip();
  }

  /**
   * Double-clicks the variable, types the value and presses Enter, then waits for the debugger to respond and the views
   * to update. It does not check that the debugger has accepted the value.
   * @param value an expression in the language being debugged, so a string needs its quotes
   */
  @step
  async setVariableValue(value: string): Promise<void> {
    const row = targetOf(this);
    const { name, input, inputOfFocusedRow } = locators().VariableSectionItem;
    await click(row.part('name', name), { double: true });
    // While it is being edited, the row shows no name to find it by, so the field is found through the focused row.
    await enter((row.parent as Target).part('value field', inputOfFocusedRow), value);
    await until(row, fields.shown(input), (shown) => !shown, 'has not taken the value');
    await untilAdapterHasAnswered();
    await untilViewsRedrawn();
  }
}

/** The Variables section of the "Run and Debug" view. `DebugView.getVariablesSection` returns it. */
export class DebugVariableSection extends GenericCustomTreeSection<VariableSectionItem> {
  /** Wraps the section's element. Tests use `DebugView.getVariablesSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, VariableSectionItem);
  }
}

/**
 * A session, a thread or a stack frame in the Call Stack section. The methods of `DebugCallStackSection` return these.
 */
export class CallStackItem extends CustomTreeItem {
  /** The text beside the label: the state of a session or thread, or the file and position of a frame. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CallStackItem.text));
  }
}

/** The Call Stack section of the "Run and Debug" view. `DebugView.getCallStackSection` returns it. */
export class DebugCallStackSection extends GenericCustomTreeSection<CallStackItem> {
  /** Wraps the section's element. Tests use `DebugView.getCallStackSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, CallStackItem);
  }
}

/** An expression in the Watch section. The methods of `WatchSection` return these. */
export class WatchSectionItem extends CustomTreeItem {
  /** The expression's value as shown at this moment, or `''` if none is shown. */
  @step
  async getValue(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().VariableSectionItem.value));
  }

  /** Clicks the row's remove button, and waits until the row has gone. */
  @step
  async remove(): Promise<void> {
    await click(targetOf(this).part('remove button', locators().WatchSection.remove));
    await untilGone(targetOf(this));
  }
}

/** The Watch section of the "Run and Debug" view. `DebugView.getWatchSection` returns it. */
export class WatchSection extends GenericCustomTreeSection<WatchSectionItem> {
  /** Wraps the section's element. Tests use `DebugView.getWatchSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, WatchSectionItem);
  }

  /** Clicks "Add Expression", types the expression and presses Enter, then waits up to 5 s for it to be evaluated. */
  @step
  async addItem(name: string): Promise<void> {
    await this.#press('add');
    const input = targetOf(this).part('expression field', locators().WatchSection.input, { closable: true });
    await enter(input, name);
    await untilGone(input);
    await untilViewsRedrawn();
  }

  /**
   * Waits up to 5 s for evaluations in progress to finish and show. It starts none: VS Code evaluates the expressions
   * by itself whenever the program stops.
   */
  @step
  async refresh(): Promise<void> {
    await untilViewsRedrawn();
  }

  /** Clicks "Remove All Expressions" unless it is disabled, and waits until the section is empty. */
  @step
  async removeAllExpressions(): Promise<void> {
    await this.#press('removeAll');
    await until(targetOf(this), fields.has(locators().TreeItem.row), (row) => !row, 'still has expressions');
  }

  /** Clicks "Collapse All" in the section's header. It does nothing if the button is disabled. */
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
