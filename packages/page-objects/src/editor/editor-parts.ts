import { Key, type WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { entriesIn } from '../controls/action-widget';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { pressShortcut } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { isShownNow, readText, untilGone } from '../engine/read';
import { locators } from '../engine/window';
import { type ContextMenu, openMenu } from '../menus/context-menu';
import { Menu, MenuItem } from '../menus/menu';
import { ElementWithContextMenu } from '../menus/menu-owners';

export async function closeWithEscape(popUp: AbstractElement): Promise<void> {
  if (await isShownNow(targetOf(popUp))) await pressShortcut(Key.ESCAPE);
  await untilGone(targetOf(popUp));
}

/** The highlight of the selected text in a text editor. Get it from `TextEditor.getSelection()`. */
export class Selection extends ElementWithContextMenu {
  /** Right-clicks inside the selection, so that the text stays selected, and returns the menu once it shows. */
  @step
  override async openContextMenu(): Promise<ContextMenu> {
    return openMenu(targetOf(this), { button: 'right', through: locators().TextEditor.editorContainer });
  }
}

/**
 * One link of a code lens. Get it from `TextEditor.getCodeLens()` or `getCodeLenses()`. `getText()` returns its title,
 * and `click()` runs its command.
 */
export class CodeLens extends AbstractElement {
  /** Returns the link's `title` attribute, or `''` if it has none. It does not move the mouse. */
  @step
  async getTooltip(): Promise<string> {
    return readText(targetOf(this), fields.attribute('title'));
  }
}

/** The hover of a text editor. Get it from `TextEditor.openHover()`. */
export class EditorHover extends AbstractElement {
  /** Returns the rendered text of each part of the hover, from top to bottom: diagnostics and providers' contents. */
  @step
  async getContents(): Promise<string[]> {
    const rows = new Collection({
      owner: targetOf(this),
      noun: 'part',
      each: locators().EditorHover.row,
      fields: { label: fields.text() },
    });
    return (await rows.all()).map(({ label }) => label);
  }

  /** Presses Escape if the hover is showing, and waits until it is gone. */
  @step
  async close(): Promise<void> {
    await closeWithEscape(this);
  }
}

class QuickFixItem extends MenuItem {
  constructor(element: WebElement, label: string, parent: Menu) {
    super(element, parent);
    this.parent = parent;
    this.label = label;
  }
}

/**
 * The list of quick fixes and other code actions. Get it from `TextEditor.openQuickFixes()`. `select(title)` applies
 * one.
 */
export class QuickFixMenu extends Menu {
  /** Returns the code action with this whole title, scrolling to it if necessary, or `undefined` if there is none. */
  @step
  async getItem(name: string): Promise<MenuItem | undefined> {
    const entry = await entriesIn(targetOf(this)).find(name);
    return entry && new QuickFixItem(new LiveElement(entry.target), entry.label, this);
  }

  /** Returns all code actions from top to bottom, in view or not. Group headings are left out. */
  @step
  async getItems(): Promise<MenuItem[]> {
    return (await entriesIn(targetOf(this)).all()).map(
      ({ target, label }) => new QuickFixItem(new LiveElement(target), label, this),
    );
  }

  /** Presses Escape if the list is showing, and waits until it is gone. */
  @step
  async close(): Promise<void> {
    await closeWithEscape(this);
  }
}
