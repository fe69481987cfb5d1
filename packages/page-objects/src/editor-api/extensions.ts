import type { EditorFunction } from '@extest-ui/bridge';
import { asStep, asWait, currentCall } from '../engine/call';
import { currentHost, inExtensionHost } from '../engine/extension-host';
import { Miss, notFoundError, quote, quoteAll } from '../engine/miss';
import { prepareForNotifications, settle } from '../engine/settle';
import { raceTimeout } from '../engine/race-timeout';

/** Options for `VSBrowser.waitForExtension`. */
export interface ExtensionWaitOptions {
  /** How long to wait, in ms. The default is the call timeout, 10,000 unless configured. */
  timeout?: number;
  /** Set to false to wait for the extension's own activation events instead of activating it. */
  activate?: boolean;
}

/** Activates an extension, or waits for it to activate. If it is missing, resolves to the ids of the installed ones. */
const activateOrWait: EditorFunction<[string, boolean, number], string[] | undefined> = async (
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
  // VS Code has no event for activation, so poll. A failed activation also sets `isActive`, and `activate()` then
  // rejects with its error.
  for (const giveUpAt = Date.now() + timeLeft; !activate && !extension.isActive;) {
    // Never resolve: the caller's own timeout reports the failure.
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
      const timedOut = new Miss(`The extension ${quote(id)} has not finished activating`);
      const host = await currentHost();
      const { timeLeft } = currentCall();
      const others = await raceTimeout(
        timeLeft,
        host.evaluate(activateOrWait, id, activate && timeLeft > 0, timeLeft),
        timedOut,
      );
      if (others instanceof Miss) throw others.with({ retry: 'untilDeadline' }).toError();

      if (!others) return settle({ mayRunExtension: true });
      const details = [
        others.length > 0 ? `Installed: ${quoteAll(others)}` : 'None is installed.',
        'An id has the form "publisher.name".',
      ];
      throw new Miss(`No extension ${quote(id)}`, { details }).toError();
    },
    { name: 'waitForExtension', args: [id] },
  );
}

/** Opens a URI with its extension's handler. If that extension is not installed, resolves to its id instead. */
const deliverUri: EditorFunction<[string], string | undefined> = async (vscode, text) => {
  const uri = vscode.Uri.parse(text, true).with({ scheme: vscode.env.uriScheme });
  const extension = vscode.extensions.getExtension(uri.authority);
  if (!extension) return uri.authority;
  // Confirm the extension in advance, or VS Code would ask in a dialog whether it may open the URI.
  const settings = vscode.workspace.getConfiguration('extensions');
  const key = 'confirmedUriHandlerExtensionIds';
  const confirmed = settings.get<string[]>(key, []);
  if (!confirmed.includes(extension.id)) await settings.update(key, [...confirmed, extension.id], true);
  await vscode.commands.executeCommand('vscode.open', uri);
  await extension.activate();
  return undefined;
};

export function openUri(uri: string): Promise<void> {
  return asStep(
    async () => {
      await prepareForNotifications();
      const missing = await inExtensionHost(deliverUri, [uri]);
      if (missing !== undefined)
        throw notFoundError(`The URI is for the extension ${quote(missing)}, which is not installed`);
      await settle({ mayRunExtension: true });
    },
    { name: 'openUri', args: [uri] },
  );
}
