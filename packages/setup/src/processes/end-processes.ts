import { setTimeout as pause } from 'node:timers/promises';
import { isAlive, listProcesses, type ProcessIdentity } from './process-table';
import { killProcessTree } from './windows-processes';

/** A process that we started, and the tag that its descendants inherit in their environment. */
export interface ProcessRecord extends ProcessIdentity {
  tag: string;
}

const pollInterval = 10;
const killTimeout = 5000;

/**
 * The recorded processes and their descendants, found by tag, by parent and by process group. All three are needed: a
 * daemon leaves its parent and its group but keeps the tag, while Chromium overwrites its environment but stays in the
 * group.
 */
function processTreeOf(records: readonly ProcessRecord[], known: readonly ProcessIdentity[]): ProcessIdentity[] {
  const rows = listProcesses().filter((row) => row.pid !== process.pid && !row.isZombie);
  const tree = new Set(
    rows.filter(
      (row) =>
        records.some((record) => record.tag === row.tag) ||
        [...records, ...known].some(({ pid, started }) => pid === row.pid && started === row.started),
    ),
  );
  for (const member of tree) {
    // A child that shares the terminal is in the group of the user's shell job, which is not ours to end.
    const isOurGroup = member.group === member.pid || records.some(({ pid }) => pid === member.group);
    for (const row of rows) if (row.parent === member.pid || (isOurGroup && row.group === member.group)) tree.add(row);
  }
  return [...tree];
}

function send(signal: NodeJS.Signals, processes: readonly ProcessIdentity[]): void {
  for (const { pid } of processes) {
    try {
      process.kill(pid, signal);
    } catch {
      // It ended by itself, or runs as another user (under sudo), whom we cannot signal.
    }
  }
}

/** Only a parent is told when a process ends, so the rest have to be polled. */
async function untilGone(processes: readonly ProcessIdentity[], deadline: number): Promise<void> {
  while (processes.some(isAlive) && Date.now() < deadline) await pause(pollInterval);
}

/**
 * Ends the recorded processes and their descendants, and resolves when they are gone.
 * @param grace the time between SIGTERM and SIGKILL, in ms
 */
export async function endProcesses(records: readonly ProcessRecord[], grace: number): Promise<void> {
  if (records.length === 0) return;
  if (process.platform === 'win32') {
    await Promise.all(records.map(({ tag }) => killProcessTree(tag, Date.now() + killTimeout)));
    return;
  }
  let tree = processTreeOf(records, []);
  if (grace > 0 && tree.length > 0) {
    send('SIGTERM', tree);
    await untilGone(tree, Date.now() + grace);
    tree = processTreeOf(records, tree);
  }
  const deadline = Date.now() + killTimeout;
  while (tree.length > 0 && Date.now() < deadline) {
    send('SIGKILL', tree);
    await untilGone(tree, deadline);
    tree = processTreeOf(records, tree); // One of them may have forked between the listing and the signal.
  }
}
