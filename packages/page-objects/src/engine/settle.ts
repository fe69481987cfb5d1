import { type BridgeExports, bridgeId, type EditorFunction, ExtensionHostGoneError } from '@extest-ui/bridge';
import { ask, askOnce } from './ask';
import { currentCall, withTurn } from './call';
import { connectedHost } from './extension-host';
import { within } from './within';
import { untilReady } from './readiness';
import { currentWindow } from './window';

/** An extension that computes for longer than this is left to it. */
const busyHostAllowance = 5000;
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

const drainMessages: EditorFunction<[string, number, string | undefined], void> = async (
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
  const { readsFiles } = (await vscode.extensions.getExtension(bridge)?.activate()) as BridgeExports;
  for (let trips = 0; trips < roundTrips || (trips < 20 && readsFiles()); trips++)
    await vscode.commands.executeCommand('noop');
};

async function catchUpWithExtensionHost(roundTrips: number, command?: string): Promise<void> {
  const drained = connectedHost()?.evaluate(drainMessages, bridgeId, roundTrips, command);
  try {
    if (drained) await within(Math.min(busyHostAllowance, currentCall().timeLeft), drained, undefined);
  } catch (error) {
    if (!(error instanceof ExtensionHostGoneError) && !(error instanceof Error && error.name === 'Canceled'))
      throw error;
  }
}

export interface Effects {
  /** The action may set off anything: it runs a command, or hands control to an extension. */
  openEnded?: boolean;
  /** The id of the command that it ran, or else its title, where that is known. */
  command?: string;
}

/** To be called before an open-ended action. See `toasts.ts` for why. */
export async function makeRoomForToasts(): Promise<void> {
  const delay = Math.min(currentWindow().roomForToastsAt - Date.now(), currentCall().timeLeft);
  if (delay > 0) await ask({ op: 'timer', args: { delay } });
}

/** Makes misses wait a little even though the window is quiet. */
export function expectEffects(): void {
  currentWindow().expectEffectsUntil = Date.now() + effectDelay;
}

/** Returns when the page and the extension host have caught up with an action, and the page has drawn the result. */
export function settle({ openEnded = false, command }: Effects = {}): Promise<void> {
  return withTurn(async () => {
    const window = currentWindow();
    if (command && reloadingCommands.includes(command)) return untilReady(window, window.page?.id);
    await catchUpWithExtensionHost(2, command);
    const followUntil = Date.now() + Math.min(followLimit, currentCall().timeLeft);
    for (let round = 0; ; round++) {
      const answer = await askOnce({ op: 'frame', args: {} });
      if (!answer) return untilReady(window);
      if (!openEnded || (round > 0 && !answer.result?.changed) || Date.now() >= followUntil) break;
      await catchUpWithExtensionHost(1);
    }
    if (openEnded) expectEffects();
    else window.expectEffectsUntil = 0;
  });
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
