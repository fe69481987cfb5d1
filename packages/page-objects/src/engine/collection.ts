import type { Locator } from 'selenium-webdriver';
import type { Field, Fields, Row, Scan, PathSegment, Values } from '../in-page/protocol';
import { currentCall } from './call';
import type { Call } from './call-state';
import { bestMatch, type MatchOptions } from './matching';
import { Miss, orThrow, quote, quoteAll } from './miss';
import { observe } from './observe';
import { keepListed } from './read-ahead';
import { requireQuery, Target, withArticle } from './target';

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
  /** For the rows of a list that keeps only those in view in the DOM. In a tree, a row is also known by its ancestors. */
  virtual?: 'list' | 'tree';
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
  /** In a tree, its depth, from 1. */
  level: number;
  /** In a tree, the row above it, if that was read too. */
  parent: Item<F> | undefined;
  target: Target;
}

export interface SearchOptions extends MatchOptions {
  /** Take an empty list for one that is still being filled. */
  awaitFirst?: boolean;
}

export type ItemsCheck<F extends Fields, T> = (
  items: Item<F>[] | Miss,
  isBusy: boolean,
) => T | Miss | Promise<T | Miss>;

export interface ScanRange extends Scan {
  /** The labels above the rows, for a scan that does not start at the top. */
  ancestors?: readonly (string | null)[];
}

/** Undefined if the list was there and the item was not. Any other miss is an error. */
export function unlessAbsent<T>(result: T | Miss): T | undefined {
  if (!(result instanceof Miss) || !result.options.isItem) return orThrow(result);
  for (let call: Call | undefined = currentCall(); call; call = call.parent) call.lastAbsence = result;
  return undefined;
}

/** Things of one kind inside another, read in one round trip. */
export class Collection<F extends Fields> {
  /** If the last reading found none of them, the time since which no reading has. */
  emptySince: number | undefined;

  constructor(private readonly spec: CollectionSpec<F>) {}

  /** All of them. As an empty list may be one that is about to be filled, that answer waits for a quiet window. */
  async all({ onlyRendered = false }: { onlyRendered?: boolean } = {}): Promise<Item<F>[]> {
    const judge: ItemsCheck<F, Item<F>[]> = (items, isBusy) =>
      items instanceof Miss || items.length > 0
        ? items
        : new Miss('None', { isItem: true, retry: isBusy ? 'untilDeadline' : 'untilQuiet' });
    return unlessAbsent(await this.watch(judge, onlyRendered ? undefined : {})) ?? [];
  }

  /** Those that are in the DOM at this moment. */
  async now(): Promise<Item<F>[]> {
    return orThrow(await this.watch((items) => items));
  }

  /** The one with that label or index, or a miss that lists those there are. */
  search(wanted: string | RegExp | number, options: SearchOptions = {}): Promise<Item<F> | Miss> {
    const judge: ItemsCheck<F, Item<F>> = (items, isBusy) => {
      if (items instanceof Miss) return items;
      // While the list is filling, the exact match may be yet to come.
      const found =
        typeof wanted === 'number'
          ? items.find(({ index }) => index === wanted)
          : bestMatch(items, ({ label }) => label, wanted, { ...options, partial: options.partial && !isBusy });
      const isFilling = isBusy || (options.awaitFirst && items.length === 0);
      return found ?? this.missOf(wanted, items).with({ retry: isFilling ? 'untilDeadline' : 'untilQuiet' });
    };
    if (typeof wanted === 'number') return this.watch(judge, { index: wanted });
    return this.watch(judge, typeof wanted === 'string' ? { stopAt: { field: 'label', value: wanted } } : {});
  }

  /** The same, with undefined for an item that is not there. A missing owner is still an error. */
  async find(wanted: string | RegExp | number, options?: SearchOptions): Promise<Item<F> | undefined> {
    return unlessAbsent(await this.search(wanted, options));
  }

  async get(wanted: string | RegExp | number, options?: SearchOptions): Promise<Item<F>> {
    return orThrow(await this.search(wanted, options));
  }

