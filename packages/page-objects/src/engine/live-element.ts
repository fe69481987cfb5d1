import { error as seleniumErrors, WebElement } from 'selenium-webdriver';
import { type Command, Name } from 'selenium-webdriver/lib/command';
import { asStep, currentCall, step } from './call';
import { checkDeadline, Miss, orThrow } from './miss';
import { observe } from './observe';
import { click } from './pointer';
import { makeRoomForToasts, settle } from './settle';
import type { Target } from './target';
import { currentWindow } from './window';

// Kept outside the objects, so that nothing of ours can collide with a member of a user's subclass.
const targets = new WeakMap<WebElement, Target>();

const commandsWithEffects: readonly string[] = [Name.SEND_KEYS_TO_ELEMENT, Name.CLEAR_ELEMENT];

export function knownTarget(element: WebElement): Target | undefined {
  return targets.get(element);
}

export function targetOf(element: LiveElement): Target {
  return targets.get(element) as Target;
}

/** A plain Selenium element for the node that shows the thing now. */
export async function nodeOf(target: Target): Promise<WebElement> {
  const found = await observe({ op: 'element', args: {}, target }, (result, { element }) =>
    result instanceof Miss ? result : element,
  );
  return orThrow(found) as WebElement;
}

/** A Selenium element that stands for a thing, not for a node: each command goes to the node that shows it now. */
export class LiveElement extends WebElement {
  /** @internal */
  constructor(target: Target) {
    super(currentWindow().driver, '');
    targets.set(this, target);
  }

  @step
  override async getId(): Promise<string> {
    return (await nodeOf(targetOf(this))).getId();
  }

  /** Clicks with the real pointer, once nothing covers it, and returns when the editor has caught up. */
  @step
  override async click(): Promise<void> {
    await click(targetOf(this), { openEnded: true, asIs: true });
  }

  /**
   * Selenium sends every other command of an element through this method.
   * @internal
   */
  execute_(command: Command): Promise<unknown> {
    return asStep(async () => {
      const hasEffects = commandsWithEffects.includes(command.getName());
      const parameters = command.getParameters() as object;
      if (hasEffects) await makeRoomForToasts();
      for (;;) {
        const node = await nodeOf(targetOf(this));
        if (hasEffects) checkDeadline('type');
        try {
          const result = await node.getDriver().execute(command.setParameters({ ...parameters, id: node }));
          if (hasEffects) await settle({ openEnded: true });
          return result;
        } catch (error) {
          // The node was replaced between finding it and using it, so the command did nothing.
          if (!(error instanceof seleniumErrors.StaleElementReferenceError) || currentCall().expired) throw error;
        }
      }
    });
  }
}
