import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { Miss, notFoundError, quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { withArticle } from '../engine/target';

/** Anything that offers items by name. */
export abstract class Menu extends AbstractElement {
  abstract getItem(name: string): Promise<MenuItem | undefined>;

  abstract getItems(): Promise<MenuItem[]>;

  @step
  async hasItem(name: string): Promise<boolean> {
    return (await this.getItem(name)) !== undefined;
  }

  /** Clicks along a path of items. Resolves to the submenu that the last one opened, if it opened one. */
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

export abstract class MenuItem extends AbstractElement {
  protected parent!: Menu;
  protected label!: string;

  /** Clicks it. Resolves to its submenu, if it has one. */
  @step
  async select(): Promise<Menu | undefined> {
    await click(targetOf(this), { mayRunExtension: true });
    return undefined;
  }

  getParent(): Menu {
    return this.parent;
  }

  getLabel(): string | Promise<string> {
    return this.label;
  }
}
