import {
  type BridgeExports,
  bridgeId,
  type EditorFunction,
  type ExtensionHost,
  ExtensionHostGoneError,
} from '@extest-ui/bridge';
import { ask, askOnce } from './ask';
import { currentCall, withTurn } from './call';
import { foreignWindowOf, type FramePath } from './frames';
import { tolerate } from './leniency';
import { untilHostReplaced, untilReady } from './readiness';
import { currentScope } from './scope';
import { askHost, isAnswered } from './silence';
import { currentWindow } from './window';
import { within } from './within';

/** An extension that computes for longer than this is left to it. */
const busyHostAllowance = 5000;
/** How long VS Code gets to end an extension host that it has to replace. */
const endingAllowance = 20_000;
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

interface Drained {
  /** VS Code is about to replace this extension host. */
  isEnding: boolean;
  /** Whether it can tell that an extension is still making calls. */
  countsRequests: boolean;
}

const drainMessages: EditorFunction<[string, number, string | undefined], Drained> = async (
  vscode,
  bridge,
  roundTrips,
  command,
) => {
  const owner = vscode.extensions.all.find(({ isActive, packageJSON }) => {
    type Entry = { command: string; title: string | { value: string } };
    const { contributes } = packageJSON as { contributes?: { commands?: Entry | Entry[] } };
    const isIt = ({ command: id, title }: Entry): boolean =>
      id === command || `: ${command}`.endsWith(`: ${typeof title === 'string' ? title : title.value}`);
    return command !== undefined && !isActive && [contributes?.commands ?? []].flat().some(isIt);
  });
  // The command has already set this off, and will report it if it fails.
  await owner?.activate().then(undefined, () => undefined);
  // Messages keep their order. So after one round trip this side has seen all that the page had sent, and
  // after a second the page has seen what this side did about it.
  const { readsFiles, windowRequests } = (await vscode.extensions.getExtension(bridge)?.activate()) as BridgeExports;
  for (let trips = 0, isAtWork = false; trips < roundTrips || (trips < 20 && isAtWork); trips++) {
    const before = windowRequests.count;
    await vscode.commands.executeCommand('noop');
    // Code that has got its answer together with ours makes its next call first.
    if (before !== undefined) await new Promise((resolve) => setImmediate(resolve));
    isAtWork = readsFiles() || (windowRequests.count ?? 0) - (before ?? 0) > 1;
  }
  // An extension that has added a second folder sees that at once. VS Code then makes a workspace, and starts anew in that.
  const { workspaceFile, workspaceFolders = [] } = vscode.workspace;
  return {
    isEnding: !workspaceFile && workspaceFolders.length > 1,
    countsRequests: windowRequests.count !== undefined,
  };
};

/** With any other extension host, or none, an extension's calls get the time of one more frame. */
const countingHosts = new WeakSet<ExtensionHost>();

/** Each is waited for once, since VS Code may refuse the change after all. */
const endingHosts = new WeakMap<ExtensionHost, 'noticed' | 'awaited'>();

/** What was done in the meantime would be lost with the extension host. Only the test can answer a dialog that holds it up. */
async function outlastEndingHost(): Promise<void> {
  const window = currentWindow();
  const { host } = window;
  if (!host || endingHosts.get(host) !== 'noticed') return;
  endingHosts.set(host, 'awaited');
  const giveUpAt = Date.now() + endingAllowance;
  const untilEnded = async (): Promise<void> => {
    while (window.host === host && !window.showedDialog && Date.now() < giveUpAt)
      if (!(await askOnce({ op: 'change', args: { within: 50 } }))) return;
  };
  await currentCall().untimed(2 * endingAllowance, () => window.clock.stoppedDuring(untilEnded));
  await untilReady(window);
}

/** Resolves to false if it has stopped waiting. */
export async function catchUpWithExtensionHost(roundTrips: number, command?: string): Promise<boolean> {
  const { host } = currentWindow();
  if (!host) return true;
  const drained = host.evaluate(drainMessages, bridgeId, roundTrips, command);
  try {
    const outcome = await within(Math.min(busyHostAllowance, currentCall().timeLeft), drained, undefined);
    if (!outcome) return false;
    if (outcome.isEnding && !endingHosts.has(host)) endingHosts.set(host, 'noticed');
    if (outcome.countsRequests) countingHosts.add(host);
    return true;
  } catch (error) {
    if (!(error instanceof ExtensionHostGoneError) && !(error instanceof Error && error.name === 'Canceled'))
      throw error;
    return true;
  }
}

