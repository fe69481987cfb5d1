import type { WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText, until } from '../engine/read';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { EditorView } from './editor-view';
import { tabFields } from './layout';

export class EditorTab extends ElementWithContextMenu {
  constructor(element: WebElement, view: EditorView) {
    super(element, view);
  }

  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), tabFields().label);
  }

  /** Clicks it, and returns when its editor is showing. */
  @step
  async select(): Promise<void> {
    await click(targetOf(this).part('title', locators().EditorView.tabTooltip), { openEnded: true });
    await until(targetOf(this), tabFields().active, Boolean, 'has not become active');
  }

  /** Whether it is the active tab of its group. */
  @step
  override async isSelected(): Promise<boolean> {
    return readFlag(targetOf(this), tabFields().active);
  }
}
