import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { Miss, notFoundError, quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { withArticle } from '../engine/target';

/** The base class of everything that offers items by name: menus, the title bar, suggestions and quick fixes. */
export abstract class Menu extends AbstractElement {
  /** Returns the item with this whole label, or `undefined` if there is none. */
  abstract getItem(name: string): Promise<MenuItem | undefined>;

  /** Returns the menu's items in the order in which they are shown. */
  abstract getItems(): Promise<MenuItem[]>;

  /** Returns whether the menu has an item with this whole label, enabled or not. Submenus are not searched. */
  @step
  async hasItem(name: string): Promise<boolean> {
    return (await this.getItem(name)) !== undefined;
  }

  /**
   * Clicks an item, or several in turn to go through submenus. Returns the submenu that the last item has opened, or
   * `undefined` if it has none. Throws if an item is missing, or if one before the last has no submenu.
   * @param path the whole label of each item; with none, this menu itself is returned
   */
  @step
  async select(...path: string[]): Promise<Menu | undefined> {
    const [name, ...rest] = path;
    if (name === undefined) return this;
    const item = await this.getItem(name);
    if (!item) {
      const labels: string[] = [];
      for (const other of await this.getItems()) labels.push(await other.getLabel());
      throw new Miss(`No item ${quote(name)} in ${withArticle(targetOf(this).fullName)}`, {
        details: [`Its items: ${quoteAll(labels)}`],
      }).toError();
    }
    const submenu = await item.select();
    if (rest.length > 0 && !submenu)
      throw notFoundError(`The item ${quote(name)} has been run: it has no submenu to find ${quoteAll(rest)} in`);
    return rest.length > 0 ? submenu?.select(...rest) : submenu;
  }
}

/** The base class of the items of a `Menu`. Get one from `Menu.getItem()` or `getItems()`. */
export abstract class MenuItem extends AbstractElement {
  /** The menu that the item belongs to. A subclass sets it in its constructor. */
  protected parent!: Menu;
  /** What `getLabel()` returns. A subclass sets it in its constructor, or overrides that method. */
  protected label!: string;

  /** Clicks the item. Returns its submenu, or `undefined` if it has none. */
  @step
  async select(): Promise<Menu | undefined> {
    await click(targetOf(this), { mayRunExtension: true });
    return undefined;
  }

  /** Returns the menu that this item was found in. */
  getParent(): Menu {
    return this.parent;
  }

  /** Returns the item's label. Await the result, since some kinds of item read the label from the window. */
  getLabel(): string | Promise<string> {
    return this.label;
  }
}
