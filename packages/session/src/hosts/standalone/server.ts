import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { text } from 'node:stream/consumers';
import { type Bridge, bridgeId, webExtensionFiles } from '@extest-ui/bridge';
import { codeOf, messageOf, say, SetupError, warn } from '@extest-ui/setup';
import { createWebSocketStream, WebSocketServer } from 'ws';
import type { StandaloneOptions } from '../../options';
import { isAdmitted, isLoopback } from './admission';
import { answerFileCall } from './file-service';
import type { Overlay } from './overlay';
import { sendFile, typeOf } from './send-file';

export interface Site {
  /** Folders to serve, each beneath a path such as `extensions/0`. */
  folders: Record<string, string>;
  /** Texts to serve, by their path. They take precedence over the folders. */
  texts: Record<string, string>;
  /** Renders the workbench's page. `base` is the secret path prefix of all other routes. */
  page: (base: string) => string;
  files: Overlay;
  bridge: Bridge;
}

export interface StandaloneServer {
  url: string;
  close: () => void;
}

type Options = Pick<StandaloneOptions, 'coi' | 'listen' | 'printServerLog'>;

const isolation = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'cross-origin-resource-policy': 'cross-origin',
};

async function sendFromFolders(response: ServerResponse, route: string, { folders }: Site): Promise<void> {
  const [prefix, folder] = Object.entries(folders).find(([name]) => route.startsWith(`${name}/`)) ?? [];
  if (!prefix || !folder) return void response.writeHead(404).end();
  // Extensions change between two loads, and the build does not.
  if (prefix === 'build') response.setHeader('cache-control', 'max-age=86400, immutable');
  await sendFile(response, folder, route.slice(prefix.length + 1));
}

/**
 * Serves the editor beneath a secret path, so that other users of the machine get nothing. If the user has chosen a
 * loopback port, the workbench's page is also served at `/`.
 */
export async function startServer(site: Site, { coi, listen, printServerLog }: Options): Promise<StandaloneServer> {
  const { host = '127.0.0.1', port = 0 } = listen;
  const base = `/${randomBytes(16).toString('hex')}/`;
  // The page contains the secret path, which gives access to the mounted folders. So only loopback serves it at `/`.
  const hasOpenPage = port !== 0 && isLoopback(host);
  const bridgeFiles = { ...webExtensionFiles(), 'link.json': JSON.stringify(site.bridge.webLink) };
  const texts = new Map([
    ...Object.entries(site.texts),
    ...Object.entries(bridgeFiles).map(([name, content]) => [`${bridgeId}/${name}`, content] as const),
  ]);

  const routeOf = ({ url = '', headers }: IncomingMessage): string | undefined => {
    const [pathname = ''] = url.split('?');
    if (!isAdmitted(headers, host)) return undefined;
    return pathname.startsWith(base) ? pathname.slice(base.length) : hasOpenPage && pathname === '/' ? '' : undefined;
  };

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const encoded = routeOf(request);
    if (encoded === undefined) return response.writeHead(403).end();
    const route = decodeURIComponent(encoded);
    const { origin } = request.headers;
    const headers = {
      'cache-control': 'no-store',
      'vary': 'origin',
      'x-content-type-options': 'nosniff',
      ...(origin && { 'access-control-allow-origin': origin }),
      ...(coi && isolation),
      ...(route === '' && { 'content-security-policy': "frame-ancestors 'none'" }),
    };
    response.setHeaders(new Map(Object.entries(headers)));
    const send = (name: string, content: string): unknown =>
      response.writeHead(200, { 'content-type': typeOf(name) }).end(content);
    if (route === '') return send('html', site.page(base));
    if (route === `${bridgeId}/files`)
      return send('json', JSON.stringify(answerFileCall(site.files, await text(request))));
    return texts.has(route) ? send(route, texts.get(route) as string) : sendFromFolders(response, route, site);
  };

  const server = createServer({ noDelay: true }, (request, response) => {
    if (printServerLog)
      response.on('finish', () => say(`${request.method} ${request.url?.replace(base, '/')} ${response.statusCode}`));
    answer(request, response).catch(() => (response.headersSent ? response.destroy() : response.writeHead(400).end()));
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 0 });
  server.on('upgrade', (request, socket, head) => {
    if (routeOf(request) !== `${bridgeId}/socket`) return void socket.destroy();
    sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const stream = createWebSocketStream(webSocket, { decodeStrings: false });
      site.bridge.acceptConnection(stream.on('end', () => stream.destroy()));
    });
  });
  await once(server.listen(port, host === 'localhost' ? '127.0.0.1' : host), 'listening').catch((error: unknown) => {
    const cause =
      codeOf(error) === 'EADDRINUSE' ? 'Another program has that port. Choose another with --port.' : messageOf(error);
    throw new SetupError(`The editor cannot be served on ${host}:${port}.`, [cause]);
  });

  if (!isLoopback(host))
    warn(`The editor is served on ${host} over plain HTTP. Whoever learns its address can read the mounted folders.`);
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}${hasOpenPage ? '/' : base}`,
    close: () => server.close().closeAllConnections(),
  };
}
