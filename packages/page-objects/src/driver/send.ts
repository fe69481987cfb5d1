import { error as seleniumErrors, WebElement } from 'selenium-webdriver';
import { Command, Name } from 'selenium-webdriver/lib/command';
import { currentCall } from '../engine/call';
import { meansGone, navigations } from '../engine/frames';
import { knownTarget, LiveElement, nodeOf } from '../engine/live-element';
import { whileAnswering } from '../engine/while-answering';
import { pingDriverAndPage } from '../engine/health-checks';
import type { Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import { foundAs } from './found-elements';
import { mapLeaves } from './parameters';

export type Parameters = Record<string, unknown>;

/** The commands that concern a frame although they are given no element of it. */
const frameCommands: readonly string[] = [
  Name.FIND_ELEMENT,
  Name.FIND_ELEMENTS,
  'findElementsRelative',
  Name.EXECUTE_SCRIPT,
  Name.EXECUTE_ASYNC_SCRIPT,
  Name.GET_PAGE_SOURCE,
  Name.GET_ACTIVE_ELEMENT,
  Name.ACTIONS,
  'switchToFrameParent',
];

/** These last as long as the test makes them: with a script, a pause among actions, a long text or a slow page. */
const unboundedCommands: readonly string[] = [
  Name.EXECUTE_SCRIPT,
  Name.EXECUTE_ASYNC_SCRIPT,
  Name.ACTIONS,
  Name.SEND_KEYS_TO_ELEMENT,
  'sendDevToolsCommand',
  'sendAndGetDevToolsCommand',
  ...navigations,
];

/** These work whichever window the driver is in, even a closed one. */
const sessionCommands: readonly string[] = [
  Name.GET_WINDOW_HANDLES,
  Name.SWITCH_TO_WINDOW,
  'getTimeout',
  Name.SET_TIMEOUT,
  Name.GET_LOG,
  Name.QUIT,
];

const scriptTargets = new WeakMap<WebElement, () => Promise<Target | undefined>>();

/** Redirects a script that acts on `element`, such as by clicking it, to the target that `find` gives, if any. */
export function setScriptTarget(element: WebElement, find: () => Promise<Target | undefined>): void {
  scriptTargets.set(element, find);
}

export function withScriptTargets(parameters: Parameters): Promise<Parameters> {
  return mapLeaves(parameters, async (value) => {
    const target = await scriptTargets.get(value as WebElement)?.();
    return target ? new LiveElement(target) : value;
  });
}

/** The target that a command is addressed to, if its element is a page object or was found inside one. */
export function targetOfCommand(name: string, { id }: Parameters): Target | undefined {
  return id instanceof WebElement && name !== Name.SWITCH_TO_FRAME ? knownTarget(id) : undefined;
}

async function sendAsItIs(name: string, parameters: Parameters): Promise<unknown> {
  const window = currentWindow();
  const command = new Command(name).setParameters(parameters);
  const reply = window.send(command);
  const result = await (unboundedCommands.includes(name)
    ? whileAnswering(reply, () => pingDriverAndPage(window))
    : reply);
  window.frames.follow(command);
  return result;
}

async function currentNodeOf(element: WebElement, target: Target): Promise<WebElement> {
  const node = await nodeOf(target);
  const found = foundAs(element);
  if (found) found.node = node;
  return node;
}

/** Sends a command to the node that shows the target now, in the target's frame. */
async function sendToTarget(name: string, parameters: Parameters, target: Target): Promise<unknown> {
  const element = parameters.id as WebElement;
  const found = foundAs(element);
  const { frames } = currentWindow();
  const call = currentCall();
  const sendTo = async (node: WebElement): Promise<unknown> => {
    await frames.enter(target.frame);
    return sendAsItIs(name, { ...parameters, id: node });
  };
  // `until.stalenessOf` asks for the tag name to test one particular node. Finding a new node would make it wait for
  // ever.
  const meansNode = name === Name.GET_ELEMENT_TAG_NAME && call.site.isInCondition;
  if (found && (!found.isRecycled || meansNode)) {
    try {
      return await sendTo(found.node);
    } catch (error) {
      if (!meansGone(error)) throw error;
      if (meansNode) throw new seleniumErrors.StaleElementReferenceError('The element has left the document.');
    }
  }
  for (;;) {
    const node = await currentNodeOf(element, target);
    try {
      return await sendTo(node);
    } catch (error) {
      // The node was replaced between finding it and using it, so the command did nothing.
      if (!(error instanceof seleniumErrors.StaleElementReferenceError) || call.expired) throw error;
    }
  }
}

/** @param mayRepeat whether the command is safe to send again if it fails because a node was replaced */
async function sendToChosenFrame(name: string, parameters: Parameters, mayRepeat: boolean): Promise<unknown> {
  const { frames } = currentWindow();
  const needsFrame = frameCommands.includes(name) || (parameters.id ?? null) !== null;
  for (let lastIds = ''; ;) {
    let ids = '';
    const withNodes = await mapLeaves(parameters, async (value) => {
      const target = value instanceof WebElement && knownTarget(value);
      const node = target ? await currentNodeOf(value, target) : undefined;
      ids += (await node?.getId()) ?? '';
      return node ?? value;
    });
    // Switch frames only now, since finding those nodes takes the driver to their frames.
    if (needsFrame) await frames.enterChosen();
    else if (!sessionCommands.includes(name)) await frames.enterWindowOf(frames.chosen);
    try {
      return await sendAsItIs(name, withNodes);
    } catch (error) {
      const mayBeReplaced = error instanceof seleniumErrors.StaleElementReferenceError && ids !== lastIds;
      if (!mayBeReplaced || !mayRepeat || currentCall().expired) throw error;
      lastIds = ids;
    }
  }
}

/** Sends a command of the test's, with the current nodes of the page objects among its parameters. */
export function send(name: string, parameters: Parameters, mayRepeat: boolean = true): Promise<unknown> {
  const target = targetOfCommand(name, parameters);
  return target ? sendToTarget(name, parameters, target) : sendToChosenFrame(name, parameters, mayRepeat);
}
