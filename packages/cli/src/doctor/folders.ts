// Checks that a run could use its folders, by trying. Permission bits are no guide: root passes them even on /proc, and
// Windows has its own.
import { existsSync, lstatSync, mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Storage, StorageInUseError } from '@extest-ui/session';
import { markStorage, profileMarker } from '@extest-ui/session/out/storage-markers';
import {
  ancestorsOf,
  codeOf,
  messageOf,
  readUserObject,
  removeTree,
  SetupError,
  storageMarker,
} from '@extest-ui/setup';
import type { Options } from '../options/options';

/** Unlike `existsSync`, this counts a dangling link, which would also prevent a folder from being created. */
function isThere(file: string): boolean {
  try {
    return Boolean(lstatSync(file));
  } catch {
    return false;
  }
}

/**
 * Checks that `folder` can be created or written to, by creating its missing part in a temporary folder and removing
 * that again. Resolves to the nearest folder that exists.
 */
export async function checkIsWritable(folder: string, remedy: string): Promise<string> {
  const existing = ancestorsOf(folder).find(isThere) ?? folder;
  let trial: string | undefined;
  try {
    trial = mkdtempSync(path.join(existing, '.extest-doctor-'));
    mkdirSync(path.join(trial, path.relative(existing, folder)), { recursive: true });
    return existing;
  } catch (error) {
    const cause = codeOf(error) ?? messageOf(error);
    const problem = existing === folder ? 'cannot be written to' : `cannot be made in ${existing}`;
    throw new SetupError(`${folder} ${problem} (${cause}).`, [remedy]);
  } finally {
    if (trial) await removeTree(trial);
  }
}

/**
 * Throws where a launch would: if the profile, which a launch empties, holds user settings other than the given ones.
 */
function checkKeepsNoSettings({ root, profile }: Storage, given: Options['settings']): void {
  if (markStorage(root, profile) !== 'user') return;
  const file = path.join(profile, 'User', 'settings.json');
  const isGiven = ([key, value]: [string, unknown]): boolean => isDeepStrictEqual(given[key], value);
  if (existsSync(file) && Object.entries(readUserObject(file, 'settings file')).every(isGiven)) return;
  throw new SetupError(`${profile} holds settings that no test run has left, and a run would empty it.`, [
    'Move it, or choose another folder with --storage.',
  ]);
}

/** Claims the storage folder as a run would. If no run has used it yet, our marker files are removed afterwards. */
async function checkCanClaim(storage: Storage, options: Options): Promise<void> {
  const marks = [path.join(storage.root, storageMarker), path.join(storage.profile, profileMarker), storage.profile];
  const added = isThere(marks[0] as string) ? [] : marks.filter((mark) => !isThere(mark));
  const release = await storage.claim(options.project);
  try {
    checkKeepsNoSettings(storage, options.settings);
  } finally {
    for (const mark of added) await removeTree(mark);
    release();
  }
}

export async function checkStorage(options: Options): Promise<string | { note: string }> {
  const storage = Storage.of(options);
  const existing = await checkIsWritable(storage.root, 'Choose another folder with --storage.');
  storage.check();
  storage.checkFolder(options.extensionsFolder);
  try {
    if (existing === storage.root) await checkCanClaim(storage, options);
    return storage.root;
  } catch (error) {
    if (error instanceof StorageInUseError) return { note: error.message };
    throw error;
  }
}
