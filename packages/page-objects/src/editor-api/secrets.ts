import { type BridgeExports, bridgeId, type EditorFunction } from '@extest-ui/bridge';
import { asStep } from '../engine/call';
import { inAnyExtensionHost } from '../engine/extension-host';
import { notFoundError, quote } from '../engine/miss';
import { runCommand } from './user-code';

type Seeds = Record<string, string | undefined>;

interface SecretsResult {
  values: (string | undefined)[];
  /** The command that restarts the extension, if it is active. */
  restart: string | undefined;
}

/** Stores `seeds` in an extension's secrets, then reads `keys`. Resolves to undefined if there is no such extension. */
const inSecretStorage: EditorFunction<[string, string, Seeds, string[]], SecretsResult | undefined> = async (
  vscode,
  bridge,
  id,
  seeds,
  keys,
) => {
  const extension = vscode.extensions.getExtension(id);
  if (!extension) return undefined;
  const { secrets } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  for (const [key, value] of Object.entries(seeds))
    await secrets.of(id, (storage) => (value === undefined ? storage.delete(key) : storage.store(key, value)));
  // On the desktop a test run's secrets are kept in the window's memory, so a reload would lose them.
  const restart = `workbench.action.${vscode.env.uiKind === vscode.UIKind.Web ? 'reloadWindow' : 'restartExtensionHost'}`;
  return {
    values: await Promise.all(keys.map(async (key) => secrets.of(id, (storage) => storage.get(key)))),
    restart: extension.isActive ? restart : undefined,
  };
};

async function storeAndRead(id: string, seeds: Seeds, keys: string[]): Promise<SecretsResult> {
  const result = await inAnyExtensionHost(inSecretStorage, [bridgeId, id, seeds, keys]);
  if (!result) throw notFoundError(`There is no extension ${quote(id)}. An id has the form "publisher.name"`);
  return result;
}

export function seedSecrets(id: string, seeds: Seeds): Promise<void> {
  const seed = async (): Promise<void> => {
    const keys = Object.keys(seeds);
    const wrong = keys.find((key) => !['string', 'undefined'].includes(typeof seeds[key]));
    if (wrong !== undefined) throw new TypeError(`The secret ${quote(wrong)} is no text.`);
    const { restart } = await storeAndRead(id, seeds, []);
    if (!restart) return;
    await runCommand(restart, []);
    const { values } = await storeAndRead(id, {}, keys);
    if (keys.some((key) => seeds[key] !== undefined) && values.every((value) => value === undefined))
      throw new Error(
        `The secrets are gone now that ${quote(id)} has started anew. Either it has deleted them, or this editor keeps none over a reload.`,
      );
  };
  // The secrets are left out of `args`, so that they do not appear in reports.
  return asStep(seed, { name: 'seedSecrets', args: [id] });
}

export function getSecret(id: string, key: string): Promise<string | undefined> {
  const read = async (): Promise<string | undefined> => (await storeAndRead(id, {}, [key])).values[0];
  return asStep(read, { name: 'getSecret', args: [id, key] });
}
