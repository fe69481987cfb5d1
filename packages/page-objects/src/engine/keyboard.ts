import { Key } from 'selenium-webdriver';
import { viaDevTools } from './devtools';
import { foreignWindowOf } from './frames';
import { isModifier } from './held-keys';
import { keepingWebviews } from './input-to-webviews';
import { checkDeadline, orThrow } from './miss';
import { observe } from './observe';
import { type Effects, prepareForNotifications, settle } from './settle';
import type { Target } from './target';
import { traceAction } from './trace';
import { currentWindow } from './window';

/** The key that most shortcuts use on this platform. */
export const controlKey: string = process.platform === 'darwin' ? Key.COMMAND : Key.CONTROL;

const namedKeys: Record<string, string> = { '\n': Key.ENTER, '\t': Key.TAB };
/** Matches text that a US keyboard cannot type. It leaves out the private-use range where WebDriver's own keys lie. */
const beyondKeyboard = /([^\0-\x7f\ue000-\ue05d]+)/u;
/** Typing is sent in pieces, so that a timeout stops it. */
const keysPerRequest = 50;

async function sendKeyActions(keys: readonly string[]): Promise<void> {
  const { engineDriver: driver, heldKeys } = currentWindow();
  const actions = driver.actions();
  const held = new Set(heldKeys.keys);
  for (const key of keys) {
    if (key === Key.NULL) {
      for (const modifier of held) actions.keyUp(modifier);
      held.clear();
    } else if (isModifier(key)) {
      if (held.delete(key)) actions.keyUp(key);
      else if (held.add(key)) actions.keyDown(key);
    } else {
      actions.keyDown(namedKeys[key] ?? key).keyUp(namedKeys[key] ?? key);
    }
  }
  await actions.perform();
}

export async function releaseKeys(): Promise<void> {
  if (currentWindow().heldKeys.keys.length > 0) await sendKeyActions([Key.NULL]);
}

/** Enters text at the focus in one real input event, as an input method does. */
export function insertText(text: string): Promise<void> {
  checkDeadline('enter the text');
  return viaDevTools([['Input.insertText', { text }]], () => sendKeyActions([...text]));
}

/**
 * Types as WebDriver's "send keys" does: a modifier stays down until it is repeated, until `Key.NULL`, or to the end.
 */
async function send(keys: string): Promise<void> {
  await releaseKeys();
  try {
    for (const [index, run] of keys.replaceAll('\r\n', '\n').split(beyondKeyboard).entries()) {
      const isText = index % 2 === 1;
      for (let start = 0; start < run.length; start += isText ? run.length : keysPerRequest) {
        checkDeadline('finish typing');
        await (isText ? insertText(run) : sendKeyActions([...run.slice(start, start + keysPerRequest)]));
      }
    }
  } finally {
    await releaseKeys();
  }
}

export async function focus(target: Target, { select = false }: { select?: boolean } = {}): Promise<void> {
  checkDeadline('move the focus');
  orThrow(await observe({ op: 'focus', args: { select }, target }, (result) => result));
  await traceAction('Type into', target);
}

/** Focuses the target, types real keys into it, and settles. */
export async function press(target: Target, keys: string, effects: Effects = {}): Promise<void> {
  if (effects.mayRunExtension) await prepareForNotifications();
  await focus(target);
  await (foreignWindowOf(target.frame)
    ? send(keys)
    : keepingWebviews(() => send(keys), { hasJustAsked: target.frame.length === 0 }));
  await settle({ ...effects, frame: target.frame });
}

/**
 * Presses a workbench shortcut. The caller waits for its effect.
 * @param leaveFocus first blur the focused element, which might swallow the keys
 */
export async function pressShortcut(
  keys: string,
  { leaveFocus = false }: { leaveFocus?: boolean } = {},
): Promise<void> {
  orThrow(await observe({ op: 'reachKeys', args: { leaveFocus } }, (result) => result));
  await send(keys);
}

/** Replaces the text of an input field with real input. The caller settles. */
export async function replaceText(target: Target, text: string): Promise<void> {
  await focus(target, { select: true });
  if (text === '' || /[\ue000-\ue05d]/.test(text)) return send(Key.BACK_SPACE + text);
  await insertText(text);
}

/** Replaces the text of an embedded code editor, such as a search box, with real input. The caller settles. */
export async function replaceEditorText(inputArea: Target, text: string): Promise<void> {
  await focus(inputArea);
  await send(`${controlKey}a${Key.NULL}${text === '' ? Key.BACK_SPACE : ''}`);
  if (text !== '') await insertText(text);
}
