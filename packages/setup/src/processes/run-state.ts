import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import path from 'node:path';
import { heldFileTimeouts, unlessHeld, whenFreeSync } from '../files/held-files';
import { warn } from '../output';
import { messageOf, SetupError } from '../setup-error';
import { endProcesses, type ProcessRecord } from './end-processes';
import {
  clearUpAfterDeadRuns,
  deleteRemote,
  type Ledger,
  ledgerFile,
  removeRunFolder,
  runFolderPrefix,
  temporaryRoot,
} from './ledger';
import { ownIdentity } from './process-table';

/** What this process has to clean up. It is saved to the ledger (ledger.ts) for the guardian (guardian.ts). */
interface RunState {
  folder: string;
  processes: Set<ProcessRecord>;
  remote: Set<string>;
  guardian: ChildProcess;
  ending?: Promise<void>;
}

let state: RunState | undefined;
const ending = new AbortController();

/** Aborted when the run begins to end its processes. */
export const runEnding: AbortSignal = ending.signal;

function save({ folder, processes, remote }: RunState): void {
  const ledger: Ledger = { version: 1, owner: ownIdentity(), processes: [...processes], remote: [...remote] };
  const file = path.join(folder, ledgerFile);
  try {
    whenFreeSync(() => {
      writeFileSync(`${file}.new`, JSON.stringify(ledger));
      renameSync(`${file}.new`, file);
    }, heldFileTimeouts.brief);
  } catch (error) {
    unlessHeld(error); // A stale ledger matters only if this process is killed before the next save.
  }
}

function currentRun(): RunState {
  if (state?.ending) throw new SetupError('The run was interrupted.');
  if (state) return state;
  const folder = mkdtempSync(path.join(temporaryRoot(), runFolderPrefix));
  const guardian = spawn(process.execPath, [path.join(__dirname, 'guardian.js'), folder], {
    detached: true,
    windowsHide: true,
    cwd: temporaryRoot(),
    env: { ...process.env, NODE_OPTIONS: undefined, NODE_V8_COVERAGE: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guardian.unref();
  (guardian.stdin as Socket).unref();
  state = { folder, processes: new Set(), remote: new Set(), guardian };
  save(state);
  return state;
}

/** This process's private folder. */
export function runFolder(): string {
  return currentRun().folder;
}

/** A new private folder with a short path. It is removed when this process ends, however it ends. */
export function makeTemporaryFolder(label: string): string {
  return mkdtempSync(path.join(runFolder(), `${label}-`));
}

/** Calls `start`, and registers its process to be ended with this one. Returns a function that unregisters it. */
export function trackProcess(start: () => ProcessRecord | undefined): () => void {
  const run = currentRun();
  const record = start();
  if (record) run.processes.add(record);
  save(run);
  return () => {
    if (record && run.processes.delete(record) && !run.ending) save(run);
  };
}

/**
 * Registers a DELETE request to be sent when this process ends, however it ends. Returns a function that cancels it.
 */
export function deleteAtEnd(address: string): () => void {
  const run = currentRun();
  run.remote.add(address);
  save(run);
  return () => {
    if (run.remote.delete(address) && !run.ending) save(run);
  };
}

/** Ends every process that this one started and removes its temporary files. Nothing can be started afterwards. */
export async function endRun(): Promise<void> {
  if (!state) return;
  const run = state;
  ending.abort();
  run.ending ??= (async (): Promise<void> => {
    await Promise.all([endProcesses([...run.processes], 1000), deleteRemote(run.remote)]);
    await clearUpAfterDeadRuns(); // Each worker is a run too, and was just ended along with its guardian.
    try {
      await removeRunFolder(run.folder, heldFileTimeouts.brief);
    } catch (error) {
      // The guardian stays, to try again once this process has let go of its own files.
      return warn(`Some temporary files are left for a later run to remove. ${messageOf(error).split('\n')[0]}`);
    }
    if (run.guardian.exitCode !== null || run.guardian.signalCode !== null) return;
    run.guardian.ref();
    run.guardian.kill('SIGKILL');
    await once(run.guardian, 'exit');
  })();
  await run.ending;
}
