// Windows keeps no tree of processes: once a parent has exited, nothing leads to its children. A job object holds them all.
import { type ChildProcess, spawnSync } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { type Handle, type Kernel32, kernel32 } from './kernel32';

const rights = { terminate: 0x1, setQuota: 0x100, queryLimited: 0x1000 };
const stillActive = 259;
/** `JOBOBJECT_EXTENDED_LIMIT_INFORMATION`, and the offset of its `LimitFlags`. */
const limits = { kind: 9, size: 144, flags: 16 };
/** `JOBOBJECT_BASIC_ACCOUNTING_INFORMATION`, and the offset of its `ActiveProcesses`. */
const accounting = { kind: 1, size: 48, active: 40 };
/** The job's handle closes however this process ends. */
const killOnClose = 0x2000;
/** Without it, a program that asks to start another outside the job could not start it at all. */
const mayBreakAway = 0x800;

const pollInterval = 10;

/** Each child by its tag. */
const families = new Map<string, { child: ChildProcess; job: Handle | undefined }>();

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

/** Takes hold of a child that has just been started, and of all that it goes on to start. Node.js's own job lets those go. */
export function encloseFamily(tag: string, child: ChildProcess): void {
  if (child.pid !== undefined) families.set(tag, { child, job: kernel32 && makeJobFor(kernel32, child.pid) });
}

function countIn(kernel: Kernel32, job: Handle): number {
  const information = Buffer.alloc(accounting.size);
  kernel.QueryInformationJobObject(job, accounting.kind, information, accounting.size, null);
  return information.readUInt32LE(accounting.active);
}

/** Ends a child and its offspring, and waits until `deadline` for them to go. A tag of another run's is passed over. */
export async function endFamily(tag: string, deadline: number): Promise<void> {
  const family = families.get(tag);
  if (!family) return;
  const { child, job } = family;
  if (kernel32 && job) {
    kernel32.TerminateJobObject(job, 1);
    while (families.has(tag) && countIn(kernel32, job) > 0 && Date.now() < deadline) await pause(pollInterval);
    if (families.delete(tag)) kernel32.CloseHandle(job);
    return;
  }
  families.delete(tag);
  // The id of one that has exited may by now be a stranger's.
  if (child.exitCode !== null || child.signalCode !== null) return;
  spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'], { windowsHide: true });
  child.kill();
}
