import { parentOf, queryAll, readFields, structure } from './dom';
import { nameOf } from './nodes';
import type { OutlineNode, OutlineKind } from './protocol';
import { isShown } from './visibility';

/**
 * The outline of what the workbench shows. An element that fits several kinds counts as the first of them.
 * @param hit the target of the event that is being recorded. The nodes that contain it are marked.
 */
export function readOutline(kinds: readonly OutlineKind[], hit: Element | null = null): OutlineNode[] {
  const taken = new Set<Element>();
  const path: Element[] = [];
  for (let element = hit; element; element = parentOf(element)) path.push(element);
  const hitOn = (element: Element): OutlineNode['hit'] => {
    const distance = path.indexOf(element);
    return distance < 0
      ? undefined
      : { distance, isOnControl: path.slice(0, distance).some((inner) => inner.matches(structure.control)) };
  };
  const within = (scope: Element | Document, wanted: readonly OutlineKind[]): OutlineNode[] =>
    wanted.flatMap(({ name, each, fields, includeHidden, parts }) =>
      queryAll(scope, each).flatMap((element) => {
        if (taken.has(element) || !(includeHidden || isShown(element))) return [];
        taken.add(element);
        const values = readFields(element, fields);
        return { kind: name, node: nameOf(element), values, hit: hitOn(element), parts: within(element, parts) };
      }),
    );
  return within(document, kinds);
}
