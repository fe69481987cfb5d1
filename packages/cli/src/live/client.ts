// The client of the daemon that keeps this project's editor open. It starts the daemon if none is running.
import { connect } from 'node:net';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { comparablePath, type Daemon, findDaemons, SetupError, startDaemon } from '@extest-ui/setup';
import {
  installationFingerprint,
  messagesFrom,
  type CommandResult,
  type Reply,
  type Request,
  send,
  type DaemonInfo,
} from './protocol';

export interface ClientRequest extends Pick<Request, 'order' | 'given' | 'insists'> {
  /** Receives the command's output. By default, the output goes to this process's own streams. */
  onOutput?: (stream: 'stdout' | 'stderr', text: string) => void;
  /** If this request starts the daemon, the daemon ends when this process does. */
  isTied?: boolean;
  signal?: AbortSignal;
}

type EditorDaemon = Daemon<DaemonInfo>;

/** In ms. The daemon cannot answer while it is compiling another command's tests. */
const answerTimeout = 10_000;
const closeTimeout = 15_000;
const pollInterval = 20;

async function findProjectDaemons(): Promise<EditorDaemon[]> {
  const folder = comparablePath(process.cwd());
  return (await findDaemons<DaemonInfo>()).filter(({ details }) => details.folder === folder);
}

/**
 * Sends a request, and resolves to its result, or to `undefined` if the daemon did not accept it and so did nothing.
 */
async function sendRequest(
  { details }: EditorDaemon,
  { order, given, insists, onOutput, signal }: ClientRequest,
): Promise<CommandResult | undefined> {
  const socket = connect({ path: details.address, signal });
  const answerTimer = setTimeout(() => socket.destroy(), answerTimeout);
  const hasColours = !onOutput && process.stdout.isTTY && process.stdout.hasColors();
  send(socket, { secret: details.secret, order, given, insists, env: process.env, hasColours });
  let isAccepted = false;
  try {
    for await (const reply of messagesFrom<Reply>(socket)) {
      clearTimeout(answerTimer);
      isAccepted = true;
      if ('outcome' in reply) return reply.outcome;
      if ('error' in reply) throw new SetupError(reply.error);
      if ('stream' in reply && onOutput) onOutput(reply.stream, reply.text);
      else if ('stream' in reply) process[reply.stream].write(reply.text);
    }
  } finally {
    clearTimeout(answerTimer);
    socket.destroy();
  }
  signal?.throwIfAborted();
  if (!isAccepted) return undefined;
  throw new SetupError('The process that keeps the editor open has ended before it was done.', [
    'Has the code called process.exit(), or "extest close" been run? The next command starts a new one.',
  ]);
}

async function stopDaemon(daemon: EditorDaemon): Promise<void> {
  const acknowledged = await sendRequest(daemon, { order: { kind: 'close' }, given: {}, insists: false }).catch(
    () => undefined,
  );
  // Polls, because only a parent process is notified when a process ends.
  for (const giveUpAt = Date.now() + closeTimeout; acknowledged && daemon.isAlive() && Date.now() < giveUpAt;)
    await pause(pollInterval);
  await daemon.kill();
}

export async function isEditorOpen(): Promise<boolean> {
  return (await findProjectDaemons()).length > 0;
}

/** Ends the project's open editor, and says whether there was one. */
export async function closeEditor(): Promise<boolean> {
  const daemons = await findProjectDaemons();
  await Promise.all(daemons.map(stopDaemon));
  return daemons.length > 0;
}

export async function sendToDaemon(request: ClientRequest): Promise<CommandResult> {
  for (const daemon of await findProjectDaemons()) {
    const isCurrent = daemon.details.installation === installationFingerprint();
    const outcome = isCurrent ? await sendRequest(daemon, request) : undefined;
    if (outcome) return outcome;
    await (isCurrent ? daemon.kill() : stopDaemon(daemon));
  }
  await startDaemon(path.join(__dirname, 'daemon-main.js'), { isTied: request.isTied ?? false });
  // If two commands have each started a daemon, both pick the same one. The other gets no request, and times out.
  const [daemon] = await findProjectDaemons();
  const outcome = daemon && (await sendRequest(daemon, request));
  if (outcome) return outcome;
  throw new SetupError('The process that keeps the editor open does not answer.');
}
