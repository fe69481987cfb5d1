// Elements that a test finds inside a page object. They are plain Selenium elements to the test, and the engine finds
// each again when its node has been replaced.
import { error as seleniumErrors, WebElement } from 'selenium-webdriver';
import { setTarget } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import { observe } from '../engine/observe';
import { describeQuery, Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import type { Query } from '../in-page/protocol';

export interface Found {
  /** The DOM node that last showed the element. */
  node: WebElement;
  /** VS Code may have reused `node` for other content, so it has to be checked before each use. */
  isRecycled: boolean;
  /** If the element is covered, its click waits until the deadline, as a page object's does. */
  waitsForCover: boolean;
}

export interface ElementSearch {
  scope: Target;
  query: Query;
  onlyFirst: boolean;
  /** The miss to retry on while nothing matches. Without it, an empty list is returned at once. */
  absence?: Miss;
  waitsForCover?: boolean;
}

const foundElements = new WeakMap<WebElement, Found>();

export function foundAs(element: WebElement): Found | undefined {
  return foundElements.get(element);
}

/** A Selenium element to give the test, whose commands follow `target` from node to node. */
export async function toWebElement(target: Target, found: Found): Promise<WebElement> {
  const element = new WebElement(currentWindow().driver, await found.node.getId());
  setTarget(element, target);
  foundElements.set(element, found);
  return element;
}

/** Gives `absence` if nothing has matched when the wait ends. A missing scope is an error. */
export async function findElements(search: ElementSearch): Promise<WebElement[] | Miss> {
  const { scope, query, onlyFirst, absence, waitsForCover = false } = search;
  const selector = describeQuery(query);
  const question = { op: 'matches', args: { query, onlyFirst }, target: scope } as const;
  let isScopeThere = false;
  const outcome = await observe(question, (matches, { elements }) => {
    if (matches === null) throw new seleniumErrors.InvalidSelectorError(`invalid selector: ${selector}`);
    isScopeThere = !(matches instanceof Miss);
    if (matches instanceof Miss) return matches;
    if (matches.length === 0 && absence) return absence;
    return Promise.all(
      matches.map(({ node, fingerprint, isRecycled }, index) => {
        const target = new Target({
          name: `element ${selector}`,
          parent: scope,
          segment: { query, node, fingerprint },
        });
        return toWebElement(target, { node: elements[index] as WebElement, isRecycled, waitsForCover });
      }),
    );
  });
  return isScopeThere ? outcome : orThrow(outcome);
}
