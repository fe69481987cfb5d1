import { type EditorFunction, type ExtensionHost, ExtensionHostGoneError } from '@extest-ui/bridge';
import { structure } from '@extest-ui/locators';
import type { Answer } from '../in-page/protocol';
import { currentCall } from './call';
import { evaluateInTopFrame } from './devtools';
import { foreignWindowOf, topFrame } from './frames';
import { Miss } from './miss';
import { exchange } from './page-script';
import { untilTerminalsRestored } from './restored-terminals';
import { currentWindow, type EditorWindow } from './window';
import { raceTimeout } from './race-timeout';

/** The ms that a call gets on top of its own timeout when it finds the window loading. */
const loadTimeout = 120_000;
/** The part of `loadTimeout` that the extension host gets once the page has loaded. */
const hostTimeout = 50_000;
const slice = 250;
/**
 * An `activate` that waits for the user's answer never ends, and must not hold up the test that would give the answer.
 */
const activationTimeout = 5000;

type StartUp = 'ready' | 'reloading' | 'gone';

/** Runs in the extension host. Waits for the workspace's folders, and for the extensions that activate at start-up. */
const startUpActivation: EditorFunction<[number, boolean], StartUp> = async (vscode, timeout, mayReload) => {
  const eager = vscode.extensions.all.filter(({ packageJSON }) => {
    const { isBuiltin, activationEvents = [] } = packageJSON as { isBuiltin?: boolean; activationEvents?: string[] };
    return !isBuiltin && activationEvents.some((event) => event === '*' || event === 'onStartupFinished');
  });
  const giveUpAt = Date.now() + timeout;
  // The extension host can start before the workspace file has been read. A workspace that really has no folders looks
  // the same, so the wait is short.
  const lacksFolders = (): boolean =>
    Boolean(vscode.workspace.workspaceFile && !vscode.workspace.workspaceFolders?.length);
  while (lacksFolders() && Date.now() < giveUpAt - timeout / 2) await new Promise((resolve) => setTimeout(resolve, 10));
  // VS Code in a browser sometimes misses the folders of a workspace file that it opens for the first time.
  if (lacksFolders() && mayReload && vscode.env.remoteName && vscode.env.uiKind === vscode.UIKind.Web) {
    void vscode.commands.executeCommand('workbench.action.reloadWindow');
    return 'reloading';
  }
  // Poll: activation has no event, and calling `activate()` would make it happen sooner than it does for a user.
  while (eager.some(({ isActive }) => !isActive) && Date.now() < giveUpAt)
    await new Promise((resolve) => setTimeout(resolve, 10));
  await vscode.commands.executeCommand('noop');
  return 'ready';
};

function notReady(summary: string, advice: string): Error {
  return new Miss(summary, { retry: 'untilDeadline', details: [advice] }).toError();
}

async function restoredPage(window: EditorWindow, oldPageId: string | undefined): Promise<Answer['page']> {
  const call = currentCall();
  for (let digest: number | undefined; ;) {
    const wait =
      digest === undefined ? undefined : { digest, slice: Math.min(slice, call.timeLeft), untilQuiet: false };
    const reply = await exchange(window, topFrame, {
      op: 'restored',
      args: {},
      path: [],
      timeLeft: call.timeLeft,
      wait,
    });
    if (reply?.outcome?.result && !reply.page.leaving && reply.page.id !== oldPageId) return reply.page;
    // A dialog is holding up the reload. Only the test can answer it, so this call must give up its turn.
    if (reply?.page.heldBy) return reply.page;
    if (call.expired) {
      const summary =
        reply && reply.page.id === oldPageId ? 'The window has not reloaded' : 'The workbench has not finished loading';
      throw notReady(summary, 'A screenshot may show a dialog or an error page.');
    }
    digest = reply?.digest;
  }
}

function hostNotReady(summary: string): Error {
  return notReady(
    summary,
    "Is an extension's activate() in an endless loop? The logs are in the storage folder, under settings/logs.",
  );
}

