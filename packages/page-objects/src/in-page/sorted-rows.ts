// Scrolling through a thousand rows has VS Code draw each of them. In a large folder of the Explorer, a binary search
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
 * For a scan from the top: to be given the last row of each page, and looks for the wanted one among its later siblings.
 * Siblings never share a name here, so one that it finds is the first of that name. If it finds none, that proves
 * nothing, since the user chooses the order: the scan has to go on.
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
    // The far end comes first: it shows whether the run of siblings is unbroken.
    for (let next = high; low <= high; next = Math.floor((low + high) / 2)) {
      await list.scrollToIndex(next);
      const rows = rendered()
        .filter((row) => indexOf(row) >= low && indexOf(row) <= high)
        .sort((first, second) => indexOf(first) - indexOf(second));
      // A row is out of step if an expanded folder lies before it, and a row in that would come first.
      if (!rows[0] || rows.some((row) => levelOf(row) !== level || offsetOf(row) !== offset)) return undefined;
      const found = rows.find((row) => labelOf(row) === wanted);
      if (found) return found;
      if (collator.compare(wanted, labelOf(rows[0]) ?? '') < 0) high = indexOf(rows[0]) - 1;
      else low = indexOf(rows[0]) + rows.length;
    }
    return undefined;
  };
}
