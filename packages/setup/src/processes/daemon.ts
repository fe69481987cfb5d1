// Starts and finds daemons: background processes that outlive the command that started them.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { readRecord, writeRecord } from '../files/stored-json';
import { SetupError } from '../setup-error';
import { endProcesses } from './end-processes';
import { clearUpAfter, listRuns } from './ledger';
import { isAlive, type ProcessIdentity, tagVariable } from './process-table';
import { runFolder } from './run-state';

const recordName = 'daemon.json';

export interface Daemon<Details> {
  details: Details;
  /** Whether its process is still there. */
  isAlive(): boolean;
  /** Kills the daemon and all that it has started, whether or not it responds. */
  kill(): Promise<void>;
}

/**
 * Starts a script as a daemon, and resolves when the script has called `announceDaemon`.
 * @param isTied whether the daemon gets a `disconnect` event when this process ends
 */
export async function startDaemon(script: string, { isTied }: { isTied: boolean }): Promise<void> {
  const child = fork(script, isTied ? ['--tied'] : [], {
    detached: true,
    execArgv: [],
    // With our tag in its environment, the daemon would be killed along with this process's tree.
    env: { ...process.env, [tagVariable]: undefined },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const hasStarted = await Promise.race([
    once(child, 'message').then(() => true),
    once(child, 'close').then(() => false),
  ]);
  if (!hasStarted)
    throw new SetupError('The process that keeps the editor open has ended at once.', stderr.split('\n'));
  child.stderr?.destroy();
  if (isTied) child.channel?.unref();
  else child.disconnect();
  child.unref();
}

/**
 * Called by a daemon to publish its details and report that it is ready. The record is in the daemon's private run
 * folder, so only this user can read it, and it is removed when the daemon ends.
 */
export async function announceDaemon(details: object): Promise<void> {
  await writeRecord(path.join(runFolder(), recordName), { version: 1, details });
  process.send?.('ready');
}

async function end(owner: ProcessIdentity, folder: string): Promise<void> {
  if (process.platform !== 'win32') await endProcesses([{ ...owner, tag: '-' }], 1000);
  else if (isAlive(owner)) process.kill(owner.pid); // Its job objects end the rest.
  await clearUpAfter(folder);
}

/** This user's running daemons, sorted by process id. */
export async function findDaemons<Details>(): Promise<Daemon<Details>[]> {
  const daemons: Daemon<Details>[] = [];
  for (const { folder, owner } of (await listRuns()).sort((first, second) => first.owner.pid - second.owner.pid)) {
    const record = await readRecord<{ version: 1; details: Details }>(path.join(folder, recordName), 1);
    if (record && isAlive(owner))
      daemons.push({ details: record.details, isAlive: () => isAlive(owner), kill: () => end(owner, folder) });
  }
  return daemons;
}
