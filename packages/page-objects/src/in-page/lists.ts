import { Blocked, isShown, queryAll, readFields, structure } from './dom';
import { nameOf } from './nodes';
import type { Operations, Row } from './protocol';
import { indexOf, VirtualList } from './virtual-list';

type Listing = Operations['list'];

/** Reads all the rows of a list in one go. */
export async function readList(
  owner: Element,
  { query, fields, includeHidden, ownFields, scan }: Listing['args'],
  deadline: number,
): Promise<Listing['result']> {
  const rows: Row[] = [];
  const add = (element: Element): Row => {
    const index = element.hasAttribute(structure.rowIndexAttribute) ? indexOf(element) : undefined;
    const row = { node: nameOf(element), values: readFields(element, fields), index };
    rows.push(row);
    return row;
  };
  const isGoal = (row: Row): boolean =>
    typeof scan === 'object' && ('index' in scan ? row.index === scan.index : row.values[scan.field] === scan.value);

  const rendered = queryAll(owner, query).filter((element) => includeHidden || isShown(element));
  const list = scan && VirtualList.around(rendered[0]);
  if (!list) {
    rendered.forEach(add);
    // A virtual list appends a row wherever it belongs on screen.
    rows.sort((first, second) => (first.index ?? 0) - (second.index ?? 0));
  } else if (typeof scan === 'object' && 'index' in scan) {
    await list.scrollToIndex(scan.index);
    queryAll(owner, query).forEach(add);
  } else if (!(await list.scan(owner, query, deadline, (element) => isGoal(add(element))))) {
    throw new Blocked({ kind: 'unfinished', rows: rows.length });
  }
  return { rows, own: readFields(owner, ownFields) };
}
