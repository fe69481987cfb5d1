import type { Locator } from 'selenium-webdriver';
import type { Field, Fields, Row, Scan, PathSegment, Values } from '../in-page/protocol';
import { currentCall } from './call';
import type { Call } from './call-state';
import { tolerate } from './leniency';
import { bestMatch, type MatchOptions } from './matching';
import { capitalised, Miss, orThrow, quote, quoteAll } from './miss';
import { observe } from './observe';
import { keepListed } from './read-ahead';
import { requireQuery, Target, withArticle } from './target';

export interface CollectionSpec<F extends Fields> {
  owner: Target;
  /** What error messages call an item, such as "action". */
  noun: string;
  each: Locator;
  /** What to read from each item. Searches match the field named `label`, and errors quote it. */
  fields: F;
  /**
   * The fields that identify an item, whichever DOM node shows it. The default is the label. Use `'node'` for items
   * that keep one node for life, and whose text may change.
   */
  identity?: readonly (keyof F)[] | 'node';
  /** For a list that keeps only the rows in view in the DOM. In a tree, a row's ancestors also identify it. */
  virtual?: 'list' | 'tree';
  /** A field of the owner that is set while the list is being filled. */
  busy?: Field;
  /** For buttons that show only on hover. */
  includeHidden?: boolean;
  /** Leaves out rows that are no items, such as separators. */
  include?: (values: Values<F>) => boolean;
}

export interface Item<F extends Fields> {
  label: string;
  values: Values<F>;
  /** The item's row in a virtual list, or else its position in the collection. Both start at 0. */
  index: number;
  /** In a tree, the item's depth, from 1. */
  level: number;
  /** In a tree, the parent row, if that was read too. */
  parent: Item<F> | undefined;
  target: Target;
}

export interface SearchOptions extends MatchOptions {
  /** Treat an empty list as still loading, and wait until the deadline for its first item. */
  awaitFirst?: boolean;
}

/** Turns a reading of the items into a result, or into a miss, which has the list read again. */
export type ItemsCheck<F extends Fields, T> = (
  items: Item<F>[] | Miss,
  isBusy: boolean,
) => T | Miss | Promise<T | Miss>;

export interface ScanRange extends Scan {
  /** The labels of the rows' ancestors, for a scan that does not start at the top of a tree. */
  ancestors?: readonly (string | null)[];
}

/** Unwraps a search's result. Gives undefined if the list was there but the item was not, and throws any other miss. */
export function unlessAbsent<T>(result: T | Miss): T | undefined {
  if (!(result instanceof Miss) || !result.options.isItem) return orThrow(result);
  const { loadingList } = result.options;
  if (loadingList && !currentCall().cancelled)
    tolerate({
      problem: `${capitalised(loadingList)} was still loading when the call's time ran out.`,
      fallback: 'What it did not have by then was taken to be absent.',
      advice: 'Wait for an item that shows that it has loaded, or raise --call_timeout.',
    });
  for (let call: Call | undefined = currentCall(); call; call = call.parent) call.lastAbsence = result;
  return undefined;
}

/** The items of one kind within an owner, such as the rows of a list. They are all read in one round trip. */
export class Collection<F extends Fields> {
  /** When the list was first read as empty. Undefined once a reading has found items. */
  emptySince: number | undefined;

  constructor(private readonly spec: CollectionSpec<F>) {}

  /** All items. An empty list may be about to be filled, so `[]` is returned only once the window is quiet. */
  async all({ onlyRendered = false }: { onlyRendered?: boolean } = {}): Promise<Item<F>[]> {
    const check: ItemsCheck<F, Item<F>[]> = (items, isBusy) =>
      items instanceof Miss || items.length > 0
        ? items
        : new Miss('None', { isItem: true, retry: isBusy ? 'untilDeadline' : 'untilQuiet' });
    return unlessAbsent(await this.watch(check, onlyRendered ? undefined : {})) ?? [];
  }

  /** The items that are in the DOM at this moment, with no scrolling and no wait for more. */
  async now(): Promise<Item<F>[]> {
    return orThrow(await this.watch((items) => items));
  }

