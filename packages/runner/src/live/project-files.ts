import { type Dirent, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { isWithin } from '@extest-ui/setup';
import { digestOf, isCode, isExcluded } from '../watch/project-watcher';

interface Stamp {
  modified: number;
  /** The ctime, which advances with each write, and which no program can set back. */
  changed: number;
  /** Only for code, which compilers often rewrite with the same content. */
  digest: string | undefined;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/**
 * Finds a project's changed files by scanning them on demand. A watcher's events could still be on their way when a
 * command comes straight after a compilation.
 */
export class ProjectFiles {
  #stamps = new Map<string, Stamp>();

  /**
   * @param roots the project, and any folder that is scanned although its name begins with a dot
   * @param excluded folders that hold no code, or that runs write to
   */
  constructor(
    private readonly roots: readonly string[],
    private readonly excluded: readonly string[],
  ) {
    this.takeChanges();
  }

  /** The files that have been added, changed or removed since the last call. */
  takeChanges(): string[] {
    const before = this.#stamps;
    const now = new Map<string, Stamp>();
    const visit = (folder: string): void => {
      for (const entry of entriesOf(folder)) {
        const file = path.join(folder, entry.name);
        if (isExcluded(file, this.excluded)) continue;
        if (entry.isDirectory()) visit(file);
        const stats = entry.isDirectory() ? undefined : statSync(file, { throwIfNoEntry: false });
        if (!stats?.isFile()) continue;
        const known = before.get(file);
        const digest = (): string | undefined => (isCode(file) ? digestOf(file) : undefined);
        now.set(
          file,
          known?.changed === stats.ctimeMs
            ? known
            : { modified: stats.mtimeMs, changed: stats.ctimeMs, digest: digest() },
        );
      }
    };
    this.roots.forEach(visit);
    this.#stamps = now;
    const differs = (was: Stamp | undefined, is: Stamp | undefined): boolean =>
      was !== is && (!was?.digest || was.digest !== is?.digest);
    return [...new Set([...before.keys(), ...now.keys()])].filter((file) => differs(before.get(file), now.get(file)));
  }

  /** Finds a file that the predicate accepts, and that was modified later than every file in the folder. */
  newerThanAllIn(folder: string, counts: (file: string) => boolean): string | undefined {
    const files = [...this.#stamps];
    const latest = files.reduce(
      (time, [file, { modified }]) => (isWithin(file, folder) ? Math.max(time, modified) : time),
      0,
    );
    return files.find(([file, { modified }]) => modified > latest && counts(file))?.[0];
  }
}
