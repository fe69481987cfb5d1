import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP, isIPv6 } from 'node:net';

/** The origin of each webview is a hash beneath `localhost`, on our port. */
const webviewHost = /^[0-9a-v]{52}\.localhost$/;

function parse(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}

export function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}

/**
 * Whether a request comes from the editor's own pages, or from no page at all.
 * @param ownName the name that the server was told to listen on
 */
export function isAdmitted({ host = '', origin }: IncomingHttpHeaders, ownName: string): boolean {
  const asked = parse(`http://${host}`);
  if (!asked) return false;
  // Guards against DNS rebinding: an unknown host name may be one that a web site has pointed at this machine.
  const { hostname } = asked;
  const isOwn = isIP(hostname.replace(/^\[|\]$/g, '')) > 0 || [ownName.toLowerCase(), 'localhost'].includes(hostname);
  if (!isOwn && !webviewHost.test(hostname)) return false;
  if (origin === undefined || origin === asked.origin) return true;
  const from = parse(origin);
  return from?.protocol === 'http:' && from.port === asked.port && webviewHost.test(from.hostname);
}
