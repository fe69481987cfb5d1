// Waiting until the extension host has dealt with what the page has sent it, and the page with its answers.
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

/** An extension that computes for longer than this is left to it. */
export const busyHostTimeout = 5000;
/** How long VS Code gets to end an extension host that it has to replace. */
const endingTimeout = 20_000;

interface Drained {
  /** VS Code is about to replace this extension host. */
  isEnding: boolean;
  /** Whether it can tell that an extension is still making calls. */
  countsRequests: boolean;
}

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
  // The command has already set this off, and will report it if it fails.
  await owner?.activate().then(undefined, () => undefined);
  const exported = (await vscode.extensions.getExtension(bridge)?.activate()) as BridgeExports;
  const { readsFiles, windowRequests, firstWorkspaceFile } = exported;
  // An extension that has added a second folder sees that at once. VS Code then makes a workspace, may tell this
  // extension host of its file, and starts anew in it.
  const isLeavingWorkspace = (): boolean => {
    const { workspaceFile, workspaceFolders = [] } = vscode.workspace;
    return mayEnd && !firstWorkspaceFile && (workspaceFile !== undefined || workspaceFolders.length > 1);
  };
  const countsRequests = windowRequests.count !== undefined;
  // Messages keep their order. So after one round trip this side has seen all that the page had sent, and
  // after a second the page has seen what this side did about it.
  for (let trips = 0, isAtWork = false; trips < roundTrips || (trips < 20 && isAtWork); trips++) {
    // It may end before another round trip does.
    if (isLeavingWorkspace()) break;
    const before = windowRequests.count;
    await vscode.commands.executeCommand('noop');
    // Code that has got its answer together with ours makes its next call first.
    if (before !== undefined) await new Promise((resolve) => setImmediate(resolve));
    isAtWork = readsFiles() || (windowRequests.count ?? 0) - (before ?? 0) > 1;
  }
  return { isEnding: isLeavingWorkspace(), countsRequests };
};

const countingHosts = new WeakSet<ExtensionHost>();

/** Whether catching up follows an extension's calls of the `vscode` API to their end. It cannot in a web worker. */
export function followsExtensionCalls(): boolean {
  const { host } = currentWindow();
  return host !== undefined && countingHosts.has(host);
}

/** Each is waited for once, since VS Code may refuse the change after all. */
const endingHosts = new WeakMap<ExtensionHost, 'noticed' | 'awaited'>();

/**
 * A served VS Code makes the workspace, and then both reloads the page and goes to the workspace's address. If the reload
 * wins, the window shows the old folder again. This opens the workspace then, and says whether it had to.
 * @param since a time before the workspace was made. Its file is named after the time.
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

/** What was done in the meantime would be lost with the extension host. Only the test can answer a dialog that holds it up. */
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

/** Resolves to false if it has stopped waiting. */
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

/** The extension host may be behind because an `activate` awaits the user. If it is silent, the action has not reached it. */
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
