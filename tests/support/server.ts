import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

const servers: Server[] = [];

/** A server on loopback. `requests` lists what it was asked for. */
export async function serve(listener: RequestListener, server = createServer()) {
  const requests: string[] = [];
  server.on('request', (request, response) => {
    requests.push(request.url!);
    listener(request, response);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, server };
}

/** Serves these bodies by path, and 404 for the rest. */
export function serveFiles(files: Record<string, string | Buffer>) {
  return serve((request, response) => response.writeHead(request.url! in files ? 200 : 404).end(files[request.url!]));
}

export function closeServers() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}
