import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

function readOrEmpty(file: string) {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** The living processes that have this text in their command line or environment. Linux only. */
export function processesMentioning(text: string) {
  return readdirSync('/proc')
    .filter(
      (pid) =>
        /^\d+$/.test(pid) && (readOrEmpty(`/proc/${pid}/cmdline`) + readOrEmpty(`/proc/${pid}/environ`)).includes(text),
    )
    .map((pid) => ({ pid: Number(pid), command: readOrEmpty(`/proc/${pid}/cmdline`).replaceAll('\0', ' ') }));
}

/** Retries an assertion about something that sends no event, such as another process's files. */
export async function eventually(assertion: () => unknown, timeout = 30_000) {
  for (const deadline = Date.now() + timeout; ; await pause(20)) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The processes beneath that of a run. Chromium's children show nothing of their environment. */
export function processesOf({ child }: { child: { pid?: number } }) {
  const all = processesMentioning('').map((row) => ({
    ...row,
    parent: Number(/\) \S (\d+)/.exec(readOrEmpty(`/proc/${row.pid}/stat`))?.[1]),
  }));
  const family = new Set([child.pid]);
  for (const pid of family) for (const row of all) if (row.parent === pid) family.add(row.pid);
  return all.filter(({ pid }) => family.has(pid) && pid !== child.pid);
}
