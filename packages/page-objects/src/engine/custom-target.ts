import { type Locator, WebElement } from 'selenium-webdriver';
import { nextQueue } from './call';
import type { FramePath } from './frames';
import { knownTarget, nodeOf } from './live-element';
import { isThenable } from './pending';
import { describeLocator, queryOf, Target } from './target';
import { currentWindow } from './window';

/** The frame that the test has chosen, counting a switch that it has asked for and not awaited. */
function chosenFrame(): () => FramePath {
  const { frames } = currentWindow();
  const queue = nextQueue();
  let { chosen } = frames;
  if (!queue.isEmpty) void queue.add(() => (chosen = frames.chosen));
  return () => chosen;
}

function ofElement(name: string, element: WebElement): Target {
  // An element that Selenium is still looking for fails when it is first used, not as an unhandled rejection.
  const found = Promise.resolve(element);
  found.catch(() => undefined);
  const traits = isThenable(element) ? { pending: found } : { segment: { node: '' } };
  const current = async (): Promise<WebElement> => {
    const target = knownTarget(await found);
    return target ? nodeOf(target) : found;
  };
  return new Target({ name, ...traits, frame: chosenFrame(), element: current });
}

/**
 * The thing that a page object's constructor was given: an element, or a locator and what to search in.
 * With nothing to search in, it is looked for in the frame that the test has chosen.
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
