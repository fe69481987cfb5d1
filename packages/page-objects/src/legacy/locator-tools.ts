import type { Locators } from '@extest-ui/locators';
import type { By, IRectangle, WebElement } from 'selenium-webdriver';

/** `T` with every property optional at any depth. Locators and functions are kept whole. */
type PartialDeep<T> = T extends By | CallableFunction
  ? T
  : T extends object
    ? { [K in keyof T]?: PartialDeep<T[K]> }
    : T;

/** What a module of custom locators exports. */
export interface LocatorDiff {
  /** Groups and keys to add to the built-in locators, or to replace them with. */
  locators: PartialDeep<Locators> & Record<string, Record<string, unknown>>;
  /** Accepted for compatibility with ExTester, and ignored. */
  extras?: object;
}

function partOf(element: WebElement, locator: By | undefined): Promise<WebElement> {
  return Promise.resolve(locator ? element.findElement(locator) : element);
}

/**
 * Makes a function that reads an attribute of an element. Despite its type, that gives `null` for a missing attribute.
 * @param locator reads this descendant instead, and throws if there is none
 */
export function fromAttribute(attribute: string, locator?: By): (el: WebElement) => Promise<string> {
  return async (element) => (await (await partOf(element, locator)).getAttribute(attribute)) as string;
}

/**
 * Makes a function that reads an element's visible text.
 * @param locator reads this descendant instead, and throws if there is none
 */
export function fromText(locator?: By): (el: WebElement) => Promise<string> {
  return async (element) => (await partOf(element, locator)).getText();
}

/**
 * Makes a function that tells whether an element has an attribute.
 * @param value the exact value that it must have; by default any
 * @param locator checks this descendant instead, and throws if there is none
 */
export function hasAttribute(attr: string, value?: string, locator?: By): (el: WebElement) => Promise<boolean> {
  return async (element) => {
    const actual: string | null = await fromAttribute(attr, locator)(element);
    return value === undefined ? actual !== null : actual === value;
  };
}

/**
 * Makes a function that tells whether an element has a class with that whole name, or one that the predicate accepts.
 * @param locator checks this descendant instead, and throws if there is none
 */
export function hasClass(
  classOrPredicate: string | ((klass: string) => boolean),
  locator?: By,
): (el: WebElement) => Promise<boolean> {
  const matches =
    typeof classOrPredicate === 'string' ? (name: string): boolean => name === classOrPredicate : classOrPredicate;
  return async (element) =>
    ((await fromAttribute('class', locator)(element))?.match(/\S+/g) ?? []).some((name) => matches(name));
}

/**
 * Makes a function that tells whether an element lacks the class with that whole name.
 * @param locator checks this descendant instead, and throws if there is none
 */
export function hasNotClass(klass: string, locator?: By): (el: WebElement) => Promise<boolean> {
  return async (element) => !(await hasClass(klass, locator)(element));
}

/**
 * Makes a function that tells whether an element has a descendant that matches a locator.
 * @param locatorSelector picks the locator from the set that the function is called with
 */
export function hasElement(
  locatorSelector: (l: Locators) => By,
): (el: WebElement, locators: Locators) => Promise<boolean> {
  return async (element, locators) => (await element.findElements(locatorSelector(locators))).length > 0;
}

/** The element that overlaps the rectangle by the largest area, or `undefined` if none overlaps it. */
export async function findBestContainingElement(
  container: IRectangle,
  testElements: WebElement[],
): Promise<WebElement | undefined> {
  const overlap = (start: number, length: number, otherStart: number, otherLength: number): number =>
    Math.max(0, Math.min(start + length, otherStart + otherLength) - Math.max(start, otherStart));
  let best: { element?: WebElement; area: number } = { area: 0 };
  for (const element of testElements) {
    const { x, y, width, height } = await element.getRect();
    const area = overlap(x, width, container.x, container.width) * overlap(y, height, container.y, container.height);
    if (area > best.area) best = { element, area };
  }
  return best.element;
}
