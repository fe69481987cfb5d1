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

/** What a call gets on top of its own time when it finds the window loading. */
const loadTimeout = 120_000;
/** Of that, what the extension host gets once the page is there. */
const hostTimeout = 50_000;
const slice = 250;
/** An `activate` that awaits an answer from the user never ends, and must not hold up the test that gives one. */
const activationTimeout = 5000;

type StartUp = 'ready' | 'reloading' | 'gone';

const startUpActivation: EditorFunction<[number, boolean], StartUp> = async (vscode, allowance, mayReload) => {
  const eager = vscode.extensions.all.filter(({ packageJSON }) => {
    const { isBuiltin, activationEvents = [] } = packageJSON as { isBuiltin?: boolean; activationEvents?: string[] };
    return !isBuiltin && activationEvents.some((event) => event === '*' || event === 'onStartupFinished');
  });
  const giveUpAt = Date.now() + allowance;
  // It can start before a workspace file has been read. One that has no folders looks the same, so the wait is short.
  const lacksFolders = (): boolean =>
    Boolean(vscode.workspace.workspaceFile && !vscode.workspace.workspaceFolders?.length);
  while (lacksFolders() && Date.now() < giveUpAt - allowance / 2)
    await new Promise((resolve) => setTimeout(resolve, 10));
  // A served VS Code sometimes misses the folders of a file that it opens for the first time.
  if (lacksFolders() && mayReload && vscode.env.remoteName && vscode.env.uiKind === vscode.UIKind.Web) {
    void vscode.commands.executeCommand('workbench.action.reloadWindow');
    return 'reloading';
  }
  // There is no event for it, and asking for the activation would make it happen sooner than it does for a user.
  while (eager.some(({ isActive }) => !isActive) && Date.now() < giveUpAt)
    await new Promise((resolve) => setTimeout(resolve, 10));
  await vscode.commands.executeCommand('noop');
  return 'ready';
};

function notReady(summary: string, advice: string): Error {
  return new Miss(summary, { retry: 'untilDeadline', details: [advice] }).toError();
}

async function restoredPage(window: EditorWindow, unlike: string | undefined): Promise<Answer['page']> {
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
    if (reply?.outcome?.result && !reply.page.leaving && reply.page.id !== unlike) return reply.page;
    // Only the test can answer that dialog, so it has to get its turn back.
    if (reply?.page.heldBy) return reply.page;
    if (call.expired) {
      const summary =
        reply && reply.page.id === unlike ? 'The window has not reloaded' : 'The workbench has not finished loading';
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

/** Waits until the extension host has started what starts with it, or is about to be replaced. */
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

async function becomeReady(window: EditorWindow, unlike: string | undefined): Promise<void> {
  const call = currentCall();
  const { bridge } = window;
  let reloaded: string | undefined;
  for (let hostDueAt: number | undefined; ;) {
    const page = await restoredPage(window, reloaded ?? unlike);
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
 * Waits until the workbench is restored, with its terminals, and its extension host has started what starts with it.
 * @param unlike the id of a page that is about to be replaced
 */
export function untilReady(window: EditorWindow, unlike?: string): Promise<void> {
  return currentCall().untimed(loadTimeout, () => window.clock.stoppedDuring(() => becomeReady(window, unlike)));
}

/** The test may have sent the driver to a sign-in page, say, where there is no workbench to wait for. */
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
  // Any trouble is reported by the test's own command.
  return (window.showsWorkbench ||= await window.frames
    .enterWindowOf(topFrame)
    .then(() => evaluateInTopFrame(check, byWebDriver))
    .catch(() => false));
}

/** The first half of `untilReady`: the page, without its extension host. A dialog that keeps the old page is an error. */
export async function untilRestored(window: EditorWindow, unlike?: string): Promise<void> {
  const { heldBy } = await currentCall().untimed(loadTimeout, () => restoredPage(window, unlike));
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
