import { type BridgeExports, bridgeId, type EditorFunction, type FakeAccount } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { asStep, asWait, currentCall } from '../engine/call';
import { currentHost, inExtensionHost } from '../engine/extension-host';
import { Miss, quoteAll } from '../engine/miss';
import { pollInterval } from '../engine/read';
import { waitForToastRateLimit, settle } from '../engine/settle';

/** The links that extensions have asked to open with `vscode.env.openExternal`. */
export interface ExternalLinks {
  /** All that have been caught, the latest last. */
  getAll(): Promise<string[]>;
  /**
   * Waits for the next link that this method has not given yet.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  next(timeout?: number): Promise<string>;
  /** From now on, links are opened again. */
  dispose(): Promise<void>;
}

export interface FakeAuthenticationOptions {
  /** The account's id and label. By default `tester`. */
  account?: string;
  /** By default `test-token`. */
  accessToken?: string;
  /** Whether there is a session from the start. By default there is. */
  signedIn?: boolean;
  /** Whether the user agrees when an extension asks for a sign-in. By default they do. */
  consents?: boolean;
}

/** An authentication provider with one account, which asks the user nothing and needs no network. */
export interface FakeAuthentication {
  /** The calls of `getSession` so far: who has asked, for which scopes, and whether with leave to ask the user. */
  getRequests(): Promise<{ extension: string; scopes: string[]; interactive: boolean }[]>;
  /** Gives the account a session, and tells extensions. */
  signIn(): Promise<void>;
  /** Ends its session, and tells extensions. */
  signOut(): Promise<void>;
  /** Puts the real provider back, if there is one. */
  dispose(): Promise<void>;
}

type Order =
  | ['catchLinks' | 'readLinks' | 'openLinks']
  | ['readRequests', string]
  | ['setProvider', string, Partial<FakeAccount> | undefined];

const carryOut: EditorFunction<[string, Order], unknown> = (vscode, bridge, order) => {
  const { signInFakes: fakes } = vscode.extensions.getExtension(bridge)?.exports as BridgeExports;
  if (!fakes) throw new Error('This needs an extension host in Node.js, which the standalone host does not have.');
  if (order[0] === 'setProvider') return fakes.setProvider(order[1], order[2]);
  if (order[0] === 'readRequests') return fakes.providers.get(order[1])?.requests;
  if (order[0] === 'catchLinks') fakes.catchLinks();
  if (order[0] === 'openLinks') fakes.links = undefined;
  return fakes.links;
};

interface Fake {
  read<T>(order: Order): Promise<T>;
  change(order: Order): Promise<void>;
  dispose(order: Order): Promise<void>;
}

/** A fake ends with its extension host. Asking the next one would find no link and no request, which a test may expect. */
async function install(name: string, first: Order): Promise<Fake> {
  const apply = async (order: Order): Promise<void> => {
    await waitForToastRateLimit();
    await inExtensionHost(carryOut, [bridgeId, order]);
    await settle({ mayRunExtension: true });
  };
  await apply(first);
  let home: object | undefined = await currentHost();
  const checkIsThere = async (): Promise<void> => {
    if (!home) throw new Error(`What ${name}() gave has been disposed of.`);
    if (home !== (await currentHost()))
      throw new Error(`The window has reloaded or changed since ${name}(), which has ended its effect. Call it again.`);
  };
  return {
    read: <T>(order: Order) =>
      asStep(() => checkIsThere().then(() => inExtensionHost(carryOut, [bridgeId, order]) as Promise<T>)),
    change: (order) => asStep(() => checkIsThere().then(() => apply(order))),
    dispose: (order) =>
      asStep(async () => {
        if (home === (await currentHost())) await apply(order);
        home = undefined;
      }),
  };
}

export async function catchExternalLinks(): Promise<ExternalLinks> {
  const name = 'catchExternalLinks';
  const fake = await asStep(() => install(name, ['catchLinks']), { name, args: [] });
  const getAll = (): Promise<string[]> => fake.read(['readLinks']);
  let given = 0;
  const next = async (timeout: number | undefined): Promise<string> => {
    const call = currentCall();
    call.limitTo(timeout);
    let links: string[] = [];
    // A look that the deadline has cut short says less than the one before it.
    const asBefore = (error: Error): string[] | Promise<never> => (call.expired ? links : Promise.reject(error));
    do {
      links = await getAll().catch(asBefore);
      if (links.length > given) return links[given++] as string;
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
