import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { startTimeOf } from './windows-processes';

/** Set in the environment of each process we start, and so inherited by whatever that one starts. */
export const tagVariable = 'EXTEST_PROCESS_TAG';

/** Process ids are reused, so only the id and the start time together name a process. */
export interface ProcessIdentity {
  pid: number;
  started: string;
}

export interface ProcessRow extends ProcessIdentity {
  parent: number;
  group: number;
  tag: string | undefined;
  /** The process has ended, but its parent has not reaped it yet. */
  isZombie: boolean;
}

const tagPattern = new RegExp(`(?:^|[\\0 ])${tagVariable}=([\\w-]+)`);

function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return ''; // The process has just ended, or is another user's.
  }
}

function rowFromProc(pid: number): ProcessRow[] {
  const stat = readOrEmpty(`/proc/${pid}/stat`);
  // The second field is the program's name in brackets, which may itself hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, parent, group] = fields;
  const started = fields[19];
  if (started === undefined) return [];
  const tag = tagPattern.exec(readOrEmpty(`/proc/${pid}/environ`))?.[1];
  return [
    { pid, started, parent: Number(parent), group: Number(group), tag, isZombie: state === 'Z' || state === 'X' },
  ];
}

function rowsFromPs(selection: string[]): ProcessRow[] {
  let listing: string;
  try {
    listing = execFileSync('ps', [...selection, '-wwE', '-o', 'pid=,ppid=,pgid=,stat=,lstart=,command='], {
      encoding: 'latin1',
      maxBuffer: 256 * 1024 * 1024,
      env: { PATH: '/bin:/usr/bin', LC_ALL: 'C' },
    });
  } catch {
    return []; // ps exits with 1 when the process is not there.
  }
  return listing.split('\n').flatMap((line) => {
    const [, pid, parent, group, state, started] = /^ *(\d+) +(\d+) +(\d+) +(\S+) +(.{24})/.exec(line) ?? [];
    if (started === undefined) return [];
    const tag = tagPattern.exec(line)?.[1];
    const isZombie = state?.startsWith('Z') ?? false;
    return [{ pid: Number(pid), started, parent: Number(parent), group: Number(group), tag, isZombie }];
  });
}

/** The processes of a Linux or macOS machine. On Windows the list is empty. */
export function listProcesses(): ProcessRow[] {
  if (process.platform === 'win32') return [];
  if (process.platform !== 'linux') return rowsFromPs(['-A']);
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? rowFromProc(Number(name)) : []));
}

/** The identity of a living process. */
export function identify(pid: number): ProcessIdentity | undefined {
  if (process.platform === 'win32') {
    const started = startTimeOf(pid);
    return started === undefined ? undefined : { pid, started };
  }
  const [row] = process.platform === 'linux' ? rowFromProc(pid) : rowsFromPs(['-p', String(pid)]);
  return row && !row.isZombie ? { pid, started: row.started } : undefined;
}

export function isAlive({ pid, started }: ProcessIdentity): boolean {
  const now = identify(pid)?.started;
  // On Windows, a run without the optional `koffi` package cannot read start times, so only the id is compared.
  return now === started || (process.platform === 'win32' && now !== undefined && (now === '' || started === ''));
}

let own: ProcessIdentity | undefined;

export function ownIdentity(): ProcessIdentity {
  return (own ??= identify(process.pid) ?? { pid: process.pid, started: '' });
}
