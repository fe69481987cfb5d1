// What becomes of a command that a test gives the driver, directly or through an element.
import { structure } from '@extest-ui/locators';
import { By, error as seleniumErrors, type WebElement } from 'selenium-webdriver';
import { type Command, Name } from 'selenium-webdriver/lib/command';
import { askOnce } from '../engine/ask';
import { asStep, currentCall } from '../engine/call';
import { catchUpWithExtensionHost } from '../engine/catch-up';
import { fields } from '../engine/fields';
import { foreignWindowOf, navigations } from '../engine/frames';
import { keepingWebviews } from '../engine/input-to-webviews';
import { checkDeadline, orThrow, quote } from '../engine/miss';
import { followNavigation, leaveClosedWindow, noteMainWindow } from '../engine/other-windows';
import { click, tolerateDisabled } from '../engine/pointer';
import { pollInterval, peek } from '../engine/read';
import { showsWorkbench } from '../engine/readiness';
import { prepareForNotifications, settle } from '../engine/settle';
import { queryOf, type Target } from '../engine/target';
import type { Invocation } from '../engine/timeline';
import { traceAction, tracePlainAction } from '../engine/trace';
import { currentWindow } from '../engine/window';
import { findElements, foundAs } from './found-elements';
import { leavesOf, mapLeaves } from './parameters';
import { targetOfCommand, type Parameters, send, withScriptTargets } from './send';