  /** The item with that label or index, or a miss that lists the items that are there. */
  search(wanted: string | RegExp | number, options: SearchOptions = {}): Promise<Item<F> | Miss> {
    const check: ItemsCheck<F, Item<F>> = (items, isBusy) => {
      if (items instanceof Miss) return items;
      // While the list is filling, the exact match may be yet to come.
      const found =
        typeof wanted === 'number'
          ? items.find(({ index }) => index === wanted)
          : bestMatch(items, ({ label }) => label, wanted, { ...options, partial: options.partial && !isBusy });
      const isFilling = isBusy || (options.awaitFirst && items.length === 0);
      return found ?? this.missOf(wanted, items).with({ retry: isFilling ? 'untilDeadline' : 'untilQuiet' });
    };
    if (typeof wanted === 'number') return this.watch(check, { index: wanted });
    return this.watch(check, typeof wanted === 'string' ? { stopAt: { field: 'label', value: wanted } } : {});
  }

  /** Like `search`, but resolves to undefined for an item that is not there. A missing owner still throws. */
  async find(wanted: string | RegExp | number, options?: SearchOptions): Promise<Item<F> | undefined> {
    return unlessAbsent(await this.search(wanted, options));
  }

  /** Like `search`, but throws for any miss. */
  async get(wanted: string | RegExp | number, options?: SearchOptions): Promise<Item<F>> {
    return orThrow(await this.search(wanted, options));
  }

  /**
   * The item that `choose` picks among those in the DOM. Undefined if it has picked none when the window goes quiet.
   */
  async choose(choose: (items: Item<F>[]) => Item<F> | undefined): Promise<Item<F> | undefined> {
    return unlessAbsent(
      await this.watch((items) => (items instanceof Miss ? items : (choose(items) ?? this.missOf('', items)))),
    );
  }

  /**
   * Passes the items to `check`, and again after each change, until it returns something other than a miss.
   * @param range the rows of a virtual list to scroll through. Without it, only the rows in the DOM are read.
   */
  watch<T>(check: ItemsCheck<F, T>, range?: ScanRange): Promise<T | Miss> {
    const { owner, each, fields, virtual, busy, includeHidden } = this.spec;
    const ownFields: Fields = busy ? { busy } : {};
    const args = { query: requireQuery(each), fields, includeHidden, ownFields, scan: virtual ? range : undefined };
    return observe({ op: 'list', args, target: owner }, async (result) => {
      if (result instanceof Miss) return check(result, false);
      const items = this.#itemsOf(result.rows, range?.ancestors);
      this.emptySince = items.length > 0 ? undefined : (this.emptySince ?? Date.now());
      keepListed(
        fields,
        items.map(({ target, values }) => [target, values]),
      );
      const isBusy = typeof result.own.busy === 'string';
      const checked = await check(items, isBusy);
      return isBusy && checked instanceof Miss ? checked.with({ loadingList: withArticle(owner.fullName) }) : checked;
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

    const duplicatesByKey = new Map<string, { count: number }>();
    const above: Row[] = [];
    const rows = allRows
      .filter(({ values }) => include?.(values as Values<F>) ?? true)
      .map((row) => {
        while (above.length > 0 && (virtual !== 'tree' || (above.at(-1) as Row).level >= row.level)) above.pop();
        const parent = above.at(-1);
        const ancestors = [...topAncestors, ...above.map(({ values }) => values.label ?? null)];
        above.push(row);
        const keyText = JSON.stringify([parent?.index, keyFields.map((name) => row.values[name])]);
        const duplicates = duplicatesByKey.get(keyText) ?? { count: 0 };
        duplicatesByKey.set(keyText, duplicates);
        return { row, parent, ancestors, duplicates, position: duplicates.count++ };
      });

    const items = new Map<Row | undefined, Item<F>>();
    let previous: Target | undefined;
    for (const [place, { row, parent, ancestors, duplicates, position }] of rows.entries()) {
      const { node, values, index, level } = row;
      const segment: PathSegment = { query, node };
      if (identity === 'node') segment.endsWithNode = true;
      else segment.key = keyFields.map((name) => ({ field: fields[name] as Field, value: values[name] ?? null }));
      if (identity !== 'node')
        segment.amongDuplicates =
          virtual === 'tree' ? { position: 0, count: 1 } : { position, count: duplicates.count };
      if (virtual) segment.row = index;
      if (virtual === 'tree')
        segment.branch = {
          level,
          ancestors,
          label: fields.label as Field,
          position: (duplicates.count > 1 && row.position) || undefined,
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
