// Reaches the process that keeps this project's editor open, and starts one if there is none.
import { connect } from 'node:net';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { comparablePath, type Daemon, findDaemons, SetupError, startDaemon } from '@extest-ui/setup';
import { installation, messagesFrom, type Outcome, type Reply, type Request, send, type Whereabouts } from './protocol';

export interface Errand extends Pick<Request, 'order' | 'given' | 'insists'> {
  /** Gets what is printed meanwhile. By default that goes to this process's own streams. */
  onOutput?: (stream: 'stdout' | 'stderr', text: string) => void;
  /** A process that this starts is to end with this one. */
  isTied?: boolean;
  signal?: AbortSignal;
}

type Keeper = Daemon<Whereabouts>;

/** In ms. It may be compiling another command's tests, during which it cannot answer. */
const answerTimeout = 10_000;
const closeTimeout = 15_000;
const pollInterval = 20;

async function keepersHere(): Promise<Keeper[]> {
  const folder = comparablePath(process.cwd());
  return (await findDaemons<Whereabouts>()).filter(({ details }) => details.folder === folder);
}

/** Undefined if it has not accepted the order, and so has done nothing. */
async function talkTo(
  { details }: Keeper,
  { order, given, insists, onOutput, signal }: Errand,
): Promise<Outcome | undefined> {
  const socket = connect({ path: details.address, signal });
  const silence = setTimeout(() => socket.destroy(), answerTimeout);
  const hasColours = !onOutput && process.stdout.isTTY && process.stdout.hasColors();
  send(socket, { secret: details.secret, order, given, insists, env: process.env, hasColours });
  let isAccepted = false;
  try {
    for await (const reply of messagesFrom<Reply>(socket)) {
      clearTimeout(silence);
      isAccepted = true;
      if ('outcome' in reply) return reply.outcome;
      if ('error' in reply) throw new SetupError(reply.error);
      if ('stream' in reply && onOutput) onOutput(reply.stream, reply.text);
      else if ('stream' in reply) process[reply.stream].write(reply.text);
    }
  } finally {
    clearTimeout(silence);
    socket.destroy();
  }
  signal?.throwIfAborted();
  if (!isAccepted) return undefined;
  throw new SetupError('The process that keeps the editor open has ended before it was done.', [
    'Has the code called process.exit(), or "extest close" been run? The next command starts a new one.',
  ]);
}

async function end(keeper: Keeper): Promise<void> {
  const hasHeard = await talkTo(keeper, { order: { kind: 'close' }, given: {}, insists: false }).catch(() => undefined);
  // Only a parent is told when a process ends.
  for (const giveUpAt = Date.now() + closeTimeout; hasHeard && keeper.isAlive() && Date.now() < giveUpAt;)
    await pause(pollInterval);
  await keeper.kill();
}

export async function isEditorOpen(): Promise<boolean> {
  return (await keepersHere()).length > 0;
}

/** Ends the project's open editor, and says whether there was one. */
export async function closeEditor(): Promise<boolean> {
  const keepers = await keepersHere();
  await Promise.all(keepers.map(end));
  return keepers.length > 0;
}

export async function askOpenEditor(errand: Errand): Promise<Outcome> {
  for (const keeper of await keepersHere()) {
    const isCurrent = keeper.details.installation === installation();
    const outcome = isCurrent ? await talkTo(keeper, errand) : undefined;
    if (outcome) return outcome;
    await (isCurrent ? keeper.kill() : end(keeper));
  }
  await startDaemon(path.join(__dirname, 'keeper-main.js'), { isTied: errand.isTied ?? false });
  // If two commands have each started one, both take the same. The other ends, since nobody asks it anything.
  const [keeper] = await keepersHere();
  const outcome = keeper && (await talkTo(keeper, errand));
  if (outcome) return outcome;
  throw new SetupError('The process that keeps the editor open does not answer.');
}
