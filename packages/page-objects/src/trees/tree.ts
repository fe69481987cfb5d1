import { structure } from '@extest-ui/locators';
import { By, type Locator } from 'selenium-webdriver';
import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { bestMatch } from '../engine/matching';
import { Miss, orThrow } from '../engine/miss';
import { click } from '../engine/pointer';
import { read, readOne, until, untilNextChange } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field, Fields, Values } from '../in-page/protocol';

export type RowFields = Record<'label' | 'wholeLabel', Field>;
export type TreeRow<Extra extends Fields = Fields> = Item<RowFields & Extra>;

/** A tree shows its loading spinner only after 800 ms. Until then, a row with no children may still be loading them. */
const spinnerDelay = 900;

export interface TreeOptions<Extra extends Fields> {
  label?: Locator;
  /** Further fields to read from each row. */
  fields?: Extra;
  /** Which of those fields tell a row from a sibling with the same label. */
  identity?: readonly (keyof Extra)[];
}

export function expandedField(): Field {
  return fields.attribute('aria-expanded');
}

function rowStateFields(): Record<'index' | 'level' | 'expanded' | 'loading' | 'explorer', Field> {
  return {
    index: fields.attribute(structure.rowIndexAttribute),
    level: fields.attribute('aria-level'),
    expanded: expandedField(),
    loading: fields.has(locators().TreeItem.loading),
    explorer: fields.placeOfOwner(By.css(structure.fileTree)),
  };
}

/**
 * Whether an Explorer row is collapsed, with time left to expand it again. The Explorer refreshes itself for a while
 * after files have changed, which can collapse a folder that is just expanding.
 */
function isCollapsedInExplorer({ explorer, expanded }: Values<ReturnType<typeof rowStateFields>>): boolean {
  return explorer !== '-1' && expanded === 'false' && !currentCall().expired;
}

/** Expands or collapses a row by its arrow, which does not run the row's command. Resolves to whether it had to. */
export async function setExpanded(row: Target, expanded: boolean): Promise<boolean> {
  const isDone = (state: string | null): boolean => (state === 'true') === expanded;
  const before = await readOne(row, expandedField());
  if (before === null || isDone(before)) return false;
  for (;;) {
    await click(row.part('arrow', locators().TreeItem.twistie));
    const place = await read(row, rowStateFields());
    if (expanded && isCollapsedInExplorer(place)) continue;
    if (!isDone(place.expanded))
      await until(row, expandedField(), isDone, `has not ${expanded ? 'expanded' : 'collapsed'}`);
    return true;
  }
}

/** The names on a row: one, or several for a compact folder. */
export function namesOf({ label, values }: TreeRow): string[] {
  const whole = values.wholeLabel ?? label;
  return whole.startsWith(label) && /^[\\/]/.test(whole.slice(label.length)) ? whole.split(/[\\/]/) : [label];
}

/** One of the workbench's trees. */
export class Tree<Extra extends Fields = Fields> {
  readonly rows: Collection<RowFields & Extra>;

  constructor(owner: Target, options: TreeOptions<Extra> = {}) {
    const { row, label, wholeLabel, loading } = locators().TreeItem;
    const rowFields = {
      label: fields.text(options.label ?? label),
      wholeLabel: fields.joinedText(wholeLabel),
      ...(options.fields as Extra),
    };
    const identity = ['label', ...(options.identity ?? [])];
    this.rows = new Collection({
      owner,
      noun: 'item',
      each: row,
      fields: rowFields,
      identity,
      virtual: 'tree',
      busy: fields.has(loading),
    });
  }

  /**
   * The first row with that label among those whose ancestors are expanded. A compact folder matches any one of its
   * names, or all of them joined by `/`.
   */
  search(label: string, maxLevel: number = Infinity): Promise<TreeRow<Extra> | Miss> {
    const stopAt = { field: 'label', value: label, maxLevel: Math.min(maxLevel, Number.MAX_SAFE_INTEGER) };
    return this.rows.watch(
      (rows, isBusy) => {
        if (rows instanceof Miss) return rows;
        const inReach = rows.filter(({ level }) => level <= maxLevel);
        const found =
          bestMatch(inReach, (row) => row.label, label) ??
          inReach.find((row) => [...namesOf(row), namesOf(row).join('/')].includes(label));
        return found ?? this.rows.missOf(label, inReach).with({ retry: isBusy ? 'untilDeadline' : 'untilQuiet' });
      },
      { stopAt },
    );
  }

  /** Expands a row, waits until its children have loaded, and resolves to whether it has any. */
  async untilLoaded(parent: Target): Promise<boolean> {
    const mayBeLoadingUntil = (await setExpanded(parent, true)) ? Date.now() + spinnerDelay : 0;
    for (;;) {
      // Check the time before reading the row. Then run a timer in the page: it cannot fire before the page's earlier
      // timer for the spinner, so a row that is still loading has its spinner by the time it is read.
      const isOverdue = Date.now() >= mayBeLoadingUntil;
      if (isOverdue && mayBeLoadingUntil > 0) await ask({ op: 'timer', args: { delay: 0 } });
      // The parent may move while the tree changes, so its index is read again each time.
      const place = await read(parent, rowStateFields());
      const { index, level, expanded, loading } = place;
      if (expanded === null) return false;
      if (isCollapsedInExplorer(place)) return this.untilLoaded(parent);
      const below = Number(index) + 1;
      const next = orThrow(
        await this.rows.watch((rows) => (rows instanceof Miss ? rows : [rows.find((row) => row.index === below)]), {
          index: below,
        }),
      )[0];
      if (next && next.level > Number(level)) return true;
      if (loading === null && isOverdue) return false;
      await untilNextChange(parent, 'is still loading its children');
    }
  }

  /**
   * Expands a row, and resolves to all the rows beneath it. With `upTo`, the scan stops at the child with that label.
   */
  async rowsBeneath(parent: Target, upTo?: string): Promise<TreeRow<Extra>[]> {
    if (!(await this.untilLoaded(parent))) return [];
    const { index, level, label } = await read(parent, {
      ...rowStateFields(),
      label: parent.branch?.label ?? fields.text(locators().TreeItem.label),
    });
    const reach = {
      beneath: { index: Number(index), level: Number(level) },
      ancestors: [...(parent.branch?.ancestors ?? []), label],
      stopAt: upTo === undefined ? undefined : { field: 'label', value: upTo, maxLevel: Number(level) + 1 },
    };
    return orThrow(await this.rows.watch((rows) => rows, reach));
  }

  async childrenOf(parent: Target, upTo?: string): Promise<TreeRow<Extra>[]> {
    return (await this.rowsBeneath(parent, upTo)).filter((row) => !row.parent);
  }
}
