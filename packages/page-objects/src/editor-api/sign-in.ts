import { type BridgeExports, bridgeId, type EditorFunction, type FakeAccount } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { asStep, asWait, currentCall } from '../engine/call';
import { currentHost, inExtensionHost } from '../engine/extension-host';
import { Miss, quoteAll } from '../engine/miss';
import { pollInterval } from '../engine/read';
import { prepareForNotifications, settle } from '../engine/settle';

/**
 * The links that extensions have asked to open with `vscode.env.openExternal`, which are recorded instead of opened.
 * `VSBrowser.catchExternalLinks` returns it. After a reload of the window, `getAll` and `next` throw.
 */
export interface ExternalLinks {
  /** All the links that have been caught so far, oldest first, or `[]` if there are none. */
  getAll(): Promise<string[]>;
  /**
   * Resolves to the oldest link that this method has not returned yet, waiting for one if need be. It throws when time
   * runs out.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  next(timeout?: number): Promise<string>;
  /** Stops catching links, so that they are opened again. After this, `getAll` and `next` throw. */
  dispose(): Promise<void>;
}

/** Options for `VSBrowser.fakeAuthentication`. */
export interface FakeAuthenticationOptions {
  /** The account's id and label. By default `tester`. */
  account?: string;
  /** The token in the sessions that extensions get. By default `test-token`. */
  accessToken?: string;
  /** Whether there is a session from the start. By default there is. */
  signedIn?: boolean;
  /** Whether the user agrees when an extension asks for a sign-in. By default they do. */
  consents?: boolean;
}

/**
 * An authentication provider with one account, which asks the user nothing and needs no network.
 * `VSBrowser.fakeAuthentication` returns it. After a reload of the window, its methods throw, except for `dispose`.
 */
export interface FakeAuthentication {
  /**
   * The calls of `getSession` so far, oldest first: which extension asked, for which scopes, and whether the call was
   * allowed to prompt the user.
   */
  getRequests(): Promise<{ extension: string; scopes: string[]; interactive: boolean }[]>;
  /** Gives the account a session, and notifies extensions of the change. */
  signIn(): Promise<void>;
  /** Ends the account's session, and notifies extensions of the change. */
  signOut(): Promise<void>;
  /** Puts the real provider back, if there is one. After this, the other methods throw. */
  dispose(): Promise<void>;
}

type FakeMessage =
  | ['catchLinks' | 'readLinks' | 'openLinks']
  | ['readRequests', string]
  | ['setProvider', string, Partial<FakeAccount> | undefined];

const handleMessage: EditorFunction<[string, FakeMessage], unknown> = (vscode, bridge, message) => {
  const { signInFakes: fakes } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  if (!fakes) throw new Error('This needs an extension host in Node.js, which the standalone host does not have.');
  if (message[0] === 'setProvider') return fakes.setProvider(message[1], message[2]);
  if (message[0] === 'readRequests') return fakes.providers.get(message[1])?.requests;
  if (message[0] === 'catchLinks') fakes.catchLinks();
  if (message[0] === 'openLinks') fakes.links = undefined;
  return fakes.links;
};

interface Fake {
  read<T>(message: FakeMessage): Promise<T>;
  change(message: FakeMessage): Promise<void>;
  dispose(message: FakeMessage): Promise<void>;
}

/**
 * Installs a fake in the current extension host. Its handle throws once that host has been replaced: the new host would
 * report no links and no requests, and a test that expects none would pass wrongly.
 */
async function install(name: string, first: FakeMessage): Promise<Fake> {
  const apply = async (message: FakeMessage): Promise<void> => {
    await prepareForNotifications();
    await inExtensionHost(handleMessage, [bridgeId, message]);
    await settle({ mayRunExtension: true });
  };
  await apply(first);
  let installedIn: object | undefined = await currentHost();
  const checkInstalled = async (): Promise<void> => {
    if (!installedIn) throw new Error(`What ${name}() gave has been disposed of.`);
    if (installedIn !== (await currentHost()))
      throw new Error(`The window has reloaded or changed since ${name}(), which has ended its effect. Call it again.`);
  };
  return {
    read: <T>(message: FakeMessage) =>
      asStep(() => checkInstalled().then(() => inExtensionHost(handleMessage, [bridgeId, message]) as Promise<T>)),
    change: (message) => asStep(() => checkInstalled().then(() => apply(message))),
    dispose: (message) =>
      asStep(async () => {
        if (installedIn === (await currentHost())) await apply(message);
        installedIn = undefined;
      }),
  };
}

export async function catchExternalLinks(): Promise<ExternalLinks> {
  const name = 'catchExternalLinks';
  const fake = await asStep(() => install(name, ['catchLinks']), { name, args: [] });
  const getAll = (): Promise<string[]> => fake.read(['readLinks']);
  let nextIndex = 0;
  const next = async (timeout: number | undefined): Promise<string> => {
    const call = currentCall();
    call.limitTo(timeout);
    let links: string[] = [];
    // If the deadline cuts a read short, keep the previous links so that the error can list them.
    const lastLinksOnTimeout = (error: Error): string[] | Promise<never> =>
      call.expired ? links : Promise.reject(error);
    do {
      links = await getAll().catch(lastLinksOnTimeout);
      if (links.length > nextIndex) return links[nextIndex++] as string;
      await ask({ op: 'change', args: { within: Math.min(pollInterval, call.timeLeft) } });
    } while (!call.expired);
    const details = [links.length > 0 ? `Given already: ${quoteAll(links)}` : undefined];
    throw new Miss('No extension has opened a link', { retry: 'untilDeadline', details }).toError();
  };
  return {
    getAll,
    next: (timeout) => asWait(() => next(timeout), { name: 'next', args: [] }),
    dispose: () => fake.dispose(['openLinks']),
  };
}

export async function fakeAuthentication(id: string, options: FakeAuthenticationOptions): Promise<FakeAuthentication> {
  if (typeof id !== 'string' || id === '')
    throw new TypeError('fakeAuthentication takes the id of a provider, such as "github".');
  const { account = 'tester', accessToken = 'test-token', signedIn = true, consents = true } = options;
  const name = 'fakeAuthentication';
  const state = { account, accessToken, signedIn, consents, requests: [] };
  const fake = await asStep(() => install(name, ['setProvider', id, state]), { name, args: [id] });
  return {
    getRequests: () => fake.read(['readRequests', id]),
    signIn: () => fake.change(['setProvider', id, { signedIn: true }]),
    signOut: () => fake.change(['setProvider', id, { signedIn: false }]),
    dispose: () => fake.dispose(['setProvider', id, undefined]),
  };
}
