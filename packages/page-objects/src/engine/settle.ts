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

/** How long an action's effects are followed while they keep coming. */
const followLimit = 300;
/** For this long after an action, a miss waits even if the window is quiet: an extension may be at work. */
const effectDelay = 500;

/** Commands that return before the page they are going to replace shows any sign of it. */
const reloadingCommands = [
  'workbench.action.reloadWindow',
  'workbench.action.reloadWindowWithExtensionsDisabled',
  'Developer: Reload Window',
  'Developer: Reload With Extensions Disabled',
];
/** The same for the extension host alone. Only the desktop editor has it. */
const restartingCommands = ['workbench.action.restartExtensionHost', 'Developer: Restart Extension Host'];

export interface Effects {
  /** The action may set off anything: it runs a command, or hands control to an extension. */
  mayRunExtension?: boolean;
  /** The id of the command that it ran, or else its title, where that is known. */
  command?: string;
  /** The frame that it took place in. */
  frame?: FramePath;
  /** It was an action of plain Selenium, which a suite expects to return at once. */
  isPlainSelenium?: boolean;
}

/** To be called before an open-ended action. See `toasts.ts` for why. */
export async function waitForToastRateLimit(): Promise<void> {
  const window = currentWindow();
  const test = currentScope()?.timeline;
  const delay = Math.min(window.toastLimitEndsAt - Date.now(), currentCall().timeLeft);
  if (delay > 0) await ask({ op: 'timer', args: { delay } });
  if (window.notifications.hasActed(test, window.page?.id)) return;
  const { result } = await ask({ op: 'announcements', args: {} });
  window.notifications.noteFirstAction(test, window.page?.id, result?.at(-1)?.number ?? 0);
}

/** Makes misses wait a little even though the window is quiet. */
export function expectEffects(): void {
  Object.assign(currentWindow(), { expectEffectsUntil: Date.now() + effectDelay, lastActionWasPlain: false });
}

/** Lets a webview draw what it has been sent, new HTML included, and says whether anything has happened in it. */
async function catchUpWithWebview(frame: FramePath): Promise<boolean> {
  const giveUpAt = Date.now() + Math.min(busyHostTimeout, currentCall().timeLeft);
  for (let wasReplaced = false; ; wasReplaced = true) {
    const { result } = (await askOnce({ op: 'frame', args: {}, frame })) ?? {};
    // With no answer it is closed, or has been replaced under the question. Asking again tells which.
    if ((!result && wasReplaced) || Date.now() >= giveUpAt) return false;
    if (result && !result.isBeingReplaced) return wasReplaced || result.changed;
    if (result) await askOnce({ op: 'frame', args: {} });
  }
}

/**
 * Returns when the page and the extension host have caught up with an action, and the page has drawn the result.
 * The same goes for the webview that the action was in, or else the one that the test is in.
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
  // Its script may send its message only when it next draws.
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
  // Drawing can set off more, as when a view that has come to show asks for its items. So the effects have ended only
  // when a round trip after a frame has changed nothing. Plain Selenium sends single keys by the dozen, and one that
  // has changed nothing is spared that trip.
  let roundTrips = mayRunExtension && hasCaughtUp && (!isPlainSelenium || drawn.result?.changed) ? 1 : 0;
  // Where an extension's calls cannot be followed, they get the time of one more frame.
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

/** Notes that the workbench will react to the last input once it has been left alone for that many ms. */
export function expectDebounce(delay: number): void {
  currentWindow().debounceEndsAt = Date.now() + delay;
}

/** Lets that reaction happen. Only what depends on it pays for the wait. */
export async function afterDebounce({ mayRunExtension = true }: Effects = {}): Promise<void> {
  const window = currentWindow();
  if (window.debounceEndsAt === undefined) return;
  // A timer in the page cannot fire before the page's own, which was set earlier.
  await ask({ op: 'timer', args: { delay: Math.min(window.debounceEndsAt - Date.now(), currentCall().timeLeft) } });
  window.debounceEndsAt = undefined;
  if (mayRunExtension) await settle({ mayRunExtension });
}
