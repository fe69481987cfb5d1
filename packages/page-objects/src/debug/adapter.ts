import { bridgeId, type BridgeExports, type EditorFunction } from '@extest-ui/bridge';
import { currentCall } from '../engine/call';
import { currentHost } from '../engine/extension-host';
import { raceTimeout } from '../engine/race-timeout';
import { afterDebounce, expectDebounce, settle } from '../engine/settle';
import { currentWindow } from '../engine/window';

/** At a stop, VS Code fetches the top frame at once, the variables after 400 ms and the other frames after 420 ms. */
const restOfStackDelay = 420;
/** The call stack, the watch list and the toolbar have redrawn this long after their data has changed. */
const redrawDelay = 50;
/** Limits the wait for the debug adapter's responses, since evaluating a watch expression may never end. */
const responseTimeout = 5000;

const waitForResponses: EditorFunction<[string], void> = async (vscode, id) => {
  const { debugTraffic } = vscode.extensions.getExtension(id)?.exports as BridgeExports;
  // Each response can lead to another request: first a frame's scopes, then their variables.
  do await vscode.commands.executeCommand('noop');
  while (await debugTraffic.untilAnswered());
};

export async function untilAdapterHasAnswered(): Promise<void> {
  if (currentWindow().bridge) {
    const answered = (await currentHost()).evaluate(waitForResponses, bridgeId);
    await raceTimeout(Math.min(responseTimeout, currentCall().timeLeft), answered, undefined);
  }
  await settle({ mayRunExtension: true });
}

async function afterDelay(delay: number): Promise<void> {
  expectDebounce(delay);
  await afterDebounce({ mayRunExtension: false });
  await untilAdapterHasAnswered();
}

export function untilViewsRedrawn(): Promise<void> {
  return afterDelay(redrawDelay);
}

/** Waits for the debug views to load, once the program has paused. Until then they still show the previous stop. */
export async function untilViewsShowStop(): Promise<void> {
  await untilAdapterHasAnswered();
  await afterDelay(restOfStackDelay);
  await untilViewsRedrawn();
}