/** The extension host may be behind because an `activate` awaits the user. If it is silent, the action has not reached it. */
async function checkHostAnswers(): Promise<void> {
  const [window, call] = [currentWindow(), currentCall()];
  const answer = askHost(window);
  if (call.cancelled || (await isAnswered(answer))) return;
  if (window.strict && (await within(call.timeLeft, answer, false))) return;
  tolerate({
    problem: 'The extension host does not answer, so no extension has dealt with the action yet.',
    fallback: 'The call has returned all the same.',
    advice: 'An extension may be busy, or in an endless loop.',
  });
}

export interface Effects {
  /** The action may set off anything: it runs a command, or hands control to an extension. */
  openEnded?: boolean;
  /** The id of the command that it ran, or else its title, where that is known. */
  command?: string;
  /** The frame that it took place in. */
  frame?: FramePath;
  /** It was an action of plain Selenium, which a suite expects to return at once. */
  isPlain?: boolean;
}

/** To be called before an open-ended action. See `toasts.ts` for why. */
export async function makeRoomForToasts(): Promise<void> {
  const [window, test] = [currentWindow(), currentScope()?.timeline];
  const delay = Math.min(window.roomForToastsAt - Date.now(), currentCall().timeLeft);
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
  const giveUpAt = Date.now() + Math.min(busyHostAllowance, currentCall().timeLeft);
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
  if (!effects.isPlain) return withTurn(() => followEffects(effects));
  return withTurn(async () => {
    await window.clock.stoppedDuring(() => followEffects(effects));
    window.lastActionWasPlain = true;
  });
}

async function followEffects({ openEnded = false, command, frame, isPlain }: Effects): Promise<void> {
  const window = currentWindow();
  if (command && reloadingCommands.includes(command)) return untilReady(window, window.page?.id);
  if (command && restartingCommands.includes(command)) return untilHostReplaced(window);
  if (frame && foreignWindowOf(frame)) return void (await catchUpWithExtensionHost(2));
  const webview = [frame, window.frames.chosen].find((path) => path?.length && !foreignWindowOf(path));
  // Its script may send its message only when it next draws.
  if (frame?.length) await catchUpWithWebview(frame);
  if (openEnded) window.notifications.noteAction(command);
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
  let roundTrips = openEnded && hasCaughtUp && (!isPlain || drawn.result?.changed) ? 1 : 0;
  const onlyIfDue = roundTrips === 0 || (window.host !== undefined && countingHosts.has(window.host));
  for (;;) {
    if (roundTrips > 0) await catchUpWithExtensionHost(roundTrips);
    const answer = await askOnce({ op: 'frame', args: { onlyIfDue } });
    if (!answer) return untilReady(window);
    const webviewChanged = webview !== undefined && (await catchUpWithWebview(webview));
    if (!openEnded || !(answer.result?.changed || webviewChanged) || Date.now() >= followUntil) break;
    roundTrips = webviewChanged ? 2 : 1;
  }
  await outlastEndingHost();
  if (openEnded) expectEffects();
  else window.expectEffectsUntil = 0;
}

/** Notes that the workbench will react to the last input once it has been left alone for that many ms. */
export function expectDebounce(delay: number): void {
  currentWindow().debounceEndsAt = Date.now() + delay;
}

/** Lets that reaction happen. Only what depends on it pays for the wait. */
export async function afterDebounce({ openEnded = true }: Effects = {}): Promise<void> {
  const window = currentWindow();
  if (window.debounceEndsAt === undefined) return;
  // A timer in the page cannot fire before the page's own, which was set earlier.
  await ask({ op: 'timer', args: { delay: Math.min(window.debounceEndsAt - Date.now(), currentCall().timeLeft) } });
  window.debounceEndsAt = undefined;
  if (openEnded) await settle({ openEnded });
}
