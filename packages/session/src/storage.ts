import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import {
  codeOf,
  isAlive,
  isWithin,
  messageOf,
  ownIdentity,
  type ProcessIdentity,
  SetupError,
  storageMarker,
} from '@extest-ui/setup';

const markerText = 'extest-ui keeps its files in this folder, and leaves the folder out of every VSIX.\n';

/** A short name for a project that differs between two folders of the same name. */
export function projectKey(project: string): string {
  const name = path
    .basename(project)
    .replace(/[^\w.-]+/g, '-')
    .slice(0, 24);
  return `${name}-${createHash('sha256').update(project).digest('hex').slice(0, 8)}`;
}

export class StorageInUseError extends SetupError {}

/** The storage folder: a project's profile, logs and screenshots. */
export class Storage {
  /** The editor's user data folder. */
  readonly profile: string;
  readonly screenshots: string;
  readonly logsFolder: string;
  readonly editorRecord: string;

  /** @param shared for a worker's folder, that of its run, whose editor and screenshots it shares */
  constructor(
    readonly root: string,
    shared: string = root,
  ) {
    this.editorRecord = path.join(shared, 'editor.json');
    this.profile = path.join(root, 'settings');
    this.screenshots = path.join(shared, 'screenshots');
    this.logsFolder = path.join(root, 'logs');
  }

  /** The storage folder of a further editor that runs beside this one's. They count from 1. */
  ofWorker(number: number): string {
    return path.join(this.root, 'workers', String(number));
  }

  logFile(name: string): string {
    return path.join(this.logsFolder, `${name}.log`);
  }

  packageFolder(project: string): string {
    return path.join(this.root, 'packages', projectKey(project));
  }

  get startUpCache(): string {
    return path.join(this.root, 'start-up-cache');
  }

  get workspacesFolder(): string {
    return path.join(this.profile, 'extest-workspaces');
  }

  /** Takes the folder for this process, and returns the function that gives it back. */
  async claim(project: string): Promise<() => void> {
    if (isWithin(project, this.root)) {
      throw new SetupError(`The storage folder ${this.root} holds the extension itself.`, [
        'Give --storage a folder of its own, such as test-resources.',
      ]);
    }
    const lockFile = path.join(this.root, 'in-use.json');
    try {
      await mkdir(this.root, { recursive: true });
      await this.#checkProfileIsOurs();
      await writeFile(path.join(this.root, storageMarker), markerText);
      await takeLock(lockFile);
    } catch (error) {
      if (error instanceof SetupError) throw error;
      throw new SetupError(`Cannot use the storage folder ${this.root}.`, [
        messageOf(error),
        'Choose another with --storage.',
      ]);
    }
    const release = (): void => {
      process.off('exit', release);
      rmSync(lockFile, { force: true });
    };
    process.on('exit', release);
    return release;
  }

  /** The profile is emptied before each run, so a folder of the user's that has its name must stop us. */
  async #checkProfileIsOurs(): Promise<void> {
    if (existsSync(path.join(this.root, storageMarker))) return;
    const names = await readdir(this.profile).catch((): string[] => []);
    if (names.length === 0 || names.includes('User')) return;
    throw new SetupError(`${this.profile} is not an editor profile, and a run would empty it.`, [
      'Move it, or choose another folder with --storage.',
    ]);
  }
}

function holderOf(lockFile: string): ProcessIdentity | undefined {
  try {
    const holder = JSON.parse(readFileSync(lockFile, 'utf8')) as ProcessIdentity;
    return isAlive(holder) ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Goes by whether the holder lives, not by the lock's age, so that a run can follow a killed one at once. */
async function takeLock(lockFile: string): Promise<void> {
  for (;;) {
    try {
      return writeFileSync(lockFile, JSON.stringify({ version: 1, ...ownIdentity() }), { flag: 'wx' });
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
    await rm(lockFile, { force: true });
  }
}
