import { ask, askOnce } from './ask';
import { currentCall, withTurn } from './call';
import {
  busyHostTimeout,
  catchUpWithExtensionHost,
  checkHostAnswers,
  followsExtensionCalls,
  waitForHostRestart,
} from './catch-up';
import { foreignWindowOf, type FramePath } from './frames';
import { untilHostReplaced, untilReady } from './readiness';
import { currentScope } from './scope';
import { currentWindow } from './window';

/** The most ms for which `settle` keeps following an action's effects while they keep coming. */
const followLimit = 300;
/**
 * For this many ms after an action, a miss is retried even if the window is quiet: an extension may still be working.
 */
const effectDelay = 500;

/** Commands that return before the page they are going to replace shows any sign of it. */
const reloadingCommands = [
  'workbench.action.reloadWindow',
  'workbench.action.reloadWindowWithExtensionsDisabled',
  'Developer: Reload Window',
  'Developer: Reload With Extensions Disabled',
];
/** Commands that return before the extension host shows any sign of restarting. Only desktop VS Code has them. */
const restartingCommands = ['workbench.action.restartExtensionHost', 'Developer: Restart Extension Host'];

/** What is known about an action, which decides how long `settle` waits after it. */
export interface Effects {
  /** The action may set off anything: it runs a command, or hands control to an extension. */
  mayRunExtension?: boolean;
  /** The id or else the title of the command that the action ran, if known. */
  command?: string;
  /** The frame that the action took place in. */
  frame?: FramePath;
  /** The action came from plain Selenium, which suites expect to return at once. */
  isPlainSelenium?: boolean;
}

/**
 * Call before an action that may run an extension. Waits until VS Code would not drop a toast (see
 * `in-page/toasts.ts`). Before a test's first action, it also notes which notifications are already there.
 */
export async function prepareForNotifications(): Promise<void> {
  const window = currentWindow();
  const test = currentScope()?.timeline;
  const delay = Math.min(window.toastLimitEndsAt - Date.now(), currentCall().timeLeft);
  if (delay > 0) await ask({ op: 'timer', args: { delay } });
  if (window.notifications.hasActed(test, window.page?.id)) return;
  const { result } = await ask({ op: 'announcements', args: {} });
  window.notifications.noteFirstAction(test, window.page?.id, result?.at(-1)?.number ?? 0);
}

/** Has misses retried for a little while, even if the window is quiet. */
export function expectEffects(): void {
  Object.assign(currentWindow(), { expectEffectsUntil: Date.now() + effectDelay, lastActionWasPlain: false });
}

/** Lets a webview draw what it has been sent, new HTML included, and says whether anything has happened in it. */
async function catchUpWithWebview(frame: FramePath): Promise<boolean> {
  const giveUpAt = Date.now() + Math.min(busyHostTimeout, currentCall().timeLeft);
  for (let wasReplaced = false; ; wasReplaced = true) {
    const { result } = (await askOnce({ op: 'frame', args: {}, frame })) ?? {};
    // No answer means that the webview has closed, or was replaced during the question. Asking again tells which.
    if ((!result && wasReplaced) || Date.now() >= giveUpAt) return false;
    if (result && !result.isBeingReplaced) return wasReplaced || result.changed;
    if (result) await askOnce({ op: 'frame', args: {} });
  }
}

/**
 * Waits until the page and the extension host have caught up with an action, and the page has drawn the result. It also
 * waits for the webview that the action was in, or else for the webview that the test has switched to.
 */
export function settle(effects: Effects = {}): Promise<void> {
  const window = currentWindow();
  const follow = async (): Promise<void> => {
    const host = window.page?.host;
    await followEffects(effects);
    await waitForHostRestart(host);
  };
  if (!effects.isPlainSelenium) return withTurn(follow);
  return withTurn(async () => {
    await window.clock.stoppedDuring(follow);
    window.lastActionWasPlain = true;
  });
}

async function followEffects({ mayRunExtension = false, command, frame, isPlainSelenium }: Effects): Promise<void> {
  const window = currentWindow();
  if (command && reloadingCommands.includes(command)) return untilReady(window, window.page?.id);
  if (command && restartingCommands.includes(command)) return untilHostReplaced(window);
  if (frame && foreignWindowOf(frame)) return void (await catchUpWithExtensionHost(2));
  const webview = [frame, window.frames.chosen].find((path) => path?.length && !foreignWindowOf(path));
  // A webview's script may post its message to the extension only when it next draws.
  if (frame?.length) await catchUpWithWebview(frame);
  if (mayRunExtension) window.notifications.noteAction(command);
  // The page draws the action's direct result while the extension host catches up.
  const drawing = askOnce({ op: 'frame', args: { onlyIfDue: Boolean(frame?.length) } });
  drawing.catch(() => undefined);
  const hasCaughtUp = await catchUpWithExtensionHost(2, command);
  const drawn = await drawing;
  if (!hasCaughtUp) await checkHostAnswers();
  if (!drawn) return untilReady(window);
  const followUntil = Date.now() + (hasCaughtUp ? Math.min(followLimit, currentCall().timeLeft) : 0);
  // Drawing can cause more work, as when a view that has just appeared asks for its items. So the effects have ended
  // only when a round trip after a frame has changed nothing. Plain Selenium sends single keys by the dozen, so an
  // action of its that has changed nothing skips that round trip.
  let roundTrips = mayRunExtension && hasCaughtUp && (!isPlainSelenium || drawn.result?.changed) ? 1 : 0;
  // Where the bridge cannot follow an extension's calls, always wait one more frame to give them time.
  const onlyIfDue = roundTrips === 0 || followsExtensionCalls();
  for (;;) {
    if (roundTrips > 0) await catchUpWithExtensionHost(roundTrips);
    const answer = await askOnce({ op: 'frame', args: { onlyIfDue } });
    if (!answer) return untilReady(window);
    const webviewChanged = webview !== undefined && (await catchUpWithWebview(webview));
    if (!mayRunExtension || !(answer.result?.changed || webviewChanged) || Date.now() >= followUntil) break;
    roundTrips = webviewChanged ? 2 : 1;
  }
  if (mayRunExtension) expectEffects();
  else window.expectEffectsUntil = 0;
}

/** Notes that the workbench debounces the last input, and will react to it after `delay` ms. */
export function expectDebounce(delay: number): void {
  currentWindow().debounceEndsAt = Date.now() + delay;
}

/** Waits out the debounce noted by `expectDebounce`, if any. Only the calls that depend on the reaction call this. */
export async function afterDebounce({ mayRunExtension = true }: Effects = {}): Promise<void> {
  const window = currentWindow();
  if (window.debounceEndsAt === undefined) return;
  // The timer runs in the page, where it cannot fire before the workbench's own timer, which was set earlier.
  await ask({ op: 'timer', args: { delay: Math.min(window.debounceEndsAt - Date.now(), currentCall().timeLeft) } });
  window.debounceEndsAt = undefined;
  if (mayRunExtension) await settle({ mayRunExtension });
}
