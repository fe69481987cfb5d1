import { once } from 'node:events';
import { accessSync, constants } from 'node:fs';
import { lstat, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { endProcesses, type ProcessRecord } from './end-processes';
import { isAlive, type ProcessIdentity } from './process-table';

export const runFolderPrefix = 'extest-run-';
export const ledgerFile = 'ledger.json';

/** Sockets are made a few folders below, and a socket's whole path has to fit in about a hundred bytes. */
export function temporaryRoot(): string {
  if (process.platform === 'win32' || tmpdir().length <= 20) return tmpdir();
  try {
    accessSync('/tmp', constants.W_OK);
    return '/tmp';
  } catch {
    return tmpdir();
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

export async function removeRunFolder(runFolder: string): Promise<void> {
  await rm(runFolder, { recursive: true, force: true, maxRetries: 5 });
}

/** Ends what a dead run left running, and removes its folder. */
export async function clearUpAfter(runFolder: string): Promise<void> {
  const ledger = await readLedger(runFolder);
  if (!ledger) return;
  await deleteRemote(ledger.remote ?? []);
  // On Windows a bare id may by now be a stranger's. There, a run's children end with it through a job object.
  if (process.platform !== 'win32') await endProcesses(ledger.processes, 0);
  await removeRunFolder(runFolder);
}

/** Clears up after runs that were killed together with their guardians. */
export async function clearUpAfterDeadRuns(): Promise<void> {
  for (const name of await readdir(temporaryRoot())) {
    if (!name.startsWith(runFolderPrefix)) continue;
    const runFolder = path.join(temporaryRoot(), name);
    const ledger = await readLedger(runFolder);
    if (ledger && !isAlive(ledger.owner)) await clearUpAfter(runFolder);
  }
}
