import type { Locator, WebElement } from 'selenium-webdriver';
import { asStep } from './engine/call';
import { Collection } from './engine/collection';
import { targetFrom } from './engine/custom-target';
import { fields } from './engine/fields';
import { LiveElement } from './engine/live-element';

export interface ItemListOptions {
  /** What errors call one item: `No task "Dust" in …`. */
  noun: string;
  each: Locator;
  /** The part of an item that holds its label. By default, its whole text. */
  label?: Locator;
  /** Set for the rows of one of VS Code's own lists, which keep only those in view in the DOM. */
  virtual?: boolean;
}

/** Items of one kind inside an element, found as the built-in page objects find theirs: in one round trip, by exact label. */
export class ItemList<T extends WebElement = WebElement> {
  readonly #items: Collection<{ label: ReturnType<typeof fields.text> }>;
  readonly #wrap: (element: WebElement) => T;

  /** @param wrap makes a page object of your own from an item's element */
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

  getAll(): Promise<T[]> {
    return asStep(async () => (await this.#items.all()).map(({ target }) => this.#wrap(new LiveElement(target))));
  }

  getLabels(): Promise<string[]> {
    return asStep(async () => (await this.#items.all()).map(({ label }) => label));
  }

  /** The item with that label or index. If there is none, the error lists those there are. */
  get(wanted: string | RegExp | number): Promise<T> {
    return asStep(async () => this.#wrap(new LiveElement((await this.#items.get(wanted)).target)));
  }
}
