// Windows keeps no process tree: once a parent has exited, its children cannot be found. So each child that we start is
// put in a job object, which also holds all its descendants.
import { type ChildProcess, spawnSync } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { type Handle, type Kernel32, kernel32 } from './kernel32';

const rights = { terminate: 0x1, setQuota: 0x100, queryLimited: 0x1000 };
const stillActive = 259;
/** `JOBOBJECT_EXTENDED_LIMIT_INFORMATION`, and the offset of its `LimitFlags`. */
const limits = { kind: 9, size: 144, flags: 16 };
/** `JOBOBJECT_BASIC_ACCOUNTING_INFORMATION`, and the offset of its `ActiveProcesses`. */
const accounting = { kind: 1, size: 48, active: 40 };
/** Kills the job's processes when its handle closes, which happens however this process ends. */
const killOnClose = 0x2000;
/** Without this flag, a program that asks to start another outside the job could not start it at all. */
const mayBreakAway = 0x800;

const pollInterval = 10;

/** Each child by its tag. */
const processTrees = new Map<string, { child: ChildProcess; job: Handle | undefined }>();

function withProcess<T>(kernel: Kernel32, pid: number, wanted: number, use: (handle: Handle) => T): T | undefined {
  const handle = kernel.OpenProcess(wanted, 0, pid);
  if (!handle) return undefined;
  try {
    return use(handle);
  } finally {
    kernel.CloseHandle(handle);
  }
}

/** When a living process was started: empty if that cannot be told, and undefined if there is no such process. */
export function startTimeOf(pid: number): string | undefined {
  const kernel = kernel32;
  if (!kernel) {
    try {
      process.kill(pid, 0);
      return '';
    } catch {
      return undefined;
    }
  }
  return withProcess(kernel, pid, rights.queryLimited, (handle) => {
    const code = Buffer.alloc(4);
    const created = Buffer.alloc(8);
    const unused = Buffer.alloc(8);
    if (!kernel.GetExitCodeProcess(handle, code) || code.readUInt32LE() !== stillActive) return undefined;
    return kernel.GetProcessTimes(handle, created, unused, unused, unused) ? String(created.readBigUInt64LE()) : '';
  });
}

function makeJobFor(kernel: Kernel32, pid: number): Handle | undefined {
  const job = kernel.CreateJobObjectW(null, null);
  if (!job) return undefined;
  const information = Buffer.alloc(limits.size);
  information.writeUInt32LE(killOnClose | mayBreakAway, limits.flags);
  const assign = (handle: Handle): number => kernel.AssignProcessToJobObject(job, handle);
  if (
    kernel.SetInformationJobObject(job, limits.kind, information, limits.size) &&
    withProcess(kernel, pid, rights.terminate | rights.setQuota, assign)
  )
    return job;
  kernel.CloseHandle(job);
  return undefined;
}

/**
 * Puts a newly started child in a job object, so that its descendants can be killed too. Node.js's own job object does
 * not include them.
 */
export function trackProcessTree(tag: string, child: ChildProcess): void {
  if (child.pid !== undefined) processTrees.set(tag, { child, job: kernel32 && makeJobFor(kernel32, child.pid) });
}

function countIn(kernel: Kernel32, job: Handle): number {
  const information = Buffer.alloc(accounting.size);
  kernel.QueryInformationJobObject(job, accounting.kind, information, accounting.size, null);
  return information.readUInt32LE(accounting.active);
}

/** Kills a child and its descendants, and waits until `deadline` for them to go. Another run's tag is ignored. */
export async function killProcessTree(tag: string, deadline: number): Promise<void> {
  const tree = processTrees.get(tag);
  if (!tree) return;
  const { child, job } = tree;
  if (kernel32 && job) {
    kernel32.TerminateJobObject(job, 1);
    while (processTrees.has(tag) && countIn(kernel32, job) > 0 && Date.now() < deadline) await pause(pollInterval);
    if (processTrees.delete(tag)) kernel32.CloseHandle(job);
    return;
  }
  processTrees.delete(tag);
  // If the child has exited, its id may by now belong to an unrelated process.
  if (child.exitCode !== null || child.signalCode !== null) return;
  spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'], { windowsHide: true });
  child.kill();
}
