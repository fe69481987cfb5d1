// The entry point of the daemon that keeps one project's editor open, and serves its commands one at a time.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import path from 'node:path';
import { announceDaemon, comparablePath, makeTemporaryFolder, messageOf, SetupError, warn } from '@extest-ui/setup';
import { exit, runAndExit } from '../process-exit';
import { OpenEditor } from './open-editor';
import { installationFingerprint, messagesFrom, type Request, send, type DaemonInfo } from './protocol';

/** Captured at start-up, since a test may install fake timers. */
const { setTimeout, clearTimeout } = globalThis;
/** How long the daemon waits for a command while it has no editor, in ms. */
const unusedTimeout = 10_000;
const closeTimeout = 10_000;
const longestTimer = 2 ** 31 - 1;
const folder = process.cwd();

const secret = randomBytes(32).toString('hex');
const editor = new OpenEditor();
/** The connection of the command that is being served, which receives all output. */
let currentClient: Socket | undefined;
let queue: Promise<void> = Promise.resolve();
let idleTimer: NodeJS.Timeout | undefined;
let isEnding = false;
const lateErrors = new Set<string>();

async function shutDown(): Promise<void> {
  if (isEnding) return;
  isEnding = true;
  // Only an idle editor is closed gracefully. One that is in use or still starting is ended by `exit`.
  if (!currentClient) await Promise.race([editor.close(), new Promise((resolve) => setTimeout(resolve, closeTimeout))]);
  await exit(0);
}

function redirect(stream: 'stdout' | 'stderr'): void {
  process[stream].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (currentClient && !isEnding) send(currentClient, { stream, text: Buffer.from(chunk).toString() });
    const done = rest.at(-1);
    if (typeof done === 'function') queueMicrotask(done as () => void);
    return true;
  };
}

function hasValidSecret({ secret: given }: Partial<Request>): boolean {
  const bytes = Buffer.from(typeof given === 'string' ? given : '');
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

function reportLateErrors(): void {
  if (!currentClient) return;
  for (const message of lateErrors) warn(`Code that was left running has thrown: ${message}`);
  lateErrors.clear();
}

async function serve(socket: Socket, request: Request): Promise<void> {
  if (socket.destroyed || isEnding) return;
  clearTimeout(idleTimer);
  currentClient = socket;
  reportLateErrors();
  // A test may have changed the working directory.
  process.chdir(folder);
  // The client disconnects on Ctrl-C. The only way to stop a test that runs in this process is to end the process.
  const onHangUp = (): void => void shutDown();
  socket.once('close', onHangUp);
  const reply = await editor.execute(request).then(
    (outcome) => ({ outcome }),
    (error: unknown) => ({
      error: error instanceof SetupError ? error.message : String((error as Error | undefined)?.stack ?? error),
    }),
  );
  socket.off('close', onHangUp);
  if (!isEnding) send(socket, reply);
  currentClient = undefined;
  const idleTime = editor.idleTime ?? unusedTimeout;
  if (idleTime > 0) idleTimer = setTimeout(() => void shutDown(), Math.min(idleTime, longestTimer));
}

async function acceptConnection(socket: Socket): Promise<void> {
  const request = (await messagesFrom<Request | null>(socket).next()).value as Request | null | undefined;
  if (!request || !hasValidSecret(request) || isEnding) return void socket.destroy();
  send(socket, { accepted: true });
  if (request.order.kind !== 'close') return void (queue = queue.then(() => serve(socket, request)));
  send(socket, { outcome: { exitCode: 0 } });
  await shutDown();
}

async function listen(): Promise<never> {
  // On Unix, the socket's private folder keeps other users out. On Windows they can see the pipe, so only the secret
  // protects it.
  const address =
    process.platform === 'win32'
      ? `\\\\.\\pipe\\extest-${randomBytes(16).toString('hex')}`
      : path.join(makeTemporaryFolder('live'), 'socket');
  await once(createServer((socket) => void acceptConnection(socket)).listen(address), 'listening');
  redirect('stdout');
  redirect('stderr');
  // Code that a test has left running may fail at any time, which must not end the daemon. During a run, Mocha has its
  // own listener, and reports the error.
  process.on('unhandledRejection', () => undefined);
  process.on('uncaughtException', (error) => {
    if (process.listenerCount('uncaughtException') > 1) return;
    lateErrors.add(messageOf(error));
    reportLateErrors();
  });
  if (process.argv.includes('--tied')) process.once('disconnect', () => void shutDown());
  idleTimer = setTimeout(() => void shutDown(), unusedTimeout);
  await announceDaemon({
    folder: comparablePath(folder),
    address,
    secret,
    installation: installationFingerprint(),
  } satisfies DaemonInfo);
  // Libraries take `process.send` as a sign that a parent process is listening.
  process.send = undefined;
  return new Promise(() => undefined);
}

void runAndExit(listen, { isQuiet: true });
