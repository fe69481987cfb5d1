import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { isIPv6 } from 'node:net';
import path from 'node:path';
import { Subprocess, type WebEditor } from '@extest-ui/setup';
import type { SessionOptions } from '../../options';
import { editorEnvironment } from '../environment';
import type { LaunchRequest } from '../host';
import type { ServerJob } from './server-main';
import type { StartUpCache } from './start-up-cache';

export interface Server {
  url: string;
  /** The server gives access to a shell, so it answers only requests that carry this cookie. */
  cookie: { name: string; value: string };
}

export interface ServerRequest
  extends Pick<LaunchRequest, 'adopt' | 'environment' | 'makeFolder'>, Pick<SessionOptions, 'expose' | 'testMode'> {
  editor: WebEditor;
  editorArgs: string[];
  logFile: string;
  cache: StartUpCache;
}

const startTimeout = 60_000;

function inUrl(host: string): string {
  return isIPv6(host) ? `[${host}]` : host;
}

export function serverEnvironment(): NodeJS.ProcessEnv {
  return { EXTENSIONS_GALLERY: '{}', ...editorEnvironment() };
}

/** Starts code-server on a free port, of loopback unless it is to be exposed. */
export async function startServer({
  editor,
  editorArgs,
  logFile,
  environment,
  adopt,
  makeFolder,
  expose,
  testMode,
  cache,
}: ServerRequest): Promise<Server> {
  const scratchFolder = makeFolder('server');
  const { address, name } = expose ?? { address: '127.0.0.1', name: '127.0.0.1' };
  const job: ServerJob = {
    packageFolder: editor.packageFolder,
    scratchFolder,
    compileCache: cache.ofServer,
    compress: expose !== undefined,
    testMode,
    secret: randomBytes(32).toString('hex'),
    args: [
      ...editorArgs,
      `--bind-addr=${inUrl(address)}:${await cache.lastPort()}`,
      `--session-socket=${path.join(scratchFolder, 'ipc')}`,
      '--ignore-last-opened',
      '--disable-getting-started-override',
      '--disable-proxy',
      '--disable-telemetry',
      '--disable-update-check',
    ],
  };
  // In a file, because a command line can be read by every user of the machine.
  const jobFile = path.join(scratchFolder, 'job.json');
  await writeFile(jobFile, JSON.stringify(job), { mode: 0o600 });

  const server = adopt(
    new Subprocess({
      name: 'The editor',
      command: editor.node,
      args: [path.join(__dirname, 'server-main.js'), jobFile],
      env: { ...serverEnvironment(), ...environment },
      logFile,
      addsToLog: true,
    }),
  );
  const port = await server.waitForOutput(/listening on http:\/\/\S+:(\d+)\//, startTimeout);
  await cache.rememberPort(Number(port));
  return { url: `http://${inUrl(name)}:${port}/`, cookie: { name: 'code-server-session', value: job.secret } };
}