/** Waits until the extension host has activated its start-up extensions, or is about to be replaced. */
async function startUpOf(host: ExtensionHost, timeLeft: number, mayReload: boolean): Promise<StartUp> {
  try {
    const activation = host.evaluate(startUpActivation, Math.min(activationTimeout, timeLeft), mayReload);
    const outcome = await raceTimeout(Math.max(timeLeft, slice), activation, undefined);
    if (outcome) return outcome;
  } catch (error) {
    if (error instanceof ExtensionHostGoneError) return 'gone';
    throw error;
  }
  throw hostNotReady('The extension host does not answer');
}

async function becomeReady(window: EditorWindow, oldPageId: string | undefined): Promise<void> {
  const call = currentCall();
  const { bridge } = window;
  let reloaded: string | undefined;
  for (let hostDueAt: number | undefined; ;) {
    const page = await restoredPage(window, reloaded ?? oldPageId);
    const known = page.id === window.page?.id ? window.page : undefined;
    const loadBegan = known?.loadBegan ?? Date.now() - page.age;
    hostDueAt ??= call.elapsed + hostTimeout + window.callTimeout;
    const host = bridge?.hostSince(loadBegan);
    const timeLeft = Math.min(hostDueAt - call.elapsed, call.timeLeft);
    const state = host && (host === window.page?.host ? 'ready' : await startUpOf(host, timeLeft, !reloaded));
    if (state === 'reloading') reloaded = page.id;
    if (!bridge || state === 'ready') {
      if (host && window.page && !known) await untilTerminalsRestored(window, host);
      window.page = { id: page.id, loadBegan, host };
      return;
    }
    if (timeLeft <= 0) throw hostNotReady('The extension host is not running');
    if (!host) await bridge.nextConnection(Math.min(slice, timeLeft));
  }
}

/**
 * Waits until the workbench and its terminals are restored, and the start-up extensions have been activated.
 * @param oldPageId the id of a page that is about to be replaced, and so does not count
 */
export function untilReady(window: EditorWindow, oldPageId?: string): Promise<void> {
  return currentCall().untimed(loadTimeout, () => window.clock.stoppedDuring(() => becomeReady(window, oldPageId)));
}

/**
 * Whether the test is in a window with a workbench. It may have sent the driver elsewhere, such as to a sign-in page.
 */
export async function showsWorkbench(): Promise<boolean> {
  const window = currentWindow();
  if (foreignWindowOf(window.frames.chosen)) return false;
  // Only windows that show VS Code get here, so one that is not the main one is a floating or a second one.
  if (window.frames.workbenchWindow !== window.frames.mainWindow) return true;
  const check = `performance.getEntriesByName(${JSON.stringify(structure.restoredMark)}).length > 0`;
  const byWebDriver = async (): Promise<boolean> => {
    await window.frames.enter(topFrame);
    return window.engineDriver.executeScript(`return ${check}`);
  };
  // Errors are ignored here: the test's own command will report them.
  return (window.showsWorkbench ||= await window.frames
    .enterWindowOf(topFrame)
    .then(() => evaluateInTopFrame(check, byWebDriver))
    .catch(() => false));
}

/**
 * The first half of `untilReady`: waits for the page, but not its extension host. Throws if a dialog blocks the reload.
 */
export async function untilRestored(window: EditorWindow, oldPageId?: string): Promise<void> {
  const { heldBy } = await currentCall().untimed(loadTimeout, () => restoredPage(window, oldPageId));
  if (heldBy)
    throw notReady(
      `The window will not reload until ${heldBy} is answered`,
      'Save or close unsaved editors first. Desktop VS Code asks about them when it leaves an empty window.',
    );
}

/** Waits until the extension host that was last seen ready has ended, and its successor is ready. */
export async function untilHostReplaced(window: EditorWindow): Promise<void> {
  const call = currentCall();
  const old = window.page?.host;
  while (old && window.host === old) {
    if (call.expired) throw notReady('The extension host has not restarted', 'An extension may have vetoed that.');
    await window.bridge?.nextConnection(Math.min(slice, call.timeLeft));
  }
  await untilReady(window);
}
