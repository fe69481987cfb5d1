import { WebElement } from 'selenium-webdriver';
import { step } from './call';
import { Miss, orThrow } from './miss';
import { observe } from './observe';
import { setPending } from './pending';
import { click } from './pointer';
import type { Target } from './target';
import { currentWindow } from './window';

// Kept outside the objects, so that nothing of ours can collide with a member of a user's subclass.
const targets = new WeakMap<WebElement, Target>();

/** Has the element's commands go to whichever node shows that thing. */
export function setTarget(element: WebElement, target: Target): void {
  targets.set(element, target);
  if (target.pending) setPending(element, target.pending);
}

export function knownTarget(element: WebElement): Target | undefined {
  return targets.get(element);
}

export function targetOf(element: LiveElement): Target {
  return targets.get(element) as Target;
}

/** An element of the engine's driver for the node that shows the thing now. It leaves that driver in the thing's frame. */
export async function nodeOf(target: Target): Promise<WebElement> {
  const found = await observe({ op: 'element', args: {}, target }, (result, { elements }) =>
    result instanceof Miss ? result : elements[0],
  );
  return orThrow(found) as WebElement;
}

/** A Selenium element that stands for a thing, not for a node: each command goes to the node that shows it now. */
export class LiveElement extends WebElement {
  /** @internal */
  constructor(target: Target) {
    super(currentWindow().driver, '');
    setTarget(this, target);
  }

  @step
  override async getId(): Promise<string> {
    return (await nodeOf(targetOf(this))).getId();
  }

  /** Clicks with the real pointer, once nothing covers it, and returns when the editor has caught up. */
  @step
  override async click(): Promise<void> {
    await click(targetOf(this), { mayRunExtension: true, likeWebDriver: true });
  }
}
