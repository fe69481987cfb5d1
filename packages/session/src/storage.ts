import { createHash } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  checkedPath,
  checkedPathOrOwnLink,
  checkIsPrivate,
  codeOf,
  comparablePath,
  isAlive,
  isWithin,
  messageOf,
  ownIdentity,
  heldFileTimeouts,
  type ProcessIdentity,
  readIfFile,
  realPathOf,
  removeFile,
  removeFileSync,
  SetupError,
  unlessHeld,
  whenFree,
} from '@extest-ui/setup';
import type { SessionOptions } from './options';
import { isMarked, markStorage } from './storage-markers';

/** A short name for a project that differs between two folders of the same name. */
export function projectKey(project: string): string {
  const folder = comparablePath(project);
  const name = path
    .basename(folder)
    .replace(/[^\w.-]+/g, '-')
    .slice(0, 24);
  return `${name}-${createHash('sha256').update(folder).digest('hex').slice(0, 8)}`;
}

export class StorageInUseError extends SetupError {}

type StorageChoice = Pick<SessionOptions, 'storageRoot' | 'namedFolders'>;

/**
 * The entries that a run writes to or trusts. Folders that hold nested storage folders are checked when one is claimed.
 */
const ownNames = /^(editor\.json|settings|logs|packages|start-up-cache|vite|(perf-|leak-)?report)$/;

/**
 * The storage folder: a project's profile, logs and screenshots. Its paths are checked for links each time they are
 * asked for.
 */
export class Storage {
  readonly editorRecord: string;

  /** @param shared for a worker, the run's storage folder, whose choice of editor and screenshots the worker shares */
  constructor(
    readonly root: string,
    private readonly shared: string = root,
    private readonly choice: StorageChoice = { storageRoot: shared, namedFolders: [shared] },
  ) {
    this.editorRecord = path.join(shared, 'editor.json');
  }

  static of(options: StorageChoice & Pick<SessionOptions, 'storage' | 'sharedStorage'>): Storage {
    return new Storage(options.storage, options.sharedStorage, options);
  }

  /** A path in this folder that leads through no link, and through nothing of another user's. */
  pathOf(...names: string[]): string {
    return checkedPath(path.join(this.root, ...names), this.choice.storageRoot);
  }

  /** The editor's user data folder. */
  get profile(): string {
    return this.pathOf('settings');
  }

  /**
   * The screenshots folder. It is never emptied, so it may be a link of the user's, such as to a CI artefacts folder.
   */
  get screenshots(): string {
    return checkedPathOrOwnLink(path.join(this.shared, 'screenshots'), this.choice.storageRoot);
  }

  get logsFolder(): string {
    return this.pathOf('logs');
  }

  /** The storage folder of a parallel worker. Workers are numbered from 1. */
  ofWorker(number: number): string {
    return path.join(this.root, 'workers', String(number));
  }

  /** The storage folder of the editor that stays open for a project, which leaves this one to other runs. */
  ofOpenEditor(project: string): string {
    return path.join(this.root, 'workers', projectKey(project));
  }

  logFile(name: string): string {
    return this.pathOf('logs', `${name}.log`);
  }

  packageFolder(project: string): string {
    return this.pathOf('packages', projectKey(project));
  }

  get startUpCache(): string {
    return this.pathOf('start-up-cache');
  }

  get workspacesFolder(): string {
    return this.pathOf('settings', 'extest-workspaces');
  }

  /** Throws if using the folder would reach files that are not ours. It changes nothing. */
  check(): void {
    const { storageRoot, namedFolders } = this.choice;
    if (!namedFolders.includes(storageRoot)) {
      checkIsPrivate(storageRoot, 'It is the default storage folder. Name this or another one with --storage.');
    }
    const names = existsSync(this.pathOf()) ? readdirSync(this.root) : [];
    for (const name of names.filter((each) => ownNames.test(each))) this.checkFolder(path.join(this.root, name));
    checkedPathOrOwnLink(path.join(this.shared, 'screenshots'), storageRoot);
  }

  /** Throws if a folder that lies here by default, such as that of the extensions, is a link or another user's. */
  checkFolder(folder: string): void {
    const { storageRoot, namedFolders } = this.choice;
    if (isWithin(folder, storageRoot) && !namedFolders.includes(folder)) checkedPath(folder, storageRoot);
  }

  create(): void {
    const { storageRoot, namedFolders } = this.choice;
    // The default root is in a shared folder. Create it before checking it, or another user could create it in between.
    if (!namedFolders.includes(storageRoot) && !lstatSync(storageRoot, { throwIfNoEntry: false }))
      mkdirSync(storageRoot, { recursive: true, mode: 0o700 });
    this.check();
    mkdirSync(this.root, { recursive: true });
  }

  /** Locks the folder for this process, and returns a function that releases it. */
  async claim(project: string): Promise<() => void> {
    if (isWithin(project, this.root) || isWithin(realPathOf(project), realPathOf(this.root))) {
      throw new SetupError(`The storage folder ${this.root} holds the extension itself.`, [
        'Give --storage a folder of its own, such as test-resources.',
      ]);
    }
    const lockFile = path.join(this.root, 'in-use.json');
    const release = (): void => {
      process.off('exit', release);
      try {
        removeFileSync(lockFile, heldFileTimeouts.brief);
      } catch (error) {
        unlessHeld(error); // A lock whose holder has ended keeps nobody out.
      }
    };
    try {
      this.create();
      await takeLock(lockFile);
      try {
        markStorage(this.root, this.profile);
      } catch (error) {
        release();
        throw error;
      }
    } catch (error) {
      if (error instanceof SetupError) throw error;
      throw new SetupError(`Cannot use the storage folder ${this.root}.`, [
        messageOf(error),
        'Choose another with --storage.',
      ]);
    }
    process.on('exit', release);
    return release;
  }
}

function holderOf(lockFile: string): ProcessIdentity | undefined {
  try {
    const holder = JSON.parse(readIfFile(lockFile)) as ProcessIdentity;
    return Number.isInteger(holder.pid) && isAlive(holder) ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** A lock is stale when its holder has died, whatever its age, so that a run can follow a killed one at once. */
async function takeLock(lockFile: string): Promise<void> {
  for (;;) {
    try {
      const lock = JSON.stringify({ version: 1, ...ownIdentity() });
      return await whenFree(() => writeFileSync(lockFile, lock, { flag: 'wx' }), heldFileTimeouts.brief);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    const holder = holderOf(lockFile);
    if (holder) {
      throw new StorageInUseError(
        `Another run (process ${holder.pid}) is using the storage folder ${path.dirname(lockFile)}.`,
        ['Wait for it to end, or give this run a folder of its own with --storage.'],
      );
    }
    if (!isMarked(path.dirname(lockFile)) && !/^$|^\{"version":1,"pid":/.test(readIfFile(lockFile))) {
      throw new SetupError(`${lockFile} is not from a test run, and a run would replace it.`, [
        'Move it, or choose another folder with --storage.',
      ]);
    }
    await removeFile(lockFile);
  }
}
