import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isAdmitted, sendFile } from '@extest-ui/session';

/** Serves a built Storybook on loopback. It has to be at the root, since stories name their assets from there. */
export async function serveFolder(folder: string): Promise<{ url: string; server: Server }> {
  const server = createServer({ noDelay: true }, ({ url = '', headers }, response) => {
    const answer = async (): Promise<unknown> =>
      isAdmitted(headers, 'localhost')
        ? sendFile(response, folder, decodeURIComponent(url.replace(/\?.*/, '')))
        : response.writeHead(403).end();
    response.setHeader('cache-control', 'max-age=3600');
    answer().catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server };
}
