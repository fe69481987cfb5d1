import { SetupError } from '../setup-error';

/** How requests leave this machine. */
export interface Network {
  /** Make no request at all. */
  offline: boolean;
  httpProxy?: string;
  httpsProxy?: string;
  noProxy?: string;
  /** A file of further certificate authorities to trust. */
  caFile?: string;
  verifyCertificates: boolean;
}

/** Reads the proxy and certificate variables in all their usual spellings, npm's included. */
export function networkFromEnvironment(env: NodeJS.ProcessEnv, offline: boolean): Network {
  const read = (...names: string[]): string | undefined =>
    names.flatMap((name) => [env[name], env[name.toUpperCase()]]).find((value) => value?.trim());
  const httpProxy = read('http_proxy', 'npm_config_proxy', 'all_proxy');
  const rejects = read('https_tls_reject_unauthorized', 'node_tls_reject_unauthorized', 'npm_config_strict_ssl');
  return {
    offline,
    httpProxy,
    httpsProxy: read('https_proxy', 'npm_config_https_proxy') ?? httpProxy,
    noProxy: read('no_proxy', 'npm_config_noproxy'),
    caFile: read('npm_config_cafile'),
    verifyCertificates: rejects !== '0' && rejects !== 'false',
  };
}

function isExempt(url: URL, noProxy: string): boolean {
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  return noProxy.split(/[\s,;]+/).some((rule) => {
    if (rule === '*') return true;
    const [, domain, rulePort = port] = /^\*?\.?(.+?)(?::(\d+))?$/.exec(rule.toLowerCase()) ?? [];
    return rulePort === port && (url.hostname === domain || url.hostname.endsWith(`.${domain}`));
  });
}

/** The proxy for one request, or undefined to go straight there. Loopback is never proxied. */
export function proxyFor(url: URL, network: Network): string | undefined {
  const proxy = (url.protocol === 'https:' ? network.httpsProxy : network.httpProxy)?.trim();
  if (!proxy || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname) || isExempt(url, network.noProxy ?? '')) {
    return undefined;
  }
  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  if (!URL.canParse(address) || !/^https?:/i.test(address)) {
    throw new SetupError(`The proxy setting "${withoutCredentials(proxy)}" is not an http or https address.`);
  }
  return address;
}

/** Strips the user name and password from an address, so that it can be printed. */
export function withoutCredentials(address: string): string {
  return address.replace(/^(\w+:\/\/)?[^/]*@/, '$1');
}
