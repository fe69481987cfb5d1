import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readText } from '../engine/read';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from './context-menu';
import { Menu, MenuItem } from './menu';

const advice = 'The web host and macOS have no such buttons in the page.';

function labelField(): Field {
  return fields.attribute(locators().TitleBar.itemLabel);
}

/**
 * The window's title bar and its menu bar. Get it with `new TitleBar()`. On macOS the menus are native, so use
 * `MacTitleBar` for them.
 */
export class TitleBar extends Menu {
  /** Stands for the title bar. Nothing is looked up until a method is called. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('title bar', locators().TitleBar.constructor)));
  }

  /**
   * Returns the top-level menu with this name, such as `'File'`, without opening it, or `undefined` if the bar shows
   * none.
   */
  @step
  async getItem(name: string): Promise<TitleBarItem | undefined> {
    const item = await this.#items().find(name);
    return item && new TitleBarItem(item.label, this);
  }

  /** Returns the top-level menus from left to right. Those that do not fit into the bar are left out. */
  @step
  async getItems(): Promise<TitleBarItem[]> {
    return (await this.#items().all()).map(({ label }) => new TitleBarItem(label, this));
  }

  /** Returns the text of the window title in the middle of the bar. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.joinedText(locators().TitleBar.title));
  }

  /** Returns the minimise, maximise and close buttons. It does not check that the window has them. */
  getWindowControls(): WindowControls {
    return new WindowControls(this);
  }

  #items(): Collection<{ label: Field }> {
    return new Collection({
      owner: targetOf(this),
      noun: 'menu',
      each: locators().TitleBar.itemElement,
      fields: { label: labelField() },
    });
  }
}

/** A top-level entry of the menu bar, such as "File". Get it from `TitleBar.getItem()` or `getItems()`. */
export class TitleBarItem extends MenuItem {
  /** Stands for the entry with exactly this label. Nothing is looked up until a method is called. */
  constructor(label: string, parent: Menu) {
    const found = {
      query: requireQuery(locators().TitleBar.itemElement),
      key: [{ field: labelField(), value: label }],
    };
    super(
      new LiveElement(new Target({ name: `menu ${JSON.stringify(label)}`, parent: targetOf(parent), segment: found })),
      parent,
    );
    this.parent = parent;
    this.label = label;
  }

  /** Closes any open menu, clicks the entry, and returns its menu once that shows. */
  @step
  override async select(): Promise<ContextMenu> {
    return openMenu(targetOf(this).part('title', locators().TitleBar.itemTitle));
  }
}

/**
 * The minimise, maximise and close buttons of the window. Get them from `TitleBar.getWindowControls()`. Only desktop VS
 * Code on Linux and Windows draws them, and elsewhere their methods throw.
 */
export class WindowControls extends AbstractElement {
  /** Stands for the buttons in a title bar. Nothing is looked up until a method is called. */
  constructor(bar: TitleBar = new TitleBar()) {
    super(
      new LiveElement(targetOf(bar).part('window controls', locators().WindowControls.constructor, { advice })),
      bar,
    );
  }

  /** Clicks the minimise button. */
  minimize(): Promise<void> {
    return this.#press('minimize');
  }

  /** Clicks the maximise button, which shows only while the window is not maximised. */
  maximize(): Promise<void> {
    return this.#press('maximize');
  }

  /** Clicks the restore button, which shows only while the window is maximised. */
  restore(): Promise<void> {
    return this.#press('restore');
  }

  /** Clicks the close button. This ends the session, so later calls fail. */
  close(): Promise<void> {
    return this.#press('close');
  }

  @step
  async #press(button: 'minimize' | 'maximize' | 'restore' | 'close'): Promise<void> {
    await click(targetOf(this).part(`${button} button`, locators().WindowControls[button], { advice }));
  }
}
