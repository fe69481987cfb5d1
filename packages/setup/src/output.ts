import { SingleBar } from 'cli-progress';

// Everything here goes to stderr, so that a Mocha reporter has stdout to itself.

const plainLineInterval = 10_000;

export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function warn(message: string): void {
  say(`Warning: ${message}`);
}

export function formatSize(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(1)} GB`;
  return bytes >= 1e6 ? `${Math.round(bytes / 1e6)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}

/** One line for each row, with its cells in columns. */
export function inColumns(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}

export type ReportBytes = (done: number, total: number | undefined) => void;

/** Shows that `work` is under way: one live line on a terminal, a plain line now and then elsewhere. */
export async function withProgress<T>(label: string, work: (reportBytes: ReportBytes) => Promise<T>): Promise<T> {
  const startedAt = Date.now();
  // Workers share one terminal, and would overwrite each other's line.
  const live = process.stderr.isTTY && !process.env.CI && !process.send;
  let done = 0;
  let total: number | undefined;

  const describe = (): string => {
    const seconds = Math.round((Date.now() - startedAt) / 1000);
    const facts = [
      ...(total ? [`${formatSize(done)} of ${formatSize(total)}`] : done > 0 ? [formatSize(done)] : []),
      ...(seconds > 0 ? [`${seconds} s`] : []),
    ];
    const filled = total ? Math.min(20, Math.round((20 * done) / total)) : undefined;
    const meter = live && filled !== undefined ? ` [${'='.repeat(filled).padEnd(20)}]` : '';
    return facts.length > 0 ? `${label}${meter} (${facts.join(', ')})` : label;
  };

  const bar = live ? new SingleBar({ format: describe, linewrap: true, forceRedraw: true }) : undefined;
  const ticker = live ? undefined : setInterval(() => say(describe()), plainLineInterval).unref();
  if (bar) bar.start(1, 0);
  else say(label);
  try {
    return await work((...progress) => ([done, total] = progress));
  } finally {
    clearInterval(ticker);
    bar?.stop();
  }
}
