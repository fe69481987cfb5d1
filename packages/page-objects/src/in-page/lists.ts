import { levelOf, positionOf } from './branches';
import { Blocked, queryAll, readField, readFields, structure } from './dom';
import { nameOf } from './nodes';
import type { Field, Operations, Row } from './protocol';
import { siblingSearch } from './sorted-rows';
import { indexOf, VirtualList } from './virtual-list';
import { isShown } from './visibility';

type Listing = Operations['list'];

/** Reads all the rows of a list in one go. */
export async function readList(owner: Element, args: Listing['args'], deadline: number): Promise<Listing['result']> {
  const { query, fields, includeHidden, ownFields, scan } = args;
  const rowOf = (element: Element): Row => ({
    node: nameOf(element),
    values: readFields(element, fields),
    index: element.hasAttribute(structure.rowIndexAttribute) ? indexOf(element) : undefined,
    level: levelOf(element),
    position: positionOf(element),
  });
  const rendered = (): Element[] => queryAll(owner, query).filter((element) => includeHidden || isShown(element));
  const list = scan && VirtualList.around(rendered()[0]);

  if (!list || scan.index !== undefined) {
    if (scan?.index !== undefined) await list?.scrollToIndex(scan.index);
    // A virtual list appends each new row to the DOM, wherever the row belongs on screen, so sort by index.
    const rows = rendered()
      .map(rowOf)
      .sort((first, second) => (first.index ?? 0) - (second.index ?? 0));
    return { rows, own: readFields(owner, ownFields) };
  }

  const { beneath, stopAt, maxLength = Infinity } = scan;
  if (list.length > maxLength) throw new Blocked({ kind: 'unfinished', rows: 0, length: list.length });
  const rows: Row[] = [];
  const visit = (element: Element): boolean => {
    if (indexOf(element) === beneath?.index) return false;
    const row = rowOf(element);
    if (beneath && row.level <= beneath.level) return true;
    rows.push(row);
    return (
      stopAt !== undefined && row.values[stopAt.field] === stopAt.value && row.level <= (stopAt.maxLevel ?? Infinity)
    );
  };
  const skipAhead =
    stopAt && rendered()[0]?.closest(structure.fileTree)
      ? siblingSearch({
          list,
          rendered,
          labelOf: (row) => readField(row, fields[stopAt.field] as Field),
          wanted: stopAt.value,
          maxLevel: stopAt.maxLevel ?? Infinity,
        })
      : undefined;
  if (!(await list.scan(owner, query, { deadline, from: beneath?.index, visit, skipAhead })))
    throw new Blocked({ kind: 'unfinished', rows: rows.length });
  return { rows, own: readFields(owner, ownFields) };
}
