import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '@extest-ui/setup';
import { globSync } from 'glob';

const tailSize = 500_000;
const keptLines = 150;
const keptFrames = 3;
/** Only the logs of the editor's own processes. The logs of built-in extensions can name accounts and repositories. */
const patterns = ['logs/*.log', 'settings/logs/**/{main,renderer,exthost,remoteexthost,remoteagent,ptyhost}.log'];

function tailOf(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const start = Math.max(0, fstatSync(descriptor).size - tailSize);
    const bytes = Buffer.alloc(tailSize);
    const text = bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, tailSize, start));
    // A line that is cut may begin inside a secret, which would then not be recognised.
    return start > 0 ? text.replace(/^[^\n]*\n?/, '') : text;
  } finally {
    closeSync(descriptor);
  }
}

/** Shortens stack traces, a few of which would otherwise fill all the lines that are kept. */
function withShortStacks(text: string): string[] {
  let depth = 0;
  return text.split(/\r?\n/).filter((line) => {
    depth = /^\s+at /.test(line) ? depth + 1 : 0;
    return depth <= keptFrames && line.trim() !== '';
  });
}

/** The end of each log in a storage folder, by its path there. */
export function collectLogs(storage: string): Record<string, string> {
  const logs: Record<string, string> = {};
  for (const name of globSync(patterns, { cwd: storage, posix: true, nodir: true }).sort()) {
    try {
      logs[name] = withShortStacks(tailOf(path.join(storage, name)))
        .slice(-keptLines)
        .join('\n');
    } catch (error) {
      logs[name] = `It cannot be read: ${messageOf(error)}`;
    }
  }
  return logs;
}
