import { relative } from 'node:path';
import { type EditorFunction, ExtensionHostGoneError } from '@extest-ui/bridge';
import { ask } from './engine/ask';
import { asStep, asWait, currentCall, withTurn } from './engine/call';
import { currentHost, inExtensionHost } from './engine/extension-host';
import { checkDeadline, Miss, quote, quoteAll } from './engine/miss';
import { untilReady, untilRestored } from './engine/readiness';
import { expectEffects, makeRoomForToasts, settle } from './engine/settle';
import { currentWindow } from './engine/window';
import { within } from './engine/within';

export type SettingScope = 'user' | 'workspace';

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
  return asWait(
    async () => {
      const result = await runUserCode(fn, args);
      await settle();
      expectEffects();
      return result;
    },
    { name: 'evaluate', args: [fn, ...args] },
  );
}

export function runCommand(command: string, args: unknown[]): Promise<unknown> {
  return asWait(
    async () => {
      if (typeof command !== 'string') throw new TypeError('runCommand takes the id of a command.');
      const window = currentWindow();
      await ask({ op: 'restored', args: {} });
      const pageBefore = window.page?.id;
      let result: unknown;
      try {
        result = await runUserCode((vscode, id, rest) => vscode.commands.executeCommand(id, ...rest), [
          command,
          args,
        ] as [string, unknown[]]);
      } catch (error) {
        // A command that reloads the window takes the extension host with it.
        if (!(error instanceof ExtensionHostGoneError)) throw error;
        await withTurn(() => untilReady(window));
      }
      if (window.page?.id === pageBefore) await settle({ openEnded: true, command });
      return result;
    },
    { name: 'runCommand', args: [command, ...args] },
  );
}

const activation: EditorFunction<[string, boolean, number], string[] | undefined> = async (
  vscode,
  id,
  activate,
  timeLeft,
) => {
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
  for (const giveUpAt = Date.now() + timeLeft; !activate && !extension.isActive;) {
    // The caller's own time-out reports it.
    if (Date.now() > giveUpAt) return new Promise(() => undefined);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  await extension.activate();
  return undefined;
};

export function waitForExtension(id: string, { timeout, activate = true }: ExtensionWaitOptions): Promise<void> {
  return asWait(
    async () => {
      currentCall().limitTo(timeout);
      const silence = new Miss(`The extension ${quote(id)} has not finished activating`);
      const host = await currentHost();
      const { timeLeft } = currentCall();
      const others = await within(timeLeft, host.evaluate(activation, id, activate && timeLeft > 0, timeLeft), silence);
      if (others instanceof Miss) throw others.with({ patience: 'full' }).toError();

      if (!others) return settle({ openEnded: true });
      const details = [
        others.length > 0 ? `Installed: ${quoteAll(others)}` : 'None is installed.',
        'An id has the form "publisher.name".',
      ];
      throw new Miss(`No extension ${quote(id)}`, { details, type: Error }).toError();
    },
    { name: 'waitForExtension', args: [id] },
  );
}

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

const firstFolder: EditorFunction<[], void> = async (vscode) => {
  if (vscode.workspace.workspaceFolders?.length) return;
  await new Promise((resolve) => vscode.workspace.onDidChangeWorkspaceFolders(resolve));
};

/** The extension host can start before a workspace file has been read, and is then started again for its folders. */
export function waitForFolders(): Promise<void> {
  return asStep(async () => {
    const silence = new Miss('The folders of the workspace have not loaded');
    await inExtensionHost(firstFolder, [], silence).catch(async (error: unknown) => {
      if (!(error instanceof ExtensionHostGoneError)) throw error;
      await untilReady(currentWindow());
    });
  });
}

/** Says whether that took a reload. */
async function changeWorkspace(workspace: WorkspaceToOpen | undefined, onShown?: () => void): Promise<boolean> {
  const window = currentWindow();
  const address = workspace && window.addressOf(workspace.path);
  if (await inExtensionHost(isOpen, [address])) return false;
  const pageBefore = window.page?.id;
  await inExtensionHost(switchWorkspace, [address]);
  await untilRestored(window, pageBefore);
  onShown?.();
  await untilReady(window, pageBefore);
  if (workspace?.hasFolders) await waitForFolders();
  if (await inExtensionHost(isOpen, [address])) return true;
  throw new Error(`The window reloaded, but it does not show ${workspace?.path ?? 'an empty workspace'}.`);
}

/** Makes the window show that workspace, or none. Says whether that took a reload. */
export function showWorkspace(workspace: WorkspaceToOpen | undefined): Promise<boolean> {
  return asStep(() => changeWorkspace(workspace));
}

export interface OpeningEvents {
  /** Called when a new workspace is on screen, which is seconds before its extensions are ready. */
  onShown?: () => void;
}

export function openResources(
  workspace: WorkspaceToOpen | undefined,
  files: readonly string[],
  { onShown }: OpeningEvents = {},
): Promise<void> {
  return asStep(
    async () => {
      if (workspace) await changeWorkspace(workspace, onShown);
      for (const file of files) {
        await inExtensionHost(
          (vscode, uri) => vscode.commands.executeCommand('vscode.open', uri, { preview: false }),
          [currentWindow().addressOf(file)],
        );
      }
      await settle({ openEnded: true });
    },
    { name: 'openResources', args: [workspace?.path, ...files].map((file) => file && (relative('', file) || '.')) },
  );
}

const updateSetting: EditorFunction<[string, unknown, SettingScope], unknown> = async (vscode, key, value, scope) => {
  const settings = vscode.workspace.getConfiguration();
  const before = settings.inspect(key)?.[scope === 'user' ? 'globalValue' : 'workspaceValue'];
  await settings.update(key, value, scope === 'user');
  return before;
};

/** Resolves to the value that it had there. */
export function setSetting(key: string, value: unknown, scope: SettingScope): Promise<unknown> {
  return asStep(
    async () => {
      const before = await inExtensionHost(updateSetting, [key, value, scope]);
      await settle({ openEnded: true });
      return before;
    },
    { name: 'setSetting', args: [key, value] },
  );
}

/** A file that only the editor can reach, as text. */
export function readText(address: URL): Promise<string> {
  const read: EditorFunction<[URL], Uint8Array> = (vscode, uri) => vscode.workspace.fs.readFile(uri as never);
  return asStep(async () => new TextDecoder().decode(await inExtensionHost(read, [address])));
}

const deliverUri: EditorFunction<[string], void> = async (vscode, text) => {
  const uri = vscode.Uri.parse(text, true).with({ scheme: vscode.env.uriScheme });
  const extension = vscode.extensions.getExtension(uri.authority);
  if (!extension) throw new Error(`The URI is for the extension "${uri.authority}", which is not installed.`);
  // Or else VS Code would ask whether the extension may open it.
  const [settings, key] = [vscode.workspace.getConfiguration('extensions'), 'confirmedUriHandlerExtensionIds'];
  const confirmed = settings.get<string[]>(key, []);
  if (!confirmed.includes(extension.id)) await settings.update(key, [...confirmed, extension.id], true);
  await vscode.commands.executeCommand('vscode.open', uri);
  await extension.activate();
};

export function openUri(uri: string): Promise<void> {
  return asStep(
    async () => {
      await makeRoomForToasts();
      await inExtensionHost(deliverUri, [uri]);
      await settle({ openEnded: true });
    },
    { name: 'openUri', args: [uri] },
  );
}
