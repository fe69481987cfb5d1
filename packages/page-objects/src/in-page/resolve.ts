import { branchTracker, isAtItsPlace, liesOnBranch } from './branches';
import { Blocked, containsDeep, queryAll, readField, structure } from './dom';
import { findMatch, lastingNode } from './matches';
import { nameOf, nodeNamed } from './nodes';
import type { Path, ResolvedNode, PathSegment } from './protocol';
import { indexOf, VirtualList } from './virtual-list';
import { isShown } from './visibility';

type Scope = Element | Document;

/** One attempt to find a target. It notes the nodes that it finds, which the engine sends back next time. */
export interface Search {
  path: Path;
  /** Elements that came with the request. */
  elements: readonly Element[];
  deadline: number;
  includeClosed?: boolean;
  resolvedNodes: (ResolvedNode | null)[];
}

const siblingsToName = 30;

function hasKey(element: Element, { key = [], branch }: PathSegment): boolean {
  if (branch && !isAtItsPlace(element, branch)) return false;
  // While a row is being renamed, only screen readers are told its name.
  const isBeingRenamed = branch && element.ariaLabel === key[0]?.value && element.querySelector(structure.rowInput);
  return Boolean(isBeingRenamed) || key.every(({ field, value }) => readField(element, field) === value);
}

function candidatesFor(scope: Scope, segment: PathSegment): Element[] {
  return segment.query ? queryAll(scope, segment.query) : [];
}

/**
 * Whether the segment's last node has been reused. A target may stop matching its locator and still be itself, as a
 * collapsed section does when it is expanded. But with no key to go by, a row or tab that has stopped matching has most
 * likely been given other content.
 */
function showsSomethingElse(last: Element, scope: Scope, segment: PathSegment): boolean {
  return (
    !segment.key &&
    !segment.endsWithNode &&
    last.closest(structure.recycled) !== null &&
    !candidatesFor(scope, segment).includes(last)
  );
}

/** Finds a segment among the nodes that are in the DOM now. */
function findRendered(scope: Scope, segment: PathSegment, search: Search): Element | undefined {
  if (segment.isDocument) return document.documentElement;
  if (segment.element !== undefined) {
    const element = search.elements[segment.element];
    return element?.isConnected ? element : undefined;
  }
  if (segment.fingerprint) return findMatch(scope, segment, segment.fingerprint);
  if (segment.branch) {
    const { branch } = segment;
    const rendered = candidatesFor(scope, segment);
    // Reading labels is the slow part, so try the row at the remembered index first.
    const atOldIndex = rendered.find(
      (row) => indexOf(row) === segment.row && hasKey(row, segment) && liesOnBranch(row, rendered, branch) !== false,
    );
    return atOldIndex ?? rendered.find((row) => hasKey(row, segment) && liesOnBranch(row, rendered, branch));
  }
  const counts = (element: Element): boolean => !segment.closable || Boolean(search.includeClosed) || isShown(element);
  // A recycled node may now show a duplicate, so in a virtual list the index decides where the key cannot.
  const indexDecides = segment.row !== undefined && segment.amongDuplicates?.count !== 1;
  const isIt = (element: Element): boolean =>
    hasKey(element, segment) && (!indexDecides || indexOf(element) === segment.row) && counts(element);

  const last = nodeNamed(segment.node);
  const inScope = last !== undefined && (scope instanceof Document || containsDeep(scope, last));
  if (inScope && isIt(last) && !showsSomethingElse(last, scope, segment)) return last;
  if (segment.endsWithNode && segment.node) return undefined;

  const matches = candidatesFor(scope, segment).filter(isIt);
  if (segment.row !== undefined)
    return matches.find((row) => indexOf(row) === segment.row) ?? (matches.length === 1 ? matches[0] : undefined);
  // If duplicates have been added or removed, there is no telling which of them is the target.
  if (segment.amongDuplicates)
    return matches.length === segment.amongDuplicates.count ? matches[segment.amongDuplicates.position] : undefined;
  return matches.find(isShown) ?? matches[0];
}

/** Scrolls a row back into the DOM: first to where it was, then through the whole list. */
async function findByScrolling(scope: Scope, segment: PathSegment, search: Search): Promise<Element | undefined> {
  const list = VirtualList.around(candidatesFor(scope, segment)[0]);
  if (!list || !segment.query || segment.row === undefined) return undefined;
  const start = list.position;
  await list.scrollToIndex(segment.row);
  let found = findRendered(scope, segment, search);
  if (!found && segment.amongDuplicates?.count === 1) {
    const isOnBranch = segment.branch && branchTracker(segment.branch);
    const visit = (row: Element): boolean => {
      if ((isOnBranch?.(row) ?? true) && hasKey(row, segment)) found = row;
      return found !== undefined;
    };
    await list.scan(scope, segment.query, { deadline: search.deadline, visit });
  }
  if (!found) await list.scrollTo(start);
  return found;
}

function missing(scope: Scope, segment: PathSegment, index: number): Blocked {
  const label = segment.key?.[0]?.field;
  const siblings = label
    ? candidatesFor(scope, segment)
        .slice(0, siblingsToName)
        .map((row) => readField(row, label) ?? '')
    : [];
  return new Blocked({ kind: 'missing', segment: index, siblings });
}

/**
 * The index of the segment to start from. A found element that still has its node needs none of the segments before it,
 * so it survives a change of its parent's label.
 */
function firstSegmentOf(path: Path): number {
  return Math.max(0, path.findLastIndex(lastingNode));
}

/**
 * The element that shows the target now. Scrolls lists if need be, and throws `Blocked` if the target is missing. An
 * empty path is the whole document.
 */
export async function resolve(search: Search): Promise<Element> {
  let scope: Scope = document;
  const known = search.resolvedNodes.splice(0);
  const first = firstSegmentOf(search.path);
  for (const [index, given] of search.path.entries()) {
    if (index < first) {
      search.resolvedNodes.push(null);
      continue;
    }
    const segment = { ...given, ...known[index] };
    const found: Element | undefined =
      findRendered(scope, segment, search) ?? (await findByScrolling(scope, segment, search));
    if (!found) throw missing(scope, segment, index);
    search.resolvedNodes.push(
      segment.row === undefined ? { node: nameOf(found) } : { node: nameOf(found), row: indexOf(found) },
    );
    scope = found;
  }
  return scope instanceof Document ? scope.documentElement : scope;
}

/** Like `resolve`, but synchronous, for use during an event. It does not scroll, and gives undefined for a miss. */
export function resolveNow(search: Search): Element | undefined {
  let scope: Scope | undefined = document;
  const first = firstSegmentOf(search.path);
  for (const [index, segment] of search.path.entries()) {
    if (index >= first) scope &&= findRendered(scope, { ...segment, ...search.resolvedNodes[index] }, search);
  }
  return scope instanceof Document ? scope.documentElement : scope;
}
