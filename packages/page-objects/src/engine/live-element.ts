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

/** Routes the element's commands to whichever DOM node shows `target` at the time. */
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

/** The DOM node that shows the target now, as an element of the engine's driver. Leaves that driver in its frame. */
export async function nodeOf(target: Target): Promise<WebElement> {
  const found = await observe({ op: 'element', args: {}, target }, (result, { elements }) =>
    result instanceof Miss ? result : elements[0],
  );
  return orThrow(found) as WebElement;
}

/**
 * The base of all page objects: a Selenium `WebElement` that stands for a part of the UI, not for one DOM node. Each
 * command finds the node afresh, so the element survives a redraw. A test never constructs one directly.
 */
export class LiveElement extends WebElement {
  /** @internal */
  constructor(target: Target) {
    super(currentWindow().driver, '');
    setTarget(this, target);
  }

  /**
   * Resolves to the WebDriver id of the DOM node that shows this element now, which can change after a redraw. Throws
   * if the element is not in the window.
   */
  @step
  override async getId(): Promise<string> {
    return (await nodeOf(targetOf(this))).getId();
  }

  /**
   * Clicks with the real mouse, once the element is visible and nothing covers it, and resolves when the editor has
   * caught up. Throws if the element stays missing or covered. A disabled element is clicked all the same, except in
   * strict mode, where that is an error.
   */
  @step
  override async click(): Promise<void> {
    await click(targetOf(this), { mayRunExtension: true, likeWebDriver: true });
  }
}