const searchesForOne: readonly string[] = [Name.FIND_ELEMENT, Name.FIND_CHILD_ELEMENT];
const searchesForAll: readonly string[] = [Name.FIND_ELEMENTS, Name.FIND_CHILD_ELEMENTS];
const realInput: readonly string[] = [Name.CLICK_ELEMENT, Name.SEND_KEYS_TO_ELEMENT, Name.ACTIONS, Name.CLEAR_ACTIONS];
const actions: readonly string[] = [...realInput, Name.CLEAR_ELEMENT, 'setWindowRect', Name.MAXIMIZE_WINDOW];
/** How a trace names the actions that have an element. */
const verbs: Record<string, string> = {
  [Name.CLICK_ELEMENT]: 'Click',
  [Name.SEND_KEYS_TO_ELEMENT]: 'Type into',
  [Name.CLEAR_ELEMENT]: 'Clear',
};
/** Matches a script that clicks or sends events, and so needs settling. Most scripts only read, and need no wait. */
const actingScript = /\.(click|dispatchEvent|postMessage|submit|requestSubmit|execCommand)\s*\(/;

function isObstacle(error: unknown): boolean {
  const { ElementClickInterceptedError, ElementNotInteractableError } = seleniumErrors;
  return error instanceof ElementClickInterceptedError || error instanceof ElementNotInteractableError;
}

/**
 * If a page object's action may still have effects to come, waits for the next change, and resolves to true: the caller
 * should retry. ExTester's page objects are slow, so suites use the driver straight after them and expect their effects
 * to be in place.
 */
async function awaitsEffects(): Promise<boolean> {
  const { expectEffectsUntil, lastActionWasPlain } = currentWindow();
  const timeLeft = Math.min(expectEffectsUntil - Date.now(), currentCall().timeLeft);
  if (lastActionWasPlain || timeLeft <= 0 || !(await showsWorkbench())) return false;
  await askOnce({ op: 'change', args: { within: Math.min(pollInterval, timeLeft) } });
  return true;
}

async function search(name: string, parameters: Parameters): Promise<unknown> {
  const scope = targetOfCommand(name, parameters);
  const onlyFirst = searchesForOne.includes(name);
  const query = queryOf(parameters as unknown as By);
  const inPageObject = async (): Promise<WebElement | WebElement[] | undefined> => {
    const found = scope && query ? orThrow(await findElements({ scope, query, onlyFirst })) : [];
    return onlyFirst || found.length === 0 ? found[0] : found;
  };
  for (;;) {
    const found = await inPageObject();
    if (found) return found;
    try {
      // If the engine finds nothing, the driver searches: it honours the implicit wait, and suites know its error.
      const result = await send(name, parameters);
      if (onlyFirst || (result as unknown[]).length > 0) return (await inPageObject()) ?? result;
      if (!(await awaitsEffects())) return result;
    } catch (error) {
      if (!(error instanceof seleniumErrors.NoSuchElementError) || !(await awaitsEffects())) throw error;
    }
  }
}

async function sendAction(name: string, parameters: Parameters): Promise<unknown> {
  // Retrying after a stale element is unsafe where the command may already have had an effect: WebDriver also reports
  // one that a script returns, or that a later action of a sequence needs.
  const mayRepeat = name !== Name.ACTIONS && !/\breturn\b/.test(String(parameters.script));
  const sendOnce = (): Promise<unknown> => send(name, parameters, mayRepeat);
  const mayCloseWebview = realInput.includes(name) && (await showsWorkbench());
  for (;;) {
    checkDeadline('act');
    try {
      return await (mayCloseWebview ? keepingWebviews(sendOnce, { hasJustAsked: false }) : sendOnce());
    } catch (error) {
      if (name === Name.ACTIONS || !isObstacle(error) || !(await awaitsEffects())) throw error;
    }
  }
}

async function act(name: string, parameters: Parameters): Promise<unknown> {
  const window = currentWindow();
  const isWorkbench = await showsWorkbench();
  if (isWorkbench) await prepareForNotifications();
  const target = targetOfCommand(name, parameters);
  const verb = verbs[name];
  if (verb) await (target ? traceAction(verb, target) : tracePlainAction(verb, parameters.id));
  const result = await sendAction(name, parameters);
  try {
    const frame = target?.frame ?? window.frames.chosen;
    await (isWorkbench ? settle({ mayRunExtension: true, isPlainSelenium: true, frame }) : catchUpWithExtensionHost(2));
  } catch (error) {
    // The action has closed the window, which is no failure of the action.
    if (!(error instanceof seleniumErrors.NoSuchWindowError)) throw error;
  }
  return result;
}

/**
 * Clicks a known target with the engine's click, which is held back and retried if the element is redrawn meanwhile.
 */
async function clickFound(target: Target, parameters: Parameters): Promise<unknown> {
  try {
    const giveUpWhenQuiet = !foundAs(parameters.id as WebElement)?.waitsForCover;
    await click(target, { mayRunExtension: true, isPlainSelenium: true, likeWebDriver: true, giveUpWhenQuiet });
    return null;
  } catch (error) {
    if (!isObstacle(error)) throw error;
    // WebDriver can click some things that the pointer cannot reach, such as an option of a closed select box.
    return act(Name.CLICK_ELEMENT, parameters).catch(() => Promise.reject(error as Error));
  }
}

/** Reports a leniency if an element that the driver itself found is disabled. The engine's click checks as it aims. */
async function checkEnabled(element: unknown): Promise<void> {
  const script = `const [element, disabled] = arguments;
    return element.matches(disabled) ? element.getAttribute('aria-label') ?? element.innerText ?? '' : null`;
  for (let isLastLook = false; ; isLastLook = !(await awaitsEffects())) {
    // Errors are ignored here: the click will report them.
    const label = await send(Name.EXECUTE_SCRIPT, { script, args: [element, structure.disabled] }).catch(() => null);
    if (typeof label !== 'string') return;
    if (isLastLook) return tolerateDisabled(`the element ${quote(label.trim())}`);
  }
}

/** A shortcut for `isDisplayed`, which skips the driver's slow script when the element is clearly visible. */
async function isInPlainView(element: WebElement, target: Target): Promise<boolean> {
  return !foundAs(element) && Boolean((await peek(target, { seen: fields.inPlainView() }))?.seen);
}

async function navigate(name: string, parameters: Parameters): Promise<unknown> {
  const window = currentWindow();
  window.showsWorkbench = false;
  if (name === Name.SWITCH_TO_WINDOW || name === Name.CLOSE) await noteMainWindow();
  const result = await send(name, parameters);
  if (name !== Name.CLOSE) await followNavigation();
  else if (!foreignWindowOf(window.frames.chosen)) await leaveClosedWindow();
  return result;
}

function isAction(name: string, { script }: Parameters): boolean {
  return actions.includes(name) || actingScript.test(String(script));
}

async function runDriverCommand(name: string, parameters: Parameters): Promise<unknown> {
  const target = targetOfCommand(name, parameters);
  if (searchesForOne.includes(name) || searchesForAll.includes(name)) return search(name, parameters);
  if (name === Name.CLICK_ELEMENT && target) return clickFound(target, parameters);
  if (name === Name.IS_ELEMENT_DISPLAYED && target && (await isInPlainView(parameters.id as WebElement, target)))
    return true;
  if (name === Name.CLICK_ELEMENT) await checkEnabled(parameters.id);
  if (isAction(name, parameters))
    return act(name, parameters.script ? await withScriptTargets(parameters) : parameters);
  return navigations.includes(name) ? navigate(name, parameters) : send(name, parameters);
}

/** The command as a report shows it. */
function invocationOf(name: string, parameters: Parameters): Invocation {
  const { using, value } = parameters;
  const args = typeof using === 'string' ? [new By(using, value as string)] : [];
  return {
    name: name.replace('Child', ''),
    args,
    onlyReads: !isAction(name, parameters),
  };
}

/** Makes a step of the command, so that it takes effect after the calls made before it, and before later ones. */
export function enqueue(command: Command): Promise<unknown> {
  const name = command.getName();
  const given = command.getParameters() as Parameters;
  const work = async (): Promise<unknown> => runDriverCommand(name, await mapLeaves(given, (value) => value));
  return asStep(work, invocationOf(name, given), leavesOf(given));
}
