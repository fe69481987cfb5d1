// Waits until the extension host has handled the page's messages, and the page has handled the replies.
import {
  type BridgeExports,
  bridgeId,
  type EditorFunction,
  type ExtensionHost,
  ExtensionHostGoneError,
} from '@extest-ui/bridge';
import { askOnce } from './ask';
import { currentCall } from './call';
import { tolerate } from './leniency';
import { untilReady } from './readiness';
import { pingHost, isAnswered } from './health-checks';
import { currentWindow } from './window';
import { raceTimeout } from './race-timeout';

/** After this many ms, the engine stops waiting for an extension that is still computing. */
export const busyHostTimeout = 5000;
/** How long VS Code gets to end an extension host that it has to replace. */
const endingTimeout = 20_000;

interface Drained {
  /** VS Code is about to replace this extension host. */
  isEnding: boolean;
  /**
   * Whether the bridge can count this host's requests to the window, and so tell that an extension is still working.
   */
  countsRequests: boolean;
}

/**
 * Runs in the extension host. Activates the extension that contributes `command`, then makes at least `roundTrips`
 * round trips to the page, and more while an extension keeps making requests.
 */
const drainMessages: EditorFunction<[string, number, string | undefined, boolean], Drained> = async (
  vscode,
  bridge,
  roundTrips,
  command,
  mayEnd,
) => {
  const owner = vscode.extensions.all.find(({ isActive, packageJSON }) => {
    type Entry = { command: string; title: string | { value: string } };
    const { contributes } = packageJSON as { contributes?: { commands?: Entry | Entry[] } };
    const isIt = ({ command: id, title }: Entry): boolean =>
      id === command || `: ${command}`.endsWith(`: ${typeof title === 'string' ? title : title.value}`);
    return command !== undefined && !isActive && [contributes?.commands ?? []].flat().some(isIt);
  });
  // The command has already started this activation, and will report it if it fails.
  await owner?.activate().then(undefined, () => undefined);
  const exported = (await vscode.extensions.getExtension(bridge)?.activate()) as BridgeExports;
  const { readsFiles, windowRequests, firstWorkspaceFile } = exported;
  // When an extension adds a second folder, `workspaceFolders` shows it at once. VS Code then creates a workspace, may
  // tell this extension host of the workspace file, and restarts the host in the new workspace.
  const isLeavingWorkspace = (): boolean => {
    const { workspaceFile, workspaceFolders = [] } = vscode.workspace;
    return mayEnd && !firstWorkspaceFile && (workspaceFile !== undefined || workspaceFolders.length > 1);
  };
  const countsRequests = windowRequests.count !== undefined;
  // Messages keep their order. So after one round trip the extension host has seen all that the page had sent, and
  // after a second the page has seen the host's reactions.
  for (let trips = 0, isAtWork = false; trips < roundTrips || (trips < 20 && isAtWork); trips++) {
    // A host that is about to be replaced may end before another round trip completes.
    if (isLeavingWorkspace()) break;
    const before = windowRequests.count;
    await vscode.commands.executeCommand('noop');
    // Yield, so that an extension whose reply arrived together with ours makes its next request before we count.
    if (before !== undefined) await new Promise((resolve) => setImmediate(resolve));
    isAtWork = readsFiles() || (windowRequests.count ?? 0) - (before ?? 0) > 1;
  }
  return { isEnding: isLeavingWorkspace(), countsRequests };
};

const countingHosts = new WeakSet<ExtensionHost>();

/**
 * Whether catching up waits for a chain of `vscode` API calls to end. In a web worker, the bridge cannot count them.
 */
export function followsExtensionCalls(): boolean {
  const { host } = currentWindow();
  return host !== undefined && countingHosts.has(host);
}

/** Hosts that VS Code seems about to replace. Each is waited for only once, since VS Code may refuse the change. */
const endingHosts = new WeakMap<ExtensionHost, 'noticed' | 'awaited'>();

/**
 * Runs in the extension host. After creating a workspace, VS Code in a browser both reloads the page and navigates to
 * the workspace's address. If the reload wins, the window shows the old folder again. In that case this opens the
 * workspace, and resolves to true.
 * @param since a time before the workspace was created. The workspace file has its creation time in its name.
 */
const enterLostWorkspace: EditorFunction<[string, number], boolean> = async (vscode, bridge, since) => {
  const { commands, env, extensions, Uri, workspace } = vscode;
  if (workspace.workspaceFile || !env.remoteName) return false;
  const { globalStorageUri } = extensions.getExtension(bridge)?.exports as BridgeExports;
  const folder = Uri.joinPath(globalStorageUri, '..', '..', 'Workspaces');
  const names = (await workspace.fs.readDirectory(folder).then(undefined, () => [])).map(([name]) => name);
  const latest = names
    .filter((name) => Number(/^Untitled-(\d+)\./.exec(name)?.[1]) > since)
    .sort()
    .at(-1);
  // Not awaited: this extension host ends before the command does.
  if (latest)
    void commands.executeCommand('vscode.openFolder', Uri.joinPath(folder, latest), { forceReuseWindow: true });
  return latest !== undefined;
};

/**
 * If VS Code is about to replace `host`, waits for its successor, since anything done meanwhile would be lost. Stops
 * waiting if a dialog holds up the restart, because only the test can answer it.
 */
export async function waitForHostRestart(host: ExtensionHost | undefined): Promise<void> {
  const window = currentWindow();
  if (!host || endingHosts.get(host) !== 'noticed') return;
  endingHosts.set(host, 'awaited');
  const giveUpAt = Date.now() + endingTimeout;
  const untilEnded = async (): Promise<void> => {
    while (window.host === host && !window.showedDialog && Date.now() < giveUpAt)
      if (!(await askOnce({ op: 'change', args: { within: 50 } }))) return;
  };
  await currentCall().untimed(2 * endingTimeout, () => window.clock.stoppedDuring(untilEnded));
  await untilReady(window);
  const successor = window.host === host ? undefined : window.host;
  const isEntering = await successor?.evaluate(enterLostWorkspace, bridgeId, host.startedAt).catch((error: unknown) => {
    if (!(error instanceof ExtensionHostGoneError)) throw error;
    return true;
  });
  if (isEntering) await untilReady(window, window.page?.id);
}

/** Makes round trips between the extension host and the page. Resolves to false if it timed out. */
export async function catchUpWithExtensionHost(roundTrips: number, command?: string): Promise<boolean> {
  const { host } = currentWindow();
  if (!host) return true;
  const drained = host.evaluate(drainMessages, bridgeId, roundTrips, command, endingHosts.get(host) !== 'awaited');
  try {
    const outcome = await raceTimeout(Math.min(busyHostTimeout, currentCall().timeLeft), drained, undefined);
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

/**
 * Call when catching up has timed out. That is harmless if an `activate` is waiting for the user, and the host then
 * still answers a ping. If it does not, the action has not reached any extension, which is a leniency.
 */
export async function checkHostAnswers(): Promise<void> {
  const window = currentWindow();
  const call = currentCall();
  const answer = pingHost(window);
  if (call.cancelled || (await isAnswered(answer))) return;
  if (window.strict && (await raceTimeout(call.timeLeft, answer, false))) return;
  tolerate({
    problem: 'The extension host does not answer, so no extension has dealt with the action yet.',
    fallback: 'The call has returned all the same.',
    advice: 'An extension may be busy, or in an endless loop.',
  });
}
