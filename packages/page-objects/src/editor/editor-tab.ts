import type { WebElement } from 'selenium-webdriver';
import { decorationOf, type FileDecoration } from '../controls/file-decoration';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { readFlag, readText } from '../engine/read';
import { ElementWithContextMenu } from '../menus/menu-owners';
import type { EditorView } from './editor-view';
import { tabFields } from './layout';
import { selectTab } from './tracked-tab';

/**
 * The tab of an open editor. Get one from `Editor.getTab()`, or from `getTabByTitle()`, `getOpenTabs()` or
 * `getActiveTab()` of an `EditorView` or an `EditorGroup`.
 */
export class EditorTab extends ElementWithContextMenu {
  /** Wraps a tab's element. Tests get a tab from `EditorView` instead. */
  constructor(element: WebElement, view: EditorView) {
    super(element, view);
  }

  /** Returns the name that the tab shows. For an untitled editor, that may be the first line of its text. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), tabFields().label);
  }

  /** Clicks the tab, and waits until it is the active tab of its group. */
  @step
  async select(): Promise<void> {
    await selectTab(targetOf(this));
  }

  /** Returns the badge, colour and tooltip that file decorations give the tab, or `undefined` if it has none. */
  @step
  async getDecoration(): Promise<FileDecoration | undefined> {
    return decorationOf(targetOf(this));
  }

  /** Returns whether this is the active tab of its group, even if another group has the focus. */
  @step
  override async isSelected(): Promise<boolean> {
    return readFlag(targetOf(this), tabFields().active);
  }
}
