import { readdirSync, readFileSync, statSync } from 'node:fs';
import type { FileErrorCode, Stats } from '@extest-ui/bridge';
import type { Mounts } from './mounts';

export class FileError extends Error {
  constructor(readonly code: FileErrorCode) {
    super(code);
  }
}

/** What has been written. `null` is a deletion, and a folder made here hides whatever the disk has beneath its name. */
type Written = { content: Buffer | 'folder'; mtime: number } | null;

function namesOf(place: string): string[] {
  const names = place.split('/').filter(Boolean);
  if (names.some((name) => name === '.' || name === '..')) throw new FileError('NoPermissions');
  return names;
}

/** A copy-on-write file system: the editor's changes are kept in memory, on top of the mounted folders on disk. */
export class Overlay {
  readonly #written = new Map<string, Written>();

  constructor(private readonly mounts: Mounts) {}

  find(place: string): Stats | undefined {
    const entry = this.#entryAt(namesOf(place));
    if (!entry) return undefined;
    if (typeof entry === 'object') {
      const { content, mtime } = entry;
      return { isFolder: content === 'folder', size: content === 'folder' ? 0 : content.length, mtime };
    }
    const stats = statSync(entry);
    // Reading a pipe or a device would never end.
    if (!stats.isFile() && !stats.isDirectory()) return undefined;
    return { isFolder: stats.isDirectory(), size: stats.size, mtime: Math.floor(stats.mtimeMs) };
  }

  stat(place: string): Stats {
    const stats = this.find(place);
    if (!stats) throw new FileError('FileNotFound');
    return stats;
  }

  list(place: string): [name: string, isFolder: boolean][] {
    if (!this.stat(place).isFolder) throw new FileError('FileNotADirectory');
    const entry = this.#entryAt(namesOf(place));
    const prefix = `${namesOf(place).join('/')}/`;
    const written = [...this.#written.keys()].filter(
      (key) => key.startsWith(prefix) && !key.includes('/', prefix.length),
    );
    const names = [
      ...(typeof entry === 'string' ? readdirSync(entry) : []),
      ...written.map((key) => key.slice(prefix.length)),
    ];
    return [...new Set(names)].sort().flatMap((name): [string, boolean][] => {
      const stats = this.find(prefix + name);
      return stats ? [[name, stats.isFolder]] : [];
    });
  }

  /** The real path of a folder that is on disk, used to detect cycles of links. */
  identityOf(place: string): string {
    const entry = this.#entryAt(namesOf(place));
    return typeof entry === 'string' ? entry : place;
  }

  read(place: string): Buffer {
    if (this.stat(place).isFolder) throw new FileError('FileIsADirectory');
    const entry = this.#entryAt(namesOf(place));
    return typeof entry === 'string' ? readFileSync(entry) : (entry?.content as Buffer);
  }

  write(place: string, content: Buffer | 'folder'): void {
    const names = namesOf(place);
    const before = this.find(place);
    if (before && content === 'folder') throw new FileError('FileExists');
    if (before?.isFolder) throw new FileError('FileIsADirectory');
    if (!this.stat(names.slice(0, -1).join('/')).isFolder) throw new FileError('FileNotADirectory');
    // The editor tells two versions of a file apart by their size and time.
    this.#written.set(names.join('/'), { content, mtime: Math.max(Date.now(), (before?.mtime ?? 0) + 1) });
  }

  delete(place: string): void {
    this.stat(place);
    const names = namesOf(place);
    if (names.length === 1) throw new FileError('NoPermissions');
    for (const key of this.#written.keys()) if (key.startsWith(`${names.join('/')}/`)) this.#written.delete(key);
    this.#written.set(names.join('/'), null);
  }

  rename(from: string, to: string, { overwrite }: { overwrite: boolean }): void {
    const [source, target] = [from, to].map((place) => `${namesOf(place).join('/')}/`) as [string, string];
    this.stat(from);
    if (source === target) return;
    if (target.startsWith(source) || source.startsWith(target)) throw new FileError('NoPermissions');
    if (this.find(to) && !overwrite) throw new FileError('FileExists');
    if (this.find(to)) this.delete(to);
    this.#copy(from, to, []);
    this.delete(from);
  }

  #copy(from: string, to: string, above: readonly string[]): void {
    if (!this.stat(from).isFolder) return this.write(to, this.read(from));
    const identity = this.identityOf(from);
    if (above.includes(identity)) return;
    this.write(to, 'folder');
    for (const [name] of this.list(from)) this.#copy(`${from}/${name}`, `${to}/${name}`, [...above, identity]);
  }

  /** The in-memory entry for a path, or else the path of its file on disk. */
  #entryAt(names: readonly string[]): Written | string | undefined {
    if (this.#written.has(names.join('/'))) return this.#written.get(names.join('/'));
    const isCovered = names.some((_name, depth) => this.#written.has(names.slice(0, depth).join('/')));
    return isCovered ? undefined : this.mounts.fileAt(names);
  }
}
