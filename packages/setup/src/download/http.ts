import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { rootCertificates } from 'node:tls';
import type { Dispatcher } from 'undici';
import { say } from '../output';
import { codeOf, messageOf, SetupError, UnavailableError } from '../setup-error';
import { type Network, proxyFor, withoutCredentials } from './proxy';

/** How long to keep trying. All times are in ms. */
export interface RetryPolicy {
  attempts: number;
  /** The pause after the first failure; it doubles with each further one. */
  backOff: number;
  /** A connection that is silent for this long has failed. */
  stall: number;
}

const defaultRetryPolicy: RetryPolicy = { attempts: 5, backOff: 500, stall: 30_000 };
/** For a request whose answer can come from the cache if the service is slow or down. */
export const noRetries: RetryPolicy = { attempts: 1, backOff: 0, stall: 5000 };

const redirectLimit = 10;
const retryAfterLimit = 60_000;

/** A request that failed. `status` is absent when no answer came. */
export class RequestError extends UnavailableError {
  constructor(
    message: string,
    readonly facts: { transient: boolean; status?: number; retryAfter?: number },
    details: readonly string[] = [],
  ) {
    super(message, details);
  }
}

export interface RequestOptions {
  headers?: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
}

function parseRetryAfter(header: string | string[] | undefined): number | undefined {
  if (typeof header !== 'string') return undefined;
  const delay = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

/** The client for all downloads. It handles proxies, private certificate authorities, redirects, stalls and retries. */
export class Http {
  readonly #dispatchers = new Map<string | undefined, Dispatcher>();

  constructor(
    readonly network: Network,
    readonly retryPolicy: RetryPolicy = defaultRetryPolicy,
  ) {}

  async json<T>(url: string, options?: RequestOptions): Promise<T> {
    const text = await this.text(url, options);
    try {
      return JSON.parse(text) as T;
    } catch {
      throw new RequestError(`${withoutCredentials(url)} did not answer with JSON.`, { transient: false }, [
        `Its answer starts: ${JSON.stringify(text.slice(0, 80))}`,
        'A proxy or a sign-in page may be in the way.',
      ]);
    }
  }

  async text(url: string, options?: RequestOptions): Promise<string> {
    for (let failures = 1; ; failures++) {
      try {
        return await (await this.open(url, options)).body.text();
      } catch (error) {
        await this.pauseOrThrow(error, url, failures);
      }
    }
  }

  /** One attempt, with redirects followed. Anything but a 2xx answer is an error. */
  async open(address: string, options: RequestOptions = {}): Promise<Dispatcher.ResponseData> {
    if (this.network.offline) {
      throw new RequestError(`${withoutCredentials(address)} is needed, but --offline is set.`, { transient: false });
    }
    let url = new URL(address);
    for (let redirects = 0; redirects <= redirectLimit; redirects++) {
      const response = await this.#send(url, options);
      const { statusCode: status, headers } = response;
      if (status < 300) return response;
      await response.body.dump();
      if (status >= 400 || typeof headers.location !== 'string') {
        throw new RequestError(`${withoutCredentials(address)} answered ${status}.`, {
          status,
          transient: status >= 500 || status === 408 || status === 429,
          retryAfter: parseRetryAfter(headers['retry-after']),
        });
      }
      url = new URL(headers.location, url);
    }
    throw new RequestError(`${withoutCredentials(address)} redirects in a loop.`, { transient: false });
  }

  /** Waits before the next attempt, or throws if there should be none. */
  async pauseOrThrow(error: unknown, url: string, failures: number): Promise<void> {
    if (error instanceof SetupError && !(error instanceof RequestError)) throw error;
    const failure = error instanceof RequestError ? error : this.#explain(error, url);
    const { transient, retryAfter = 0 } = failure.facts;
    if (!transient || failures >= this.retryPolicy.attempts || retryAfter > retryAfterLimit) throw failure;
    const delay = Math.max(retryAfter, this.retryPolicy.backOff * 2 ** (failures - 1));
    say(`${failure.message.split('\n')[0]} Trying again in ${delay / 1000} s.`);
    await pause(delay);
  }

  #explain(error: unknown, url: string): RequestError {
    const code = codeOf(error) ?? '';
    const untrusted = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code);
    const proxy = proxyFor(new URL(url), this.network);
    const route = proxy ? ` through the proxy ${withoutCredentials(proxy)}` : '';
    const reason = /TIMEOUT/.test(code)
      ? `nothing came for ${this.retryPolicy.stall / 1000} s`
      : messageOf(error) || code;
    return new RequestError(
      `Could not fetch ${withoutCredentials(url)}${route}: ${reason}.`,
      // A name that does not resolve means no network, which a few seconds will not change.
      { transient: !untrusted && code !== 'ENOTFOUND' && code !== 'EAI_AGAIN' },
      untrusted
        ? ['If your network has a certificate authority of its own, set NODE_EXTRA_CA_CERTS to its PEM file.']
        : [],
    );
  }

  async #send(url: URL, { headers, body }: RequestOptions): Promise<Dispatcher.ResponseData> {
    const credentials = url.username && `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
    const dispatcher = await this.#dispatcherFor(proxyFor(url, this.network));
    return dispatcher.request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: body === undefined ? 'GET' : 'POST',
      headers: {
        'user-agent': 'extest-ui',
        ...(credentials && { authorization: `Basic ${btoa(credentials)}` }),
        ...headers,
      },
      body,
      headersTimeout: this.retryPolicy.stall,
      bodyTimeout: this.retryPolicy.stall,
    });
  }

  async #dispatcherFor(proxy: string | undefined): Promise<Dispatcher> {
    const known = this.#dispatchers.get(proxy);
    if (known) return known;
    const { Agent, ProxyAgent } = await import('undici'); // Loaded on use: a warm run makes no request.
    const tls = {
      ca: this.#authorities(),
      rejectUnauthorized: this.network.verifyCertificates,
      timeout: this.retryPolicy.stall,
    };
    const dispatcher = proxy
      ? new ProxyAgent({
          uri: proxy,
          requestTls: tls,
          proxyTls: tls,
          proxyTunnel: false,
          headersTimeout: this.retryPolicy.stall,
        })
      : new Agent({ connect: tls });
    this.#dispatchers.set(proxy, dispatcher);
    return dispatcher;
  }

  #authorities(): string[] | undefined {
    if (!this.network.caFile) return undefined;
    // Passing `ca` replaces Node's whole list of authorities, so the default ones are added back.
    const files = [this.network.caFile, process.env.NODE_EXTRA_CA_CERTS ?? ''].filter((file) => existsSync(file));
    return [...rootCertificates, ...files.map((file) => readFileSync(file, 'utf8'))];
  }
}