  /** The one that `choose` picks among those in the DOM, or undefined if it picks none while the window changes. */
  async choose(choose: (items: Item<F>[]) => Item<F> | undefined): Promise<Item<F> | undefined> {
    return unlessAbsent(
      await this.watch((items) => (items instanceof Miss ? items : (choose(items) ?? this.missOf('', items)))),
    );
  }

  /** Shows the judge those in the DOM, or those that a scan reaches, and again after each change, until it accepts them. */
  watch<T>(judge: ItemsCheck<F, T>, reach?: ScanRange): Promise<T | Miss> {
    const { owner, each, fields, virtual, busy, includeHidden } = this.spec;
    const ownFields: Fields = busy ? { busy } : {};
    const args = { query: requireQuery(each), fields, includeHidden, ownFields, scan: virtual ? reach : undefined };
    return observe({ op: 'list', args, target: owner }, (result) => {
      if (result instanceof Miss) return judge(result, false);
      const items = this.#itemsOf(result.rows, reach?.ancestors);
      this.emptySince = items.length > 0 ? undefined : (this.emptySince ?? Date.now());
      keepListed(
        fields,
        items.map(({ target, values }) => [target, values]),
      );
      return judge(items, typeof result.own.busy === 'string');
    });
  }

  missOf(wanted: string | RegExp | number, items: readonly Item<F>[]): Miss {
    const { noun, owner } = this.spec;
    const what = typeof wanted === 'number' ? `at index ${wanted}` : quote(wanted);
    const present =
      items.length > 0 ? `Its ${noun}s: ${quoteAll(items.map(({ label }) => label))}` : `It has no ${noun}s.`;
    return new Miss(`No ${noun} ${what} in ${withArticle(owner.fullName)}`, { details: [present], isItem: true });
  }

  #itemsOf(allRows: readonly Row[], topAncestors: readonly (string | null)[] = []): Item<F>[] {
    const { owner, noun, each, fields, identity = ['label'], virtual, include } = this.spec;
    const keyFields = identity === 'node' ? [] : (identity as readonly string[]);
    const query = requireQuery(each);

    const families = new Map<string, { count: number }>();
    const above: Row[] = [];
    const rows = allRows
      .filter(({ values }) => include?.(values as Values<F>) ?? true)
      .map((row) => {
        while (above.length > 0 && (virtual !== 'tree' || (above.at(-1) as Row).level >= row.level)) above.pop();
        const parent = above.at(-1);
        const ancestors = [...topAncestors, ...above.map(({ values }) => values.label ?? null)];
        above.push(row);
        const keyText = JSON.stringify([parent?.index, keyFields.map((name) => row.values[name])]);
        const family = families.get(keyText) ?? { count: 0 };
        families.set(keyText, family);
        return { row, parent, ancestors, family, position: family.count++ };
      });

    const items = new Map<Row | undefined, Item<F>>();
    let previous: Target | undefined;
    for (const [place, { row, parent, ancestors, family, position }] of rows.entries()) {
      const { node, values, index, level } = row;
      const segment: PathSegment = { query, node };
      if (identity === 'node') segment.endsWithNode = true;
      else segment.key = keyFields.map((name) => ({ field: fields[name] as Field, value: values[name] ?? null }));
      if (identity !== 'node')
        segment.amongDuplicates = virtual === 'tree' ? { position: 0, count: 1 } : { position, count: family.count };
      if (virtual) segment.row = index;
      if (virtual === 'tree')
        segment.branch = {
          level,
          ancestors,
          label: fields.label as Field,
          position: (family.count > 1 && row.position) || undefined,
        };

      const label = values.label ?? '';
      const target = new Target({
        name: label ? `${noun} ${quote(label)}` : `${noun} ${place}`,
        parent: owner,
        segment,
      });
      target.linkAfter(previous);
      previous = target;
      items.set(row, {
        label,
        values: values as Values<F>,
        index: segment.row ?? place,
        level,
        parent: items.get(parent),
        target,
      });
    }
    return [...items.values()];
  }
}
