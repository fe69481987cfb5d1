import { type Locator, WebElement } from 'selenium-webdriver';
import { nextQueue } from './call';
import type { FramePath } from './frames';
import { knownTarget, nodeOf } from './live-element';
import { isThenable } from './pending';
import { describeLocator, queryOf, Target } from './target';
import { currentWindow } from './window';

/** Gives a getter for the frame that the test has chosen, taking in a frame switch that is queued and not awaited. */
function chosenFrame(): () => FramePath {
  const { frames } = currentWindow();
  const queue = nextQueue();
  let { chosen } = frames;
  if (!queue.isEmpty) void queue.add(() => (chosen = frames.chosen));
  return () => chosen;
}

function ofElement(name: string, element: WebElement): Target {
  // If Selenium is still looking for the element, a failure must surface on first use, not as an unhandled rejection.
  const found = Promise.resolve(element);
  found.catch(() => undefined);
  const options = isThenable(element) ? { pending: found } : { segment: { node: '' } };
  const current = async (): Promise<WebElement> => {
    const target = knownTarget(await found);
    return target ? nodeOf(target) : found;
  };
  return new Target({ name, ...options, frame: chosenFrame(), element: current });
}

/**
 * Makes a target from the arguments of a page object's constructor: an element, or a locator and what to search in.
 * With nothing to search in, the locator applies to the frame that the test has chosen.
 */
export function targetFrom(name: string, base: Locator | WebElement, enclosing?: Locator | WebElement): Target {
  if (base instanceof WebElement) return knownTarget(base) ?? ofElement(name, base);
  if (!base) throw new TypeError(`${name} was constructed without a locator or an element.`);

  const parent =
    enclosing &&
    targetFrom(enclosing instanceof WebElement ? 'element' : `element ${describeLocator(enclosing)}`, enclosing);
  const frame = parent ? undefined : chosenFrame();
  const query = queryOf(base);
  if (query) return new Target({ name, parent, frame, segment: { query } });
  return new Target({
    name,
    parent,
    frame,
    element: async () => (parent ? await nodeOf(parent) : currentWindow().engineDriver).findElement(base),
  });
}
