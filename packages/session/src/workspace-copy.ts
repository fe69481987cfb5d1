import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import {
  isFile,
  isPlainObject,
  isWithin,
  makeTemporaryFolder,
  heldFileTimeouts,
  readUserObject,
  removeTree,
} from '@extest-ui/setup';
import type { SessionOptions } from './options';

type Places = Pick<SessionOptions, 'project' | 'resources' | 'storage' | 'extensionsFolder'>;

/** Copies of the user's fixtures, each made when it is first opened. */
export class WorkspaceCopy {
  readonly #root = makeTemporaryFolder('workspace');
  /** Each original with its copy. */
  readonly #copies = new Map<string, string>();

  constructor(private readonly places: Places) {}

  /**
   * The path of a file's copy, which is made on first use. A path outside the project and the run's resources, such as
   * a test's temporary folder, is returned unchanged.
   */
  pathOf(original: string): string {
    const { project, resources } = this.places;
    const [holder, copyOfHolder] = [...this.#copies].find(([copied]) => isWithin(original, copied)) ?? [];
    const isFixture = [project, ...resources].some((folder) => isWithin(original, folder)) && !this.#isOurs(original);
    if (holder && copyOfHolder) return path.join(copyOfHolder, path.relative(holder, original));
    return isFixture && existsSync(original) ? this.#copy(original) : original;
  }

  /** Like `pathOf`, but also copies a file that a test has created after its folder was copied. */
  pathToOpen(original: string): string {
    const copy = this.pathOf(original);
    if (!existsSync(copy) && existsSync(original)) this.#copyTree(original, copy);
    return copy;
  }

  /** Removes the copies. A failure is harmless: the next copy gets a new folder, and the end of the run tries again. */
  async remove(): Promise<void> {
    await removeTree(this.#root, heldFileTimeouts.none).catch(() => undefined);
  }

  #isOurs(file: string): boolean {
    return [this.places.storage, this.places.extensionsFolder, this.#root].some((folder) => isWithin(file, folder));
  }

  #copy(original: string): string {
    // The editor shows the folder's name, so the copy keeps it.
    const copy = path.join(this.#root, String(this.#copies.size), path.basename(original));
    this.#copies.set(original, copy);
    this.#copyTree(original, copy);
    if (original.endsWith('.code-workspace')) this.#copyFoldersOf(original, copy);
    return copy;
  }

  /** Avoids `cpSync`: on Windows, Node.js 22, and 24 before 24.15, mishandle a path that is not all ASCII. */
  #copyTree(from: string, to: string): void {
    const copyOf = (source: string): string => path.join(to, path.relative(from, source));
    const visit = (source: string): void => {
      if (this.#isOurs(source)) return;
      const stats = source === from ? statSync(source) : lstatSync(source);
      const copy = copyOf(source);
      if (stats.isSymbolicLink()) {
        // A link within the tree has to lead into the copy, or writing through it would reach the original.
        const target = path.resolve(path.dirname(source), readlinkSync(source));
        // Unlike a link, a junction takes no privilege on Windows.
        const kind = isFile(source) ? 'file' : 'junction';
        symlinkSync(isWithin(target, from) ? copyOf(target) : target, copy, kind);
      } else if (stats.isDirectory()) {
        mkdirSync(copy, { recursive: true });
        for (const name of readdirSync(source)) visit(path.join(source, name));
        chmodSync(copy, stats.mode);
      } else if (stats.isFile()) {
        copyFileSync(source, copy, constants.COPYFILE_FICLONE);
        utimesSync(copy, stats.atime, stats.mtime);
      }
    };
    mkdirSync(path.dirname(to), { recursive: true });
    visit(from);
  }

  #copyFoldersOf(original: string, copy: string): void {
    const workspace = readUserObject(original, 'workspace file');
    for (const folder of Array.isArray(workspace.folders) ? workspace.folders : []) {
      if (!isPlainObject(folder) || typeof folder.path !== 'string') continue;
      const source = path.resolve(path.dirname(original), folder.path);
      folder.path = existsSync(source) ? (this.#copies.get(source) ?? this.#copy(source)) : source;
    }
    writeFileSync(copy, JSON.stringify(workspace, undefined, 2));
  }
}
