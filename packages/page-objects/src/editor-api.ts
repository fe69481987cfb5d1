import { type EditorFunction, ExtensionHostGoneError } from '@extest-ui/bridge';
import { ask } from './engine/ask';
import { asStep, asWait, currentCall, withTurn } from './engine/call';
import { currentHost, inExtensionHost } from './engine/extension-host';
import { checkDeadline, Miss, quote, quoteAll } from './engine/miss';
import { untilReady } from './engine/readiness';
import { expectEffects, makeRoomForToasts, settle } from './engine/settle';
import { currentWindow } from './engine/window';

export interface ExtensionWaitOptions {
  /** In ms. The default is 10,000. */
  timeout?: number;
  /** Set to false to wait for the extension's own activation events instead of activating it. */
  activate?: boolean;
}

/**
 * Starts a function in the extension host in its turn, and then lets other calls go on: the function may be
 * waiting for an input box that the test has yet to fill in. It has no deadline of its own, only its caller's.
 */
async function runUserCode<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  const { result } = await withTurn(async () => {
    const host = await currentHost();
    await makeRoomForToasts();
    checkDeadline('call the extension host');
    const started = host.evaluate(fn, ...args);
    started.catch(() => undefined); // It is awaited once the turn has been handed on.
    expectEffects();
    return { result: started };
  });
  return currentCall().untimed(2 ** 31, () => result);
}

export function evaluate<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  return asWait(async () => {
    const result = await runUserCode(fn, args);
    await settle();
    expectEffects();
    return result;
  });
}

export function runCommand(command: string, args: unknown[]): Promise<unknown> {
  return asWait(async () => {
    if (typeof command !== 'string') throw new TypeError('runCommand takes the id of a command.');
    const window = currentWindow();
    await ask({ op: 'restored', args: {} });
    const pageBefore = window.page?.id;
    let result: unknown;
    try {
      result = await runUserCode((vscode, id, rest) => vscode.commands.executeCommand(id, ...rest), [command, args] as [
        string,
        unknown[],
      ]);
    } catch (error) {
      // A command that reloads the window takes the extension host with it.
      if (!(error instanceof ExtensionHostGoneError)) throw error;
      await withTurn(() => untilReady(window));
    }
    if (window.page?.id === pageBefore) await settle({ openEnded: true, command });
    return result;
  });
}

const activation: EditorFunction<[string, boolean], string[] | undefined> = async (vscode, id, activate) => {
  const extension = vscode.extensions.getExtension(id);
  if (!extension) {
    const manifests = vscode.extensions.all.map(
      ({ packageJSON }) => packageJSON as { id: string; isBuiltin: boolean; isUserBuiltin: boolean },
    );
    return manifests
      .filter(({ isBuiltin, isUserBuiltin }) => !isBuiltin && !isUserBuiltin)
      .map((manifest) => manifest.id);
  }
  // There is no event for it. A failed activation also counts as active, and `activate` then gives its error.
  while (!activate && !extension.isActive) await new Promise((resolve) => setTimeout(resolve, 20));
  await extension.activate();
  return undefined;
};

export function waitForExtension(id: string, { timeout, activate = true }: ExtensionWaitOptions): Promise<void> {
  return asWait(async () => {
    currentCall().limitTo(timeout);
    const silence = new Miss(`The extension ${quote(id)} has not finished activating`);
    const others = await inExtensionHost(activation, [id, activate], silence);
    if (!others) return settle({ openEnded: true });
    const details = [
      others.length > 0 ? `Installed: ${quoteAll(others)}` : 'None is installed.',
      'An id has the form "publisher.name".',
    ];
    throw new Miss(`No extension ${quote(id)}`, { details, type: Error }).toError();
  });
}

/** Waits until the workbench and its extension host are ready. */
export function waitForWorkbench(timeout: number | undefined): Promise<void> {
  return asStep(async () => {
    currentCall().limitTo(timeout);
    await untilReady(currentWindow());
  });
}

export interface ResourcesToOpen {
  /** A folder or a workspace file. */
  workspace: string | undefined;
  files: readonly string[];
}

const isOpen: EditorFunction<[string], boolean> = (vscode, workspace) => {
  const current = vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  return current?.fsPath === vscode.Uri.file(workspace).fsPath;
};

const switchWorkspace: EditorFunction<[string], void> = (vscode, workspace) => {
  // Not awaited: this extension host ends before the command does.
  void vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(workspace), { forceReuseWindow: true });
};

export function openResources({ workspace, files }: ResourcesToOpen): Promise<void> {
  return asStep(async () => {
    const window = currentWindow();
    if (workspace && !(await inExtensionHost(isOpen, [workspace]))) {
      const pageBefore = window.page?.id;
      await inExtensionHost(switchWorkspace, [workspace]);
      await untilReady(window, pageBefore);
      if (!(await inExtensionHost(isOpen, [workspace])))
        throw new Error(`The window reloaded, but it does not show ${workspace}.`);
    }
    for (const file of files) {
      await inExtensionHost(
        (vscode, path) => vscode.commands.executeCommand('vscode.open', vscode.Uri.file(path), { preview: false }),
        [file],
      );
    }
    await settle({ openEnded: true });
  });
}
