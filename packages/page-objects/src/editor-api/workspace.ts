import { relative } from 'node:path';
import type { EditorFunction } from '@extest-ui/bridge';
import { asStep, currentCall } from '../engine/call';
import { inAnyExtensionHost, inExtensionHost } from '../engine/extension-host';
import { Miss } from '../engine/miss';
import { untilReady, untilRestored } from '../engine/readiness';
import { prepareForNotifications, settle } from '../engine/settle';
import { currentWindow } from '../engine/window';

/** Waits until the workbench and its extension host are ready. */
export function waitForWorkbench(timeout: number | undefined): Promise<void> {
  return asStep(async () => {
    currentCall().limitTo(timeout);
    await untilReady(currentWindow());
  });
}

export interface WorkspaceToOpen {
  /** A folder or a workspace file. */
  path: string;
  hasFolders: boolean;
}

/** The bridge turns a `URL` into a `vscode.Uri`. */
const isOpen: EditorFunction<[URL | undefined], boolean> = (vscode, workspace) =>
  String(vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0]?.uri) === String(workspace);

const switchWorkspace: EditorFunction<[URL | undefined], void> = (vscode, workspace) => {
  // Not awaited: this extension host ends before the command does.
  if (!workspace) return void vscode.commands.executeCommand('workbench.action.closeFolder');
  void vscode.commands.executeCommand('vscode.openFolder', workspace, { forceReuseWindow: true });
};

const hasFolder: EditorFunction<[number], boolean> = async ({ workspace }, timeout) => {
  for (const giveUpAt = Date.now() + timeout; !workspace.workspaceFolders?.length && Date.now() < giveUpAt;)
    await new Promise((resolve) => setTimeout(resolve, 10));
  return Boolean(workspace.workspaceFolders?.length);
};

/**
 * Waits until the extension host sees the workspace's folders. The host can start before a workspace file has been
 * read, and is then restarted once the folders are known.
 */
export function waitForFolders(): Promise<void> {
  return asStep(async () => {
    if (!(await inAnyExtensionHost(hasFolder, [currentCall().timeLeft / 2])))
      throw new Miss('The folders of the workspace have not loaded', { retry: 'untilDeadline' }).toError();
  });
}

/**
 * Opens a workspace, or closes the current one. Resolves to false if nothing had to change, and true after a reload.
 */
async function changeWorkspace(workspace: WorkspaceToOpen | undefined, onShown?: () => void): Promise<boolean> {
  const window = currentWindow();
  const address = workspace && window.addressOf(workspace.path);
  if (await inAnyExtensionHost(isOpen, [address])) return false;
  const pageBefore = window.page?.id;
  await inExtensionHost(switchWorkspace, [address]);
  await untilRestored(window, pageBefore);
  onShown?.();
  await untilReady(window, pageBefore);
  if (workspace?.hasFolders) await waitForFolders();
  if (await inAnyExtensionHost(isOpen, [address])) return true;
  throw new Error(`The window reloaded, but it does not show ${workspace?.path ?? 'an empty workspace'}.`);
}

/** Makes the window show that workspace, or none. Resolves to whether that took a reload. */
export function showWorkspace(workspace: WorkspaceToOpen | undefined): Promise<boolean> {
  return asStep(() => changeWorkspace(workspace));
}

/**
 * Opens a workspace if one is given, then each file in an editor.
 * @param onShown called when a new workspace is on screen, which is seconds before its extensions are ready
 */
export function openResources(
  workspace: WorkspaceToOpen | undefined,
  files: readonly string[],
  onShown?: () => void,
): Promise<void> {
  return asStep(
    async () => {
      if (workspace) await changeWorkspace(workspace, onShown);
      await prepareForNotifications();
      for (const file of files) {
        await inAnyExtensionHost(
          (vscode, uri) => vscode.commands.executeCommand('vscode.open', uri, { preview: false }),
          [currentWindow().addressOf(file)],
        );
      }
      await settle({ mayRunExtension: true });
    },
    { name: 'openResources', args: [workspace?.path, ...files].map((file) => file && (relative('', file) || '.')) },
  );
}

/** Reads a file as text through `vscode.workspace.fs`, for files that only the editor can reach. */
export function readText(address: URL): Promise<string> {
  const read: EditorFunction<[URL], Uint8Array> = (vscode, uri) => vscode.workspace.fs.readFile(uri as never);
  return asStep(async () => new TextDecoder().decode(await inExtensionHost(read, [address])));
}
