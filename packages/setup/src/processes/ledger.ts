// The ledger: a file in each run's temporary folder that lists the processes and remote sessions that the run has
// started. If the run is killed, its guardian process or a later run reads the ledger and ends them.
import { once } from 'node:events';
import { accessSync, constants } from 'node:fs';
import { lstat, readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { heldFileTimeouts, removeTree } from '../files/held-files';
import { realPathOf, realTemporaryFolder } from '../files/paths';
import { endProcesses, type ProcessRecord } from './end-processes';
import { isAlive, type ProcessIdentity } from './process-table';

export const runFolderPrefix = 'extest-run-';
export const ledgerFile = 'ledger.json';

/**
 * The folder that holds the runs' temporary folders. It has to be short: sockets are made a few levels below, and a
 * socket's whole path must fit in about a hundred bytes.
 */
export function temporaryRoot(): string {
  const usual = realTemporaryFolder();
  if (process.platform === 'win32' || usual.length <= 20) return usual;
  try {
    accessSync('/tmp', constants.W_OK);
    return realPathOf('/tmp');
  } catch {
    return usual;
  }
}

/** What a run has started, kept in its temporary folder so that others can clear up if it is killed. */
export interface Ledger {
  version: 1;
  owner: ProcessIdentity;
  processes: ProcessRecord[];
  /** The addresses of things elsewhere, such as a Grid's sessions, that end with a DELETE request. */
  remote?: string[];
}

async function readLedger(runFolder: string): Promise<Ledger | undefined> {
  try {
    const folder = await lstat(runFolder);
    // The temporary folder is shared, and another user's ledger must not tell us what to end.
    if (!folder.isDirectory() || folder.uid !== (process.getuid?.() ?? folder.uid)) return undefined;
    const ledger = JSON.parse(await readFile(path.join(runFolder, ledgerFile), 'utf8')) as Partial<Ledger>;
    return ledger.version === 1 ? (ledger as Ledger) : undefined;
  } catch {
    return undefined;
  }
}

export async function deleteRemote(addresses: Iterable<string>): Promise<void> {
  const requests = [...addresses].map(async (address) => {
    const { request } = await (address.startsWith('https:') ? import('node:https') : import('node:http'));
    await once(
      request(address, { method: 'DELETE', signal: AbortSignal.timeout(5000), agent: false }).end(),
      'response',
    );
  });
  await Promise.allSettled(requests);
}

/**
 * Removes as much as can be removed, and then throws if anything is left. The ledger goes last, since a later run
 * clears up only where it finds one.
 * @param limit how long to wait for a file that is held open, in ms
 */
export async function removeRunFolder(runFolder: string, limit: number): Promise<void> {
  const names = (await readdir(runFolder).catch(() => [])).filter((name) => name !== ledgerFile);
  const removals = names.map((name) => removeTree(path.join(runFolder, name), limit));
  await Promise.allSettled(removals);
  await Promise.all(removals);
  await removeTree(runFolder, limit);
}

/** Ends what a dead run left running, and removes its folder. What cannot be removed is left to a later run. */
export async function clearUpAfter(runFolder: string, limit: number = heldFileTimeouts.usual): Promise<void> {
  const ledger = await readLedger(runFolder);
  if (!ledger) return;
  await deleteRemote(ledger.remote ?? []);
  // SIGTERM first: a shell that is killed while it runs the user's start-up files may leave their locks behind.
  await endProcesses(ledger.processes, 1000);
  await removeRunFolder(runFolder, limit).catch(() => undefined);
}

/** This user's runs, living or dead. */
export async function listRuns(): Promise<{ folder: string; owner: ProcessIdentity }[]> {
  const runs = [];
  for (const name of await readdir(temporaryRoot()).catch(() => [])) {
    const folder = path.join(temporaryRoot(), name);
    const ledger = name.startsWith(runFolderPrefix) ? await readLedger(folder) : undefined;
    if (ledger) runs.push({ folder, owner: ledger.owner });
  }
  return runs;
}

/** Clears up after runs that were killed together with their guardians. */
export async function clearUpAfterDeadRuns(): Promise<void> {
  for (const { folder, owner } of await listRuns())
    if (!isAlive(owner)) await clearUpAfter(folder, heldFileTimeouts.none);
}
