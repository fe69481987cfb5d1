import { readFileSync } from 'node:fs';
import path from 'node:path';
import { structure } from '@extest-ui/locators';
import { error as seleniumErrors, type WebElement } from 'selenium-webdriver';
import type { Answer, Operation, Request } from '../in-page/protocol';
import { evaluateInTopFrame } from './devtools';
import { foreignWindowOf, type FramePath, framesOf } from './frames';
import { leaveClosedWindow } from './other-windows';
import type { EditorWindow } from './window';

export interface Reply<Op extends Operation> extends Answer<Op> {
  elements: WebElement[];
}

/** The script's raw reply: the answer as JSON, then any elements. Null if the script has yet to be installed. */
type Wire = [answer: string, ...elements: WebElement[]] | null;

const handle = "window[Symbol.for('extest-ui')]";
/** ChromeDriver has no error code for a page that was replaced during a script, so only its messages tell. */
const unloadSigns =
  /document unloaded|navigated or closed|execution context|aborted by navigation|loader has changed|target frame detached|promise was collected/i;
/** The source name that the window's console messages show, because they pass through our script. */
export const windowScriptName = 'extest-ui-window';
/**
 * What a script returns when its frame has been closed, and ChromeDriver has run it at the top of the window instead.
 */
const wrongFrame = 'astray';
let bundle: string | undefined;

function installScript(frame: FramePath): string {
  const name = frame.length === 0 ? windowScriptName : 'extest-ui-frame';
  bundle ??= readFileSync(path.join(__dirname, '..', 'in-page.bundle.js'), 'utf8');
  return `${bundle}\n${handle} ??= inPage.install(arguments[0]);\n//# sourceURL=${name}\n`;
}

/** One round trip to our script in a frame, which is installed if need be. Undefined if the page unloaded or closed. */
export async function exchange<Op extends Operation>(
  window: EditorWindow,
  frame: FramePath,
  request: Request<Op>,
  elements: readonly WebElement[] = [],
): Promise<Reply<Op> | undefined> {
  if (window.failure) throw window.failure;
  const { engineDriver: driver, frames } = window;
  const text = JSON.stringify(request);
  const inFrame = async <T>(script: string, ...args: unknown[]): Promise<T> => {
    const checked = framesOf(frame).length === 0 ? script : `if (window === top) return '${wrongFrame}'; ${script}`;
    // On the second try, the driver enters the frame's successor, or finds that there is none.
    for (let tries = 0; tries < 2; tries++) {
      await frames.enter(frame);
      const result = await driver.executeScript<T | typeof wrongFrame>(checked, ...args);
      if (result !== wrongFrame) return result;
      frames.forget();
    }
    throw new seleniumErrors.NoSuchFrameError('The frame has been closed.');
  };
  const byWebDriver = (): Promise<Wire> => inFrame(`return ${handle}?.(...arguments) ?? null`, text, ...elements);
  // Only WebDriver can carry elements, and reach into a frame.
  const isPlain = frame.length === 0 && elements.length === 0 && request.op !== 'element' && request.op !== 'matches';
  const send = (): Promise<Wire> =>
    isPlain ? evaluateInTopFrame(`${handle}?.(${JSON.stringify(text)}) ?? null`, byWebDriver) : byWebDriver();
  try {
    await frames.enterWindowOf(frame);
    const reply = (await send()) ?? (await inFrame(installScript(frame), structure).then(send));
    if (!reply) return undefined;
    const answer = JSON.parse(reply[0]) as Answer<Op>;
    if (frame.length === 0) window.toastLimitEndsAt = Date.now() + answer.page.toastPause;
    if (frame.length === 0) window.showedWebview = answer.page.hasWebviews;
    if (frame.length === 0 && answer.outcome) window.showedDialog = answer.outcome.dialog !== undefined;
    return { ...answer, elements: reply.slice(1) as WebElement[] };
  } catch (error) {
    const hasClosed = error instanceof seleniumErrors.NoSuchWindowError;
    // A question with no target only follows up an action, and that action may well have closed the window.
    if (hasClosed && (foreignWindowOf(frame) ? request.path.length === 0 : await leaveClosedWindow())) return undefined;
    // ChromeDriver reports a script that was cut short by a reload as one that timed out.
    const unloaded =
      error instanceof seleniumErrors.ScriptTimeoutError || (error instanceof Error && unloadSigns.test(error.message));
    if (unloaded && frame.length > 0) frames.forget();
    if (unloaded) return undefined;
    throw window.failure ?? error;
  }
}
