import { Key, type WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { pressShortcut } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click, type ClickOptions } from '../engine/pointer';
import { isShownNow, peek, readFlag, readText, untilShown } from '../engine/read';
import { afterDebounce, expectDebounce, settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { Menu, MenuItem } from './menu';

/** A menu ignores clicks for this many ms after it opens, so that the click that opened it cannot choose an item. */
const inputIgnoredFor = 100;

function anyMenu(): Target {
  const advice = 'On macOS, a menu is in the DOM only with the setting "window.menuStyle": "custom".';
  return Target.inWorkbench('open menu', locators().ContextMenu.constructor, {
    closable: true,
    endsWithNode: true,
    advice,
  });
}

function labelField(): Field {
  const { itemText, itemLabel } = locators().ContextMenu;
  return fields.attribute(itemText, itemLabel);
}

/** Presses Escape until no menu is open and the menu bar has given the focus back. */
export async function closeMenus(): Promise<void> {
  const menuBarHasFocus = async (): Promise<boolean> =>
    Boolean(
      (await peek(Target.inWorkbench('menu bar', locators().TitleBar.menuBar), { focused: fields.focused() }))?.focused,
    );
  while ((await isShownNow(anyMenu())) || (await menuBarHasFocus())) {
    await pressShortcut(Key.ESCAPE);
    await settle();
  }
}

/** The menus for which the `inputIgnoredFor` delay has been started. */
const seen = new WeakSet<ContextMenu>();

/**
 * Starts the `inputIgnoredFor` delay when a menu is first seen. A menu that we did not open needs the delay too: the
 * test may have opened it a moment ago with a plain Selenium right-click.
 */
function noteOpen(menu: ContextMenu): ContextMenu {
  if (!seen.has(menu)) expectDebounce(inputIgnoredFor);
  seen.add(menu);
  return menu;
}

async function untilOpen(menu: Target, owner: WebElement): Promise<ContextMenu> {
  await untilShown(menu);
  return noteOpen(new ContextMenu(owner, new LiveElement(menu)));
}

/** Closes any open menu, clicks `opener`, and returns the menu that the click opens. */
export async function openMenu(opener: Target, options: ClickOptions = {}): Promise<ContextMenu> {
  await closeMenus();
  await click(opener, options);
  return untilOpen(anyMenu(), new LiveElement(opener));
}

/**
 * An open menu: a context menu, a button's drop-down menu, a submenu, or a menu of the menu bar. Get one from
 * `openContextMenu()` of a page object, `open()` of a toolbar button, or `select()` of a menu item.
 */
export class ContextMenu extends Menu {
  /**
   * Stands for a menu that is already open. It does not open one.
   * @param containingElement the element that the menu belongs to
   * @param menuElement the menu itself; the default is the menu that is open at first use
   */
  constructor(containingElement: WebElement, menuElement?: WebElement) {
    super(menuElement ?? new LiveElement(anyMenu()), containingElement);
  }

  /**
   * Returns the item with this whole label, enabled or not, or `undefined` if there is none. Submenus are not searched.
   */
  @step
  async getItem(name: string): Promise<ContextMenuItem | undefined> {
    const item = await this.#items().find(name);
    return item && new ContextMenuItem(new LiveElement(item.target), noteOpen(this));
  }

  /** Returns the menu's items from top to bottom, including disabled ones. */
  @step
  async getItems(): Promise<ContextMenuItem[]> {
    return (await this.#items().now()).map(
      ({ target }) => new ContextMenuItem(new LiveElement(target), noteOpen(this)),
    );
  }

  /** Presses Escape until no menu is open, so parent menus close too. */
  @step
  async close(): Promise<void> {
    await closeMenus();
  }

  #items(): Collection<{ label: Field }> {
    return new Collection({
      owner: targetOf(this),
      noun: 'item',
      each: locators().ContextMenu.itemElement,
      fields: { label: labelField() },
    });
  }
}

/** One item of an open menu. Get it from `ContextMenu.getItem()` or `getItems()`. */
export class ContextMenuItem extends MenuItem {
  /** Wraps an item's element. Tests get an item from `ContextMenu` instead. */
  constructor(item: WebElement, parent: Menu) {
    super(item, parent);
    this.parent = parent;
  }

  /**
   * Clicks the item. Returns its submenu once that shows, or `undefined` if the item has no submenu and has been run.
   * Throws if the item is disabled.
   */
  @step
  override async select(): Promise<Menu | undefined> {
    const { itemNesting, itemLink, constructor: menu } = locators().ContextMenu;
    const item = targetOf(this);
    const nests = await readFlag(item, fields.has(itemNesting));
    await afterDebounce({ mayRunExtension: false });
    await click(item.part(item.name, itemLink), { mayRunExtension: !nests });
    if (nests) return untilOpen(item.part('submenu', menu, { closable: true }), this);
    // VS Code leaves a button's menu open if the toolbar was redrawn meanwhile.
    if (await isShownNow(item)) await closeMenus();
    return undefined;
  }

  /** Returns the item's label, without its keyboard shortcut. */
  @step
  override async getLabel(): Promise<string> {
    return readText(targetOf(this), labelField());
  }
}
