// Asks the operating system what a terminal is running. The terminal's text cannot tell that for certain.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';

export interface Foreground {
  /** An interactive shell is `idle` if it waits for input, and otherwise `busy`. Anything else is a `program`. */
  state: 'idle' | 'busy' | 'program' | 'gone';
  /** Changes when another process takes the terminal, or the same one runs `exec`. */
  id: string;
}

const gone: Foreground = { state: 'gone', id: '' };
const shellWithOptions = /^-?(?:\S*\/)?(?:(?:ba|da|a|z|m?k|t?c)?sh|fish)[\d.]*((?: [-+]\S+)*)$/;
/** The kernel's functions in which a process waits for its terminal. It waits for a child or a pipe in others. */
const waitsForInput = /select|poll|wait_woken|tty_read/;

function isInteractiveShell(commandLine: string): boolean {
  const options = shellWithOptions.exec(commandLine.replace(/ --(init-file|rcfile|init-command)\b[^]*/, ''))?.[1];
  return options !== undefined && !/ -\w*c| --command/.test(options);
}

function describe(group: string, commandLine: string, isIdle: boolean): Foreground {
  const id = `${group} ${commandLine}`;
  return { id, state: !isInteractiveShell(commandLine) ? 'program' : isIdle ? 'idle' : 'busy' };
}

/** Reads the foreground process from `/proc`. Undefined where the kernel does not say what a process waits for. */
async function fromProc(pid: number): Promise<Foreground | undefined> {
  const read = (process: number | string, file: string): Promise<string> =>
    readFile(`/proc/${process}/${file}`, 'utf8').catch(() => '');
  // Skip the process's name, which is in brackets and may contain spaces.
  const statusOf = async (process: number | string): Promise<string[]> =>
    (await read(process, 'stat')).replace(/^[^]*\) /, '').split(' ');
  const group = (await statusOf(pid))[5];
  if (group === undefined) return gone;
  const commandLine = (await read(group, 'cmdline')).replaceAll('\0', ' ').trim();
  const waitsIn = await read(group, 'wchan');
  const isAsleep = (await statusOf(group))[0] === 'S';
  if (isAsleep && /^0?$/.test(waitsIn) && isInteractiveShell(commandLine)) return undefined;
  return describe(group, commandLine, isAsleep && waitsForInput.test(waitsIn));
}

async function fromPs(pid: number): Promise<Foreground> {
  const columns = ['pid', 'pgid', 'tpgid', 'stat', 'args'].flatMap((name) => ['-o', `${name}=`]);
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', ...columns], { maxBuffer: 2 ** 26 });
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/));
  const group = rows.find(([id]) => id === String(pid))?.[2];
  if (group === undefined) return gone;
  const [, , , state = '', ...args] = rows.find(([id]) => id === group) ?? [];
  // A command substitution runs in the shell's own group.
  const isAlone = rows.filter((row) => row[1] === group).length === 1;
  return describe(group, args.join(' '), isAlone && /^[SI]/.test(state));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/**
 * The foreground process group of the terminal that this process is on. Undefined on Windows, which has no such thing.
 */
export async function foregroundOf(pid: number): Promise<Foreground | undefined> {
  if (process.platform === 'win32') return isAlive(pid) ? undefined : gone;
  return (process.platform === 'linux' ? await fromProc(pid) : undefined) ?? fromPs(pid).catch(() => undefined);
}
