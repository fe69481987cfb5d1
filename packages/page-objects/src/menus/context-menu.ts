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

/** A menu ignores clicks for this many ms, so that the one that opened it cannot choose an item. */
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

/** The menus that have been seen open, and for which that wait has therefore begun. */
const seen = new WeakSet<ContextMenu>();

/** A test may have opened it a moment ago with the driver's own right click. */
function noteOpen(menu: ContextMenu): ContextMenu {
  if (!seen.has(menu)) expectDebounce(inputIgnoredFor);
  seen.add(menu);
  return menu;
}

async function opened(menu: Target, owner: WebElement): Promise<ContextMenu> {
  await untilShown(menu);
  return noteOpen(new ContextMenu(owner, new LiveElement(menu)));
}

/** Clicks a thing, and returns the menu that this opens. */
export async function openMenu(opener: Target, options: ClickOptions = {}): Promise<ContextMenu> {
  await closeMenus();
  await click(opener, options);
  return opened(anyMenu(), new LiveElement(opener));
}

/** A context menu, a drop-down menu, or one of the menu bar's. */
export class ContextMenu extends Menu {
  /** Without `menuElement`, it is the menu that is open at first use. */
  constructor(containingElement: WebElement, menuElement?: WebElement) {
    super(menuElement ?? new LiveElement(anyMenu()), containingElement);
  }

  @step
  async getItem(name: string): Promise<ContextMenuItem | undefined> {
    const item = await this.#items().find(name);
    return item && new ContextMenuItem(new LiveElement(item.target), noteOpen(this));
  }

  /** Its items, disabled ones too. */
  @step
  async getItems(): Promise<ContextMenuItem[]> {
    return (await this.#items().now()).map(
      ({ target }) => new ContextMenuItem(new LiveElement(target), noteOpen(this)),
    );
  }

  /** Closes it, and the menus that it came from, with Escape. */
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

export class ContextMenuItem extends MenuItem {
  constructor(item: WebElement, parent: Menu) {
    super(item, parent);
    this.parent = parent;
  }

  /** Clicks it; a disabled item is an error. Resolves to its submenu, if it has one. */
  @step
  override async select(): Promise<Menu | undefined> {
    const { itemNesting, itemLink, constructor: menu } = locators().ContextMenu;
    const item = targetOf(this);
    const nests = await readFlag(item, fields.has(itemNesting));
    await afterDebounce({ mayRunExtension: false });
    await click(item.part(item.name, itemLink), { mayRunExtension: !nests });
    if (nests) return opened(item.part('submenu', menu, { closable: true }), this);
    // VS Code leaves a button's menu open if the toolbar was redrawn meanwhile.
    if (await isShownNow(item)) await closeMenus();
    return undefined;
  }

  @step
  override async getLabel(): Promise<string> {
    return readText(targetOf(this), labelField());
  }
}
