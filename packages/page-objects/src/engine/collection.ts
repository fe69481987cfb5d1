import type { Locator } from 'selenium-webdriver';
import type { Field, Fields, Operations, Row, Values } from '../in-page/protocol';
import { bestMatch, type MatchOptions } from './matching';
import { Miss, orThrow, quote, quoteAll } from './miss';
import { observe } from './observe';
import { requireQuery, Target, withArticle } from './target';

type Scan = Operations['list']['args']['scan'];

export interface CollectionSpec<F extends Fields> {
  owner: Target;
  /** What errors call one of them: "action". */
  noun: string;
  each: Locator;
  /** The one named `label` is what searches go by, and errors quote. */
  fields: F;
  /**
   * The fields that tell one from the others, whichever node shows it; by default the label.
   * `node` is for things that keep one node for life, and whose text may change.
   */
  identity?: readonly (keyof F)[] | 'node';
  /** The rows of a list that keeps only those in view in the DOM. */
  virtual?: boolean;
  /** A field of the owner that is set while the list is being filled. */
  busy?: Field;
  /** For buttons that show only under the pointer. */
  includeHidden?: boolean;
  /** Leaves out rows that are no items, such as separators. */
  include?: (values: Values<F>) => boolean;
}

export interface Item<F extends Fields> {
  label: string;
  values: Values<F>;
  /** Its row in a virtual list, or else its place in the collection. */
  index: number;
  target: Target;
}

export interface SearchOptions extends MatchOptions {
  /** Take an empty list for one that is still being filled. */
  awaitFirst?: boolean;
}

/** Undefined if the list was there and the item was not. Any other miss is an error. */
export function unlessAbsent<T>(result: T | Miss): T | undefined {
  return result instanceof Miss && result.options.isItem ? undefined : orThrow(result);
}

/** Things of one kind inside another, read in one round trip. */
export class Collection<F extends Fields> {
  constructor(private readonly spec: CollectionSpec<F>) {}

  /** All of them. As an empty list may be one that is about to be filled, that answer waits for a quiet window. */
  async all({ onlyRendered = false }: { onlyRendered?: boolean } = {}): Promise<Item<F>[]> {
    const none = new Miss('None', { isItem: true });
    const scan = onlyRendered ? undefined : 'all';
    return (
      unlessAbsent(await this.#observe(scan, (items) => (items instanceof Miss || items.length > 0 ? items : none))) ??
      []
    );
  }

  /** Those that are in the DOM at this moment. */
  async now(): Promise<Item<F>[]> {
    return orThrow(await this.#observe(undefined, (items) => items));
  }

  /** The one with that label or index, or a miss that lists those there are. */
  async search(wanted: string | RegExp | number, options: SearchOptions = {}): Promise<Item<F> | Miss> {
    const scan =
      typeof wanted === 'number'
        ? { index: wanted }
        : typeof wanted === 'string'
          ? { field: 'label', value: wanted }
          : 'all';
    return this.#observe(scan, (items, isBusy) => {
      if (items instanceof Miss) return items;
      // While the list is filling, the exact match may be yet to come.
      const found =
        typeof wanted === 'number'
          ? items.find(({ index }) => index === wanted)
          : bestMatch(items, ({ label }) => label, wanted, isBusy ? {} : options);
      return (
        found ??
        this.missOf(wanted, items).with({
          patience: isBusy || (options.awaitFirst && items.length === 0) ? 'full' : 'brief',
        })
      );
    });
  }

  /** The same, with undefined for an item that is not there. A missing owner is still an error. */
  async find(wanted: string | RegExp | number, options?: MatchOptions): Promise<Item<F> | undefined> {
    const result = await this.search(wanted, options);
    return unlessAbsent(result);
  }

  async get(wanted: string | RegExp | number, options?: SearchOptions): Promise<Item<F>> {
    return orThrow(await this.search(wanted, options));
  }

  /** Shows the judge those in the DOM, and again after each change, until it accepts them. */
  watch<T>(judge: (items: Item<F>[] | Miss, isBusy: boolean) => T | Miss | Promise<T | Miss>): Promise<T | Miss> {
    return this.#observe(undefined, judge);
  }

  missOf(wanted: string | RegExp | number, items: readonly Item<F>[]): Miss {
    const { noun, owner } = this.spec;
    const what = typeof wanted === 'number' ? `at index ${wanted}` : quote(wanted);
    const present =
      items.length > 0 ? `Its ${noun}s: ${quoteAll(items.map(({ label }) => label))}` : `It has no ${noun}s.`;
    return new Miss(`No ${noun} ${what} in ${withArticle(owner.fullName)}`, { details: [present], isItem: true });
  }

  #observe<T>(
    scan: Scan,
    judge: (items: Item<F>[] | Miss, isBusy: boolean) => T | Miss | Promise<T | Miss>,
  ): Promise<T | Miss> {
    const { owner, each, fields, virtual, busy, includeHidden } = this.spec;
    const ownFields: Fields = busy ? { busy } : {};
    const args = { query: requireQuery(each), fields, includeHidden, ownFields, scan: virtual ? scan : undefined };
    return observe({ op: 'list', args, target: owner }, (result) =>
      result instanceof Miss ? judge(result, false) : judge(this.#itemsOf(result.rows), Boolean(result.own.busy)),
    );
  }

  #itemsOf(allRows: readonly Row[]): Item<F>[] {
    const { owner, noun, each, fields, identity = ['label'], virtual, include } = this.spec;
    const keyFields = identity === 'node' ? [] : (identity as readonly string[]);
    const query = requireQuery(each);
    const twins = new Map<string, { count: number }>();
    const rows = allRows
      .filter(({ values }) => include?.(values as Values<F>) ?? true)
      .map((row) => {
        const keyText = JSON.stringify(keyFields.map((name) => row.values[name]));
        const family = twins.get(keyText) ?? { count: 0 };
        twins.set(keyText, family);
        return { ...row, family, position: family.count++ };
      });
    return rows.map(({ node, values, index, family, position }, place) => {
      const label = values.label ?? '';
      const key = keyFields.map((name) => ({ field: fields[name] as Field, value: values[name] ?? null }));
      const twin = { position, count: family.count };
      const step =
        identity === 'node'
          ? { query, node, mortal: true }
          : { query, node, key, twin, row: virtual ? index : undefined };
      const target = new Target({ name: label ? `${noun} ${quote(label)}` : `${noun} ${place}`, parent: owner, step });
      return { label, values: values as Values<F>, index: (virtual ? index : undefined) ?? place, target };
    });
  }
}
