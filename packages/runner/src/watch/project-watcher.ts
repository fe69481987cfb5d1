import { createHash } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isWithin, messageOf, warn } from '@extest-ui/setup';

/** The debounce time in ms. An editor or a compiler writes several files in a row, each in several steps. */
const debounceTime = 50;

export function isCode(file: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$|[\\/]package\.json$/.test(file);
}

export function isExcluded(file: string, folders: readonly string[]): boolean {
  return /^(\..+|node_modules|coverage)$/.test(path.basename(file)) || folders.some((folder) => isWithin(file, folder));
}

export function digestOf(file: string): string {
  try {
    return createHash('sha1').update(readFileSync(file)).digest('hex');
  } catch {
    return 'gone';
  }
}

/** Collects the files that have changed. A file that is rewritten with the same content does not count. */
export class ProjectWatcher {
  readonly #digests = new Map<string, string>();
  readonly #touched = new Set<string>();
  readonly #events = new EventEmitter();
  #isIdle = false;

  /** @param leftOut folders that hold no code, or that the run itself writes to */
  static async start(roots: readonly string[], excluded: readonly string[]): Promise<ProjectWatcher> {
    const { watch } = await import('chokidar');
    const self = new ProjectWatcher();
    const ignored = (file: string): boolean => !roots.includes(file) && isExcluded(file, excluded);
    const watcher = watch([...roots], { ignored, followSymlinks: false, atomic: false });
    watcher.on('error', (error) => warn(`Not all files can be watched: ${messageOf(error)}`));
    const remember = (file: string): void => void (isCode(file) && self.#digests.set(file, digestOf(file)));
    await new Promise<void>((resolve) => watcher.on('add', remember).once('ready', resolve));
    watcher.off('add', remember);
    const debounce = setTimeout(() => self.#events.emit('quiet'), debounceTime);
    watcher.on('all', (event, file) => {
      // During a run only code counts. Other files are assumed to be written by tests, and must not start a new run.
      if (!event.endsWith('Dir') && (self.#isIdle || isCode(file))) self.#touched.add(file);
      debounce.refresh();
    });
    return self;
  }

  /** Waits until at least one file has changed, and resolves to the changed files. */
  async nextChanges(signal: AbortSignal): Promise<string[]> {
    this.#isIdle = true;
    try {
      for (;;) {
        const changed = [...this.#touched].filter((file) => {
          const before = this.#digests.get(file) ?? 'gone';
          const now = digestOf(file);
          this.#digests.set(file, now);
          return before !== now;
        });
        this.#touched.clear();
        if (changed.length > 0) return changed;
        await once(this.#events, 'quiet', { signal });
      }
    } finally {
      this.#isIdle = false;
    }
  }
}
