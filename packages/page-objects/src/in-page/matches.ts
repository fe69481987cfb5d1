// Elements that a test finds with a locator of its own, and how they are told apart after a redraw.
import { containsDeep, queryAll, structure } from './dom';
import { nameOf, nodeNamed } from './nodes';
import type { Fingerprint, Match, Query, PathSegment } from './protocol';

type Scope = Element | Document;

const textLimit = 200;

/** Finds a query's matches as WebDriver does, which never looks into a shadow root. */
export function matchesIn(element: Scope, query: Query): Element[] {
  // The root element stands for its document, where a locator can also match the root itself.
  const scope = element === document.documentElement ? document : element;
  return 'css' in query ? [...scope.querySelectorAll(query.css)] : queryAll(scope, query);
}

function textIn({ textContent }: Element): string {
  return textContent?.slice(0, textLimit) ?? '';
}

/** For each element, its outermost ancestor that contains none of the others, such as the row of a button. */
function ownAreasOf(elements: readonly Element[]): Element[] {
  const held = new Map<Element | null, number>();
  for (const element of elements)
    for (let area: Element | null = element; area; area = area.parentElement) held.set(area, (held.get(area) ?? 0) + 1);
  return elements.map((element) => {
    let area = element;
    while (elements.length > 1 && held.get(area.parentElement) === 1) area = area.parentElement as Element;
    return area;
  });
}

function tally(values: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function ifUnique(values: readonly string[]): (string | undefined)[] {
  const counts = tally(values);
  return values.map((value) => (counts.get(value) === 1 ? value : undefined));
}

function fingerprintsOf(elements: readonly Element[]): Fingerprint[] {
  const allWords = elements.map((each) => `${each.ariaLabel ?? each.getAttribute('title')} ${textIn(each)}`);
  const contexts = ownAreasOf(elements).map((area, index) => `${allWords[index]} ${textIn(area)}`);
  const words = ifUnique(allWords);
  const duplicates = tally(contexts);
  const seen = new Map<string, number>();
  const classes = ifUnique(elements.map((each) => `${each.localName} ${each.getAttribute('class')}`));
  return contexts.map((context, index) => {
    const amongDuplicates = { position: seen.get(context) ?? 0, count: duplicates.get(context) ?? 1 };
    seen.set(context, amongDuplicates.position + 1);
    return { count: elements.length, context, amongDuplicates, words: words[index], classes: classes[index] };
  });
}

function isRecycled(element: Element): boolean {
  return element.closest(structure.recycled) !== null;
}

/** Describes the first `count` of a locator's matches. */
export function describeMatches(elements: readonly Element[], count: number): Match[] {
  const fingerprints = fingerprintsOf(elements);
  return elements.slice(0, count).map((element, index) => ({
    node: nameOf(element),
    fingerprint: fingerprints[index] as Fingerprint,
    isRecycled: isRecycled(element),
  }));
}

/** The node of a segment with a fingerprint, if the node is still in the DOM and is not one that VS Code reuses. */
export function lastingNode({ fingerprint, node }: PathSegment): Element | undefined {
  const element = fingerprint && nodeNamed(node);
  return element && !isRecycled(element) ? element : undefined;
}

/** The node that now shows the element whose fingerprint is `was`. Undefined if several nodes fit equally well. */
export function findMatch(scope: Scope, segment: PathSegment, was: Fingerprint): Element | undefined {
  const last = nodeNamed(segment.node);
  if (last && (scope instanceof Document || containsDeep(scope, last))) return last;
  const candidates = matchesIn(scope, segment.query as Query);
  if (last && candidates.includes(last)) return last;
  if (was.count === 1 && candidates.length === 1) return candidates[0];

  const fingerprints = fingerprintsOf(candidates);
  const tests: ((now: Fingerprint) => boolean)[] = [
    ({ context, amongDuplicates }): boolean =>
      context === was.context &&
      amongDuplicates.count === was.amongDuplicates.count &&
      amongDuplicates.position === was.amongDuplicates.position,
    ({ words }): boolean => words !== undefined && words === was.words,
    ({ classes, count }): boolean => classes !== undefined && classes === was.classes && count === was.count,
  ];
  return candidates[tests.map((test) => fingerprints.findIndex(test)).find((index) => index >= 0) ?? -1];
}
