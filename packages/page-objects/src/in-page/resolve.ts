import { branchTracker, isAtItsPlace, liesOnBranch } from './branches';
import { Blocked, holds, queryAll, readField, structure } from './dom';
import { findMatch, lastingNode } from './matches';
import { nameOf, nodeNamed } from './nodes';
import type { Path, Sighting, Step } from './protocol';
import { indexOf, VirtualList } from './virtual-list';
import { isShown } from './visibility';

type Scope = Element | Document;

/** One look for a thing. It notes the nodes that it passes, which the engine hands back next time. */
export interface Search {
  path: Path;
  /** Elements that came with the request. */
  elements: readonly Element[];
  deadline: number;
  includeClosed?: boolean;
  sightings: (Sighting | null)[];
}

const siblingsToName = 30;

function hasKey(element: Element, { key = [], branch }: Step): boolean {
  if (branch && !isAtItsPlace(element, branch)) return false;
  // While a row is being renamed, only screen readers are told its name.
  const isBeingRenamed = branch && element.ariaLabel === key[0]?.value && element.querySelector(structure.rowInput);
  return Boolean(isBeingRenamed) || key.every(({ field, value }) => readField(element, field) === value);
}

function candidatesFor(scope: Scope, step: Step): Element[] {
  return step.query ? queryAll(scope, step.query) : [];
}

/**
 * A thing may stop matching the locator that found it, as a collapsed section does once it is expanded. But with no
 * key to go by, a row or tab that has stopped matching has most likely been given other content.
 */
function showsSomethingElse(last: Element, scope: Scope, step: Step): boolean {
  return (
    !step.key && !step.mortal && last.closest(structure.recycled) !== null && !candidatesFor(scope, step).includes(last)
  );
}

/** Finds a step among the nodes that are in the DOM now. */
function findRendered(scope: Scope, step: Step, search: Search): Element | undefined {
  if (step.isDocument) return document.documentElement;
  if (step.element !== undefined) {
    const element = search.elements[step.element];
    return element?.isConnected ? element : undefined;
  }
  if (step.likeness) return findMatch(scope, step, step.likeness);
  if (step.branch) {
    const { branch } = step;
    const rendered = candidatesFor(scope, step);
    // Reading a label is what takes the time, so the one row that it most likely is comes first.
    const atOldIndex = rendered.find(
      (row) => indexOf(row) === step.row && hasKey(row, step) && liesOnBranch(row, rendered, branch) !== false,
    );
    return atOldIndex ?? rendered.find((row) => hasKey(row, step) && liesOnBranch(row, rendered, branch));
  }
  const counts = (element: Element): boolean => !step.closable || Boolean(search.includeClosed) || isShown(element);
  // A recycled node may now show a twin, so in a virtual list the index decides where the key cannot.
  const indexDecides = step.row !== undefined && step.twin?.count !== 1;
  const isIt = (element: Element): boolean =>
    hasKey(element, step) && (!indexDecides || indexOf(element) === step.row) && counts(element);

  const last = nodeNamed(step.node);
  const inScope = last !== undefined && (scope instanceof Document || holds(scope, last));
  if (inScope && isIt(last) && !showsSomethingElse(last, scope, step)) return last;
  if (step.mortal && step.node) return undefined;

  const matches = candidatesFor(scope, step).filter(isIt);
  if (step.row !== undefined)
    return matches.find((row) => indexOf(row) === step.row) ?? (matches.length === 1 ? matches[0] : undefined);
  // If twins have come or gone, there is no telling which of them it is.
  if (step.twin) return matches.length === step.twin.count ? matches[step.twin.position] : undefined;
  return matches.find(isShown) ?? matches[0];
}

/** Scrolls a row back into the DOM: first to where it was, then through the whole list. */
async function findByScrolling(scope: Scope, step: Step, search: Search): Promise<Element | undefined> {
  const list = VirtualList.around(candidatesFor(scope, step)[0]);
  if (!list || !step.query || step.row === undefined) return undefined;
  const start = list.position;
  await list.scrollToIndex(step.row);
  let found = findRendered(scope, step, search);
  if (!found && step.twin?.count === 1) {
    const isOnBranch = step.branch && branchTracker(step.branch);
    const visit = (row: Element): boolean => {
      if ((isOnBranch?.(row) ?? true) && hasKey(row, step)) found = row;
      return found !== undefined;
    };
    await list.scan(scope, step.query, { deadline: search.deadline, visit });
  }
  if (!found) await list.scrollTo(start);
  return found;
}

function missing(scope: Scope, step: Step, index: number): Blocked {
  const label = step.key?.[0]?.field;
  const siblings = label
    ? candidatesFor(scope, step)
        .slice(0, siblingsToName)
        .map((row) => readField(row, label) ?? '')
    : [];
  return new Blocked({ kind: 'missing', step: index, siblings });
}

/** A match that still has its node needs none of the steps before it, so it outlives a change of its parent's label. */
function firstStepOf(path: Path): number {
  return Math.max(0, path.findLastIndex(lastingNode));
}

/** The element that shows the thing now. An empty path is the whole document. */
export async function resolve(search: Search): Promise<Element> {
  let scope: Scope = document;
  const known = search.sightings.splice(0);
  const first = firstStepOf(search.path);
  for (const [index, given] of search.path.entries()) {
    if (index < first) {
      search.sightings.push(null);
      continue;
    }
    const step = { ...given, ...known[index] };
    const found: Element | undefined =
      findRendered(scope, step, search) ?? (await findByScrolling(scope, step, search));
    if (!found) throw missing(scope, step, index);
    search.sightings.push(
      step.row === undefined ? { node: nameOf(found) } : { node: nameOf(found), row: indexOf(found) },
    );
    scope = found;
  }
  return scope instanceof Document ? scope.documentElement : scope;
}

/** The same without scrolling, for use while an event is being dispatched. */
export function resolveNow(search: Search): Element | undefined {
  let scope: Scope | undefined = document;
  const first = firstStepOf(search.path);
  for (const [index, step] of search.path.entries()) {
    if (index >= first) scope &&= findRendered(scope, { ...step, ...search.sightings[index] }, search);
  }
  return scope instanceof Document ? scope.documentElement : scope;
}
