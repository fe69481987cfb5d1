// A program of its own: it keeps one project's editor open, and serves that project's commands one after the other.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import path from 'node:path';
import { announceDaemon, comparablePath, makeTemporaryFolder, messageOf, SetupError, warn } from '@extest-ui/setup';
import { exit, runAndExit } from '../process-exit';
import { OpenEditor } from './open-editor';
import { installation, messagesFrom, type Request, send, type Whereabouts } from './protocol';

/** Taken now, since a test may install fake timers. */
const { setTimeout, clearTimeout } = globalThis;
/** How long it waits for its first command, or for another after one that has started no editor, in ms. */
const unusedTimeout = 10_000;
const closeTimeout = 10_000;
const longestTimer = 2 ** 31 - 1;
const folder = process.cwd();

const secret = randomBytes(32).toString('hex');
const editor = new OpenEditor();
/** The command that is being served, which gets all that is printed. */
let served: Socket | undefined;
let queue: Promise<void> = Promise.resolve();
let idleTimer: NodeJS.Timeout | undefined;
let isEnding = false;
const lateErrors = new Set<string>();

async function end(): Promise<void> {
  if (isEnding) return;
  isEnding = true;
  // An editor that is in use, or is still starting, is not waited for.
  if (!served) await Promise.race([editor.close(), new Promise((resolve) => setTimeout(resolve, closeTimeout))]);
  await exit(0);
}

function redirect(stream: 'stdout' | 'stderr'): void {
  process[stream].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (served && !isEnding) send(served, { stream, text: Buffer.from(chunk).toString() });
    const done = rest.at(-1);
    if (typeof done === 'function') queueMicrotask(done as () => void);
    return true;
  };
}

function isOfOwner({ secret: given }: Partial<Request>): boolean {
  const bytes = Buffer.from(typeof given === 'string' ? given : '');
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

function tellLateErrors(): void {
  if (!served) return;
  for (const message of lateErrors) warn(`Code that was left running has thrown: ${message}`);
  lateErrors.clear();
}

async function serve(socket: Socket, request: Request): Promise<void> {
  if (socket.destroyed || isEnding) return;
  clearTimeout(idleTimer);
  served = socket;
  tellLateErrors();
  process.chdir(folder); // A test may have left it.
  // After Ctrl-C nothing can stop a test that is running in this process, but the end of the process.
  const onHangUp = (): void => void end();
  socket.once('close', onHangUp);
  const reply = await editor.carryOut(request).then(
    (outcome) => ({ outcome }),
    (error: unknown) => ({
      error: error instanceof SetupError ? error.message : String((error as Error | undefined)?.stack ?? error),
    }),
  );
  socket.off('close', onHangUp);
  if (!isEnding) send(socket, reply);
  served = undefined;
  const idleTime = editor.idleTime ?? unusedTimeout;
  if (idleTime > 0) idleTimer = setTimeout(() => void end(), Math.min(idleTime, longestTimer));
}

async function admit(socket: Socket): Promise<void> {
  const request = (await messagesFrom<Request | null>(socket).next()).value as Request | null | undefined;
  if (!request || !isOfOwner(request) || isEnding) return void socket.destroy();
  send(socket, { accepted: true });
  if (request.order.kind !== 'close') return void (queue = queue.then(() => serve(socket, request)));
  send(socket, { outcome: { exitCode: 0 } });
  await end();
}

async function listen(): Promise<never> {
  // Elsewhere the folder keeps other users out. Windows lets them see its pipes, so there it is the secret alone.
  const address =
    process.platform === 'win32'
      ? `\\\\.\\pipe\\extest-${randomBytes(16).toString('hex')}`
      : path.join(makeTemporaryFolder('live'), 'socket');
  await once(createServer((socket) => void admit(socket)).listen(address), 'listening');
  redirect('stdout');
  redirect('stderr');
  // What a test has left running may fail at any time. During a run, that is Mocha's to report.
  process.on('unhandledRejection', () => undefined);
  process.on('uncaughtException', (error) => {
    if (process.listenerCount('uncaughtException') > 1) return;
    lateErrors.add(messageOf(error));
    tellLateErrors();
  });
  if (process.argv.includes('--tied')) process.once('disconnect', () => void end());
  idleTimer = setTimeout(() => void end(), unusedTimeout);
  await announceDaemon({
    folder: comparablePath(folder),
    address,
    secret,
    installation: installation(),
  } satisfies Whereabouts);
  // Libraries take it for a sign of a parent that listens.
  process.send = undefined;
  return new Promise(() => undefined);
}

void runAndExit(listen, { isQuiet: true });
