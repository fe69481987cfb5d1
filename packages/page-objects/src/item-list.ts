import type { Locator, WebElement } from 'selenium-webdriver';
import { asStep } from './engine/call';
import { Collection } from './engine/collection';
import { targetFrom } from './engine/custom-target';
import { fields } from './engine/fields';
import { LiveElement } from './engine/live-element';

/** Tells an `ItemList` how to find its items and their labels. */
export interface ItemListOptions {
  /** What error messages call one item. With `task`, they read `No task "Dust" in …`. */
  noun: string;
  /** A CSS or XPath locator that matches every item within the list's owner. */
  each: Locator;
  /** The part of an item that holds its label. By default the label is the item's whole text. */
  label?: Locator;
  /**
   * Set it for one of VS Code's own lists, which keep only the rows in view in the DOM. The list is then scrolled to
   * reach the other rows.
   */
  virtual?: boolean;
}

/**
 * A list of items inside an element, for use in your own page objects: create one with `new ItemList(owner, options)`.
 * It finds items by their whole label, as the built-in page objects do, and leaves out hidden ones.
 */
export class ItemList<T extends WebElement = WebElement> {
  readonly #items: Collection<{ label: ReturnType<typeof fields.text> }>;
  readonly #wrap: (element: WebElement) => T;

  /**
   * Looks nothing up until a method is called.
   * @param owner the element that contains the items
   * @param wrap makes a page object of your own from an item's element; by default items are plain elements
   */
  constructor(
    owner: WebElement,
    { noun, each, label, virtual }: ItemListOptions,
    wrap: (element: WebElement) => T = (element): T => element as T,
  ) {
    this.#items = new Collection({
      owner: targetFrom('element', owner),
      noun,
      each,
      fields: { label: fields.text(label) },
      virtual: virtual ? 'list' : undefined,
    });
    this.#wrap = wrap;
  }

  /** All the items, in order. With none, it resolves to `[]` once the window has stopped changing. */
  getAll(): Promise<T[]> {
    return asStep(async () => (await this.#items.all()).map(({ target }) => this.#wrap(new LiveElement(target))));
  }

  /** The labels of all the items, in order. With none, it resolves to `[]` once the window has stopped changing. */
  getLabels(): Promise<string[]> {
    return asStep(async () => (await this.#items.all()).map(({ label }) => label));
  }

  /**
   * Finds one item. If there is none, it throws an error that lists the labels there are.
   * @param wanted the whole label, a pattern for the label, or a 0-based index
   */
  get(wanted: string | RegExp | number): Promise<T> {
    return asStep(async () => this.#wrap(new LiveElement((await this.#items.get(wanted)).target)));
  }
}
