import type { EditorFunction } from '@extest-ui/bridge';
import { asStep, asWait, currentCall } from '../engine/call';
import { currentHost, inExtensionHost } from '../engine/extension-host';
import { Miss, notFoundError, quote, quoteAll } from '../engine/miss';
import { waitForToastRateLimit, settle } from '../engine/settle';
import { raceTimeout } from '../engine/race-timeout';

export interface ExtensionWaitOptions {
  /** In ms. The default is the call timeout, 10,000 unless configured. */
  timeout?: number;
  /** Set to false to wait for the extension's own activation events instead of activating it. */
  activate?: boolean;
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
      const others = await raceTimeout(
        timeLeft,
        host.evaluate(activation, id, activate && timeLeft > 0, timeLeft),
        silence,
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

/** Resolves to the id that the URI is addressed to, if no such extension is installed. */
const deliverUri: EditorFunction<[string], string | undefined> = async (vscode, text) => {
  const uri = vscode.Uri.parse(text, true).with({ scheme: vscode.env.uriScheme });
  const extension = vscode.extensions.getExtension(uri.authority);
  if (!extension) return uri.authority;
  // Or else VS Code would ask whether the extension may open it.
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
      await waitForToastRateLimit();
      const missing = await inExtensionHost(deliverUri, [uri]);
      if (missing !== undefined)
        throw notFoundError(`The URI is for the extension ${quote(missing)}, which is not installed`);
      await settle({ mayRunExtension: true });
    },
    { name: 'openUri', args: [uri] },
  );
}
