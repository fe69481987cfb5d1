// The server's entry script, run by code-server's Node.js. code-server's own script would start a second process, keep
// logs in the user's home folder, and take PORT, PASSWORD and GITHUB_TOKEN out of the environment.
import { readFileSync } from 'node:fs';
import type { IncomingMessage, RequestListener, Server } from 'node:http';
import Module, { createRequire } from 'node:module';
import path from 'node:path';

export interface ServerJob {
  packageFolder: string;
  /** Where code-server keeps what is not the editor's. */
  scratchFolder: string;
  args: string[];
  secret: string;
  /** On loopback, compressing takes far longer than the bytes that it saves would. */
  compress: boolean;
  compileCache?: string;
  testMode?: boolean;
}

interface CodeServer {
  util: { paths: Record<string, string> };
  cli: { parse(args: string[]): object; setDefaults(args: object, config: object): Promise<object> };
  main: { runCodeServer(args: object): Promise<{ server: Server }> };
}

/**
 * The page rewrites each link to a local port to go through code-server's proxy, which is turned off. This redirects
 * the browser to the port itself. It uses the name `localhost`, so that the cookie with the editor's secret is not sent
 * along.
 */
function redirectLocalLinks(server: Server): void {
  const listeners = server.listeners('request') as RequestListener[];
  server.removeAllListeners('request').on('request', (request, response) => {
    const [, portAndPath] = /^\/proxy\/(\d+(?:[/?].*)?)$/.exec(request.url ?? '') ?? [];
    if (portAndPath) response.writeHead(307, { location: `http://localhost:${portAndPath}` }).end();
    else for (const listener of listeners) listener.call(server, request, response);
  });
}

async function main(job: ServerJob): Promise<void> {
  const { packageFolder, scratchFolder, args, secret, compress, compileCache, testMode } = job;
  if (compileCache) (Module as { enableCompileCache?(folder: string): unknown }).enableCompileCache?.(compileCache);
  const load = <Name extends keyof CodeServer>(name: Name): CodeServer[Name] =>
    createRequire(path.join(packageFolder, 'package.json'))(`./out/node/${name}`) as CodeServer[Name];

  // This tells code-server and VS Code that they are being started by someone else.
  process.env.CODE_SERVER_PARENT_PID = String(process.ppid);
  Object.assign(load('util').paths, { data: scratchFolder, config: scratchFolder, runtime: scratchFolder });

  const environment = process.env;
  process.env = { CODE_SERVER_PARENT_PID: environment.CODE_SERVER_PARENT_PID };
  const cli = load('cli');
  const options = await cli.setDefaults(cli.parse(args), { 'auth': 'password', 'hashed-password': secret });
  process.env = environment;

  const run = (more: object): Promise<{ server: Server }> =>
    load('main').runCodeServer({
      ...options,
      'disable-websocket-compression': !compress,
      // Naming an agent host that does not exist stops one from being started. Only a signed-in user could use it.
      'agent-host-bridge-host': 'localhost',
      // Without this flag the page ignores an extension under development and its tests. The flag also hides toasts.
      'enable-smoke-test-driver': testMode,
      ...more,
    });
  const { server } = await run({}).catch((error: unknown) => {
    if (!/EADDRINUSE/.test(String(error))) throw error;
    return run({ port: 0 });
  });
  redirectLocalLinks(server);
  if (!compress) server.prependListener('request', ({ headers }: IncomingMessage) => delete headers['accept-encoding']);
}

main(JSON.parse(readFileSync(process.argv[2] ?? '', 'utf8')) as ServerJob).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
