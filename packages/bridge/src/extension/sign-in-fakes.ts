import type * as vscode from 'vscode';
import { api } from './api';
import { serviceBehind } from './services';

export interface FakeAccount {
  account: string;
  accessToken: string;
  signedIn: boolean;
  consents: boolean;
}

export interface SessionRequest {
  /** The id of the extension that has asked. */
  extension: string;
  scopes: string[];
  /** Whether VS Code would have asked the user to sign in, if need be. */
  interactive: boolean;
}

interface WindowService {
  openUri: (uri: vscode.Uri | string, options: unknown) => Promise<boolean>;
  asExternalUri: unknown;
}

interface AuthenticationService {
  getSession: (
    extension: { identifier: { value: string } },
    provider: string,
    scopes: readonly string[] | { fallbackScopes?: readonly string[] },
    options?: vscode.AuthenticationGetSessionOptions,
  ) => Promise<vscode.AuthenticationSession | undefined>;
  getAccounts: (provider: string) => Promise<vscode.AuthenticationSessionAccountInformation[]>;
  $onDidChangeAuthenticationSessions: (provider: string, label: string) => unknown;
}

/** What stands in for the user's browser and accounts, for all the extensions of this extension host. */
export class SignInFakes {
  /** The links that have been caught. Undefined while links are not being caught, and open as usual. */
  links: string[] | undefined;
  readonly providers = new Map<string, FakeAccount & { requests: SessionRequest[] }>();
  #wrapsWindow = false;
  #authentication: AuthenticationService | undefined;

  catchLinks(): void {
    if (!this.#wrapsWindow) this.#wrapWindow();
    this.#wrapsWindow = true;
    this.links = [];
  }

  /** Adds or updates a fake provider, or without `change` removes it. Extensions get the usual change event. */
  setProvider(id: string, change: Partial<FakeAccount> | undefined): void {
    this.#authentication ??= this.#wrapAuthentication();
    if (change) this.providers.set(id, { requests: [], ...this.providers.get(id), ...(change as FakeAccount) });
    else this.providers.delete(id);
    this.#authentication.$onDidChangeAuthenticationSessions(id, id);
  }

  #wrapWindow(): void {
    const service = serviceBehind<WindowService>(api.env.openExternal, ['openUri', 'asExternalUri']);
    const open = service.openUri.bind(service);
    service.openUri = (given, options): Promise<boolean> => {
      const uri = typeof given === 'string' ? api.Uri.parse(given) : given;
      // VS Code deals with these itself: it refuses the first two, and hands the last to an extension.
      if (!this.links || ['', 'command', api.env.uriScheme].includes(uri.scheme)) return open(given, options);
      this.links.push(typeof given === 'string' ? given : encodeURI(uri.toString(true)));
      return Promise.resolve(true);
    };
  }

  #wrapAuthentication(): AuthenticationService {
    const methods = ['getSession', '$onDidChangeAuthenticationSessions'] as const;
    const service = serviceBehind<AuthenticationService>(api.authentication.getSession, methods);
    const getSession = service.getSession.bind(service);
    const getAccounts = service.getAccounts.bind(service);
    service.getSession = async (...args): ReturnType<typeof getSession> =>
      this.providers.has(args[1]) ? this.#sessionFor(...args) : getSession(...args);
    service.getAccounts = async (id): ReturnType<typeof getAccounts> => {
      const fake = this.providers.get(id);
      return fake ? (fake.signedIn ? [{ id: fake.account, label: fake.account }] : []) : getAccounts(id);
    };
    return service;
  }

  #sessionFor(
    ...[extension, id, wanted, options = {}]: Parameters<AuthenticationService['getSession']>
  ): vscode.AuthenticationSession | undefined {
    const fake = this.providers.get(id) as FakeAccount & { requests: SessionRequest[] };
    const modes = (['forceNewSession', 'createIfNone', 'silent'] as const).filter((mode) => options[mode]);
    if (modes.length > 1) throw new Error(`These options of getSession exclude each other: ${modes.join(', ')}.`);
    const scopes = [...('length' in wanted ? wanted : (wanted.fallbackScopes ?? []))];
    const interactive = Boolean(options.createIfNone || options.forceNewSession);
    fake.requests.push({ extension: extension.identifier.value, scopes, interactive });
    if (options.forceNewSession || (interactive && !fake.signedIn)) {
      // Extensions recognise a refusal by this exact text.
      if (!fake.consents) throw new Error('User did not consent to login.');
      this.setProvider(id, { signedIn: true });
    } else if (!fake.signedIn) return undefined;
    const account = { id: fake.account, label: fake.account };
    return { id: `${id} ${fake.account}`, accessToken: fake.accessToken, account, scopes };
  }
}
