// Scrolling through a thousand rows makes VS Code draw each of them. In a large folder of the Explorer, a binary search
// finds a file after drawing a few pages.
import { levelOf, positionOf } from './branches';
import { indexOf, type VirtualList } from './virtual-list';

/** With fewer pages than this to go, scrolling through them is as quick. */
const leastPages = 4;

export interface SortedSearch {
  list: VirtualList;
  /** The rows that are in the DOM now. */
  rendered: () => Element[];
  labelOf: (row: Element) => string | null;
  wanted: string;
  maxLevel: number;
}

/**
 * For a scan from the top. Gives a function to call with the last row of each page, which searches that row's later
 * siblings for the wanted label. Siblings in the Explorer never share a name, so a row that it finds is the first with
 * that label. Finding none proves nothing, since the user chooses the sort order, so the scan has to go on.
 */
export function siblingSearch(search: SortedSearch): (last: Element) => Promise<Element | undefined> {
  const { list, rendered, labelOf, wanted, maxLevel } = search;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const offsetOf = (row: Element): number => indexOf(row) - Number(positionOf(row));
  let searchedUpTo = -1;
  return async (last) => {
    const level = levelOf(last);
    const offset = offsetOf(last);
    let low = indexOf(last) + 1;
    let high = offset + Number(last.getAttribute('aria-setsize'));
    if (level > maxLevel || low <= searchedUpTo || high - low < leastPages * rendered().length) return undefined;
    searchedUpTo = high;
    // Look at the last sibling first: its index shows whether an expanded folder interrupts the run.
    for (let next = high; low <= high; next = Math.floor((low + high) / 2)) {
      await list.scrollToIndex(next);
      const rows = rendered()
        .filter((row) => indexOf(row) >= low && indexOf(row) <= high)
        .sort((first, second) => indexOf(first) - indexOf(second));
      // An offset that differs means an expanded folder before the row. A match inside that folder would come first.
      if (!rows[0] || rows.some((row) => levelOf(row) !== level || offsetOf(row) !== offset)) return undefined;
      const found = rows.find((row) => labelOf(row) === wanted);
      if (found) return found;
      if (collator.compare(wanted, labelOf(rows[0]) ?? '') < 0) high = indexOf(rows[0]) - 1;
      else low = indexOf(rows[0]) + rows.length;
    }
    return undefined;
  };
}
