import { error as seleniumErrors, type WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { unlessAbsent } from '../engine/collection';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { Miss, quote } from '../engine/miss';
import { type Target, withArticle } from '../engine/target';
import type { ViewContent } from '../side-bar/view-content';
import { ViewSection } from '../side-bar/view-section';
import { namesOf, Tree, type TreeRow } from './tree';
import { CustomTreeItem, DefaultTreeItem, type TreeItem } from './tree-item';

/** Thrown by `TreeSection.openItem` when a label of the path is missing. Its message lists the items at that level. */
export class TreeItemNotFoundError extends seleniumErrors.NoSuchElementError {}

/** A tree item class, which a `GenericCustomTreeSection` creates its rows with. */
export type GenericCustomTreeItemConstructor<T extends TreeItem> = new (
  rootElement: WebElement,
  tree: TreeSection,
) => T;

const labelsToList = 50;

function notFound(name: string, place: Target, siblings: readonly TreeRow[]): Error {
  const labels = siblings
    .slice(0, labelsToList)
    .map((row) => namesOf(row).join('/'))
    .sort();
  // This line is ExTester's wording and format. Suites that were written for it assert that text, so it must stay.
  const available = `Available items in current directory: [${labels.join(',')}${siblings.length > labelsToList ? ',…' : ''}]`;
  return new Miss(`No item ${quote(name)} in ${withArticle(place.fullName)}`, {
    details: [available],
    type: TreeItemNotFoundError,
  }).toError();
}

/**
 * The base class of a section that shows a tree; `ViewContent.getSection` returns one. The methods that find or list
 * rows expand the section first.
 */
export abstract class TreeSection extends ViewSection {
  /**
   * The first row with that whole label, even if scrolled out of view, or `undefined` if there is none. It expands no
   * row, so it does not find the children of a collapsed one.
   * @param maxLevel the deepest level to look at, counted from 1; 0 means no limit
   */
  abstract override findItem(label: string, maxLevel?: number): Promise<TreeItem | undefined>;

  /** The rows that are scrolled into view, at any level, from top to bottom. */
  abstract override getVisibleItems(): Promise<TreeItem[]>;

  /** @internal */
  treeOfRows(): Tree {
    return new Tree(targetOf(this));
  }

  /** @internal */
  itemFor(row: Target): TreeItem {
    return new CustomTreeItem(new LiveElement(row), this);
  }

  /** Every row whose ancestors are expanded, from top to bottom, including those scrolled out of view. */
  @step
  async getAllItems(): Promise<TreeItem[]> {
    await this.expand();
    return (await this.treeOfRows().rows.all()).map(({ target }) => this.itemFor(target));
  }

  /**
   * Expands each item along a path of labels with the mouse, and resolves to the children of the last. If the last
   * cannot be expanded it is clicked instead, which opens a file, and the result is `[]`.
   * @param path whole labels, from the top level down. With none, the result is the top-level rows.
   * @throws `TreeItemNotFoundError` if an item of the path is missing
   */
  @step
  async openItem(...path: string[]): Promise<TreeItem[]> {
    await this.expand();
    const tree = this.treeOfRows();
    const [first, ...names] = path;
    if (first === undefined)
      return (await tree.rows.all()).filter(({ parent }) => !parent).map(({ target }) => this.itemFor(target));

    const root = unlessAbsent(await tree.search(first, 1));
    if (!root)
      throw notFound(
        first,
        targetOf(this),
        (await tree.rows.all()).filter(({ parent }) => !parent),
      );
    let row: TreeRow = root;
    for (let name = first; names.length > 0;) {
      await tree.untilLoaded(row.target);
      // Expanding a folder can make it a compact one, whose row stands for the next names too.
      const onRow = (await this.itemFor(row.target).getLabel()).split(/[\\/]/);
      for (let place = onRow.indexOf(name) + 1; place > 0 && place < onRow.length && onRow[place] === names[0]; place++)
        names.shift();
      if (names.length === 0) break;

      name = names.shift() as string;
      const children = await tree.childrenOf(row.target, name);
      const child: TreeRow | undefined =
        bestMatch(children, ({ label }) => label, name) ?? children.find((other) => namesOf(other).join('/') === name);
      if (!child) throw notFound(name, row.target, children);
      row = child;
    }

    const item = this.itemFor(row.target);
    if (await item.isExpandable()) return item.getChildren();
    await item.select();
    return [];
  }
}

/**
 * A tree section whose rows are of a class of your choice. Extend it, and pass your class to `ViewContent.getSection`.
 */
export class GenericCustomTreeSection<T extends TreeItem> extends TreeSection {
  readonly #itemConstructor: GenericCustomTreeItemConstructor<T>;

  /**
   * Wraps a section's element.
   * @param itemConstructor the class to create the rows with
   */
  constructor(panel: WebElement, _viewContent: ViewContent, itemConstructor: GenericCustomTreeItemConstructor<T>) {
    super(panel, _viewContent);
    this.#itemConstructor = itemConstructor;
  }

  /** @internal */
  override itemFor(row: Target): T {
    return new this.#itemConstructor(new LiveElement(row), this);
  }

  /** The rows that are scrolled into view, at any level, from top to bottom. `getAllItems` gives the rest too. */
  @step
  async getVisibleItems(): Promise<T[]> {
    await this.expand();
    return (await this.treeOfRows().rows.all({ onlyRendered: true })).map(({ target }) => this.itemFor(target));
  }

  /**
   * The first row with that whole label, or that the predicate accepts, even if scrolled out of view. It resolves to
   * `undefined` if there is none. It expands no row, so it does not find the children of a collapsed one.
   * @param maxLevel the deepest level to look at, counted from 1; 0, the default, means no limit
   */
  @step
  async findItem(
    labelOrPredicate: string | ((el: T) => PromiseLike<boolean> | boolean),
    maxLevel: number = 0,
  ): Promise<T | undefined> {
    await this.expand();
    const tree = this.treeOfRows();
    if (typeof labelOrPredicate === 'string') {
      const row = unlessAbsent(await tree.search(labelOrPredicate, maxLevel || Infinity));
      return row && this.itemFor(row.target);
    }
    for (const { level, target } of await tree.rows.all()) {
      if (level <= (maxLevel || Infinity) && (await labelOrPredicate(this.itemFor(target))))
        return this.itemFor(target);
    }
    return undefined;
  }
}

/** A tree view that an extension contributes. `ViewContent.getSection` returns one. */
export class CustomTreeSection extends GenericCustomTreeSection<CustomTreeItem> {
  /** Wraps a section's element. Tests use `ViewContent.getSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, CustomTreeItem);
  }
}

/** The Explorer's tree of files, whose rows are `DefaultTreeItem`s. `ViewContent.getSection` returns it. */
export class DefaultTreeSection extends GenericCustomTreeSection<TreeItem> {
  /** Wraps a section's element. Tests use `ViewContent.getSection` instead. */
  constructor(panel: WebElement, viewContent: ViewContent) {
    super(panel, viewContent, DefaultTreeItem);
  }
}
