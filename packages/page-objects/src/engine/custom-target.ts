import { type Locator, WebElement } from 'selenium-webdriver';
import { knownTarget, nodeOf } from './live-element';
import { describeLocator, queryOf, Target } from './target';
import { currentWindow } from './window';

function ofElement(name: string, element: WebElement): Target {
  // An element that Selenium is still looking for fails when it is first used, not as an unhandled rejection.
  const found = Promise.resolve(element);
  found.catch(() => undefined);
  const step = 'then' in element ? {} : { node: '' };
  return new Target({ name, step, frame: currentWindow().frames.chosen, element: () => found });
}

/**
 * The thing that a page object's constructor was given: an element, or a locator and what to search in.
 * With nothing to search in, it is looked for in the frame that the driver is in now.
 */
export function targetFrom(name: string, base: Locator | WebElement, enclosing?: Locator | WebElement): Target {
  if (base instanceof WebElement) return knownTarget(base) ?? ofElement(name, base);
  if (!base) throw new TypeError(`${name} was constructed without a locator or an element.`);

  const { driver, frames } = currentWindow();
  const parent =
    enclosing &&
    targetFrom(enclosing instanceof WebElement ? 'element' : `element ${describeLocator(enclosing)}`, enclosing);
  const frame = parent?.frame ?? frames.chosen;
  const query = queryOf(base);
  if (query) return new Target({ name, parent, frame, step: { query } });
  return new Target({
    name,
    parent,
    frame,
    element: async () => (parent ? await nodeOf(parent) : driver).findElement(base),
  });
}
