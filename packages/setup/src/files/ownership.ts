// Checks that keep a delete or an overwrite from reaching files that are not ours.
import { lstatSync, mkdirSync, readlinkSync, type Stats, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { codeOf, SetupError } from '../setup-error';
import { removeFileSync, removeTree } from './held-files';
import { ancestorsOf, isWithin } from './paths';

const writableByAll = 0o002;

function entryAt(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Windows has no user ids: there, everything passes. */
function isOwnedByUs({ uid }: Stats): boolean {
  return uid === (process.getuid?.() ?? uid);
}

/**
 * Whether a file inside `root` belongs to another user. The superuser and the owner of `root` do not count, because a
 * container and its host both write to a mounted volume.
 */
export function belongsToOtherUser(entry: Stats, root: string): boolean {
  return !isOwnedByUs(entry) && entry.uid !== 0 && entry.uid !== statSync(root).uid;
}

/**
 * Returns `target`, or throws if it or a folder between it and `root` is a link, a junction or another user's.
 * @param root a folder that the user has chosen. It may be a link, or lie beneath one, as `/tmp` is on macOS.
 */
export function checkedPath(target: string, root: string): string {
  if (!isWithin(target, root)) throw new SetupError(`${target} lies outside ${root}, so it is left alone.`);
  const steps = ancestorsOf(target).filter((step) => !isWithin(root, step));
  for (const step of steps.reverse()) {
    const entry = entryAt(step);
    if (!entry) break;
    if (entry.isSymbolicLink()) {
      throw new SetupError(`${step} is a link to ${readlinkSync(step)}, where files would be deleted or overwritten.`, [
        `Remove the link, or choose another folder than ${root}.`,
      ]);
    }
    if (belongsToOtherUser(entry, root)) {
      throw new SetupError(`${step} belongs to another user (id ${entry.uid}), and would be changed.`, [
        `Move it away, or choose another folder than ${root}.`,
      ]);
    }
  }
  return target;
}

/** Like `checkedPath`, except that `target` itself may be a link that this user has made. */
export function checkedPathOrOwnLink(target: string, root: string): string {
  const entry = entryAt(target);
  checkedPath(entry?.isSymbolicLink() && isOwnedByUs(entry) ? path.dirname(target) : target, root);
  return target;
}

/** Deletes a file or a tree beneath `root`. Where `target` or anything in it is a link, only the link goes. */
export async function removeWithin(target: string, root: string): Promise<void> {
  checkedPath(entryAt(target)?.isSymbolicLink() ? path.dirname(target) : target, root);
  await removeTree(target);
}

/**
 * Deletes any file at a path, creates the parent folder, and returns the path. Overwriting the old file instead would
 * follow a symbolic link, or change the other names of a hard link.
 */
export function clearForWriting(file: string): string {
  mkdirSync(path.dirname(file), { recursive: true });
  removeFileSync(file);
  return file;
}

export function replaceFile(file: string, content: string | Buffer): void {
  writeFileSync(clearForWriting(file), content);
}

/**
 * Throws if another user may have created the folder or can write to it. Use it for a folder with a predictable name in
 * a shared place. A folder that does not exist passes.
 * @param remedy tells the user how to choose another folder
 */
export function checkIsPrivate(folder: string, remedy: string): void {
  const entry = entryAt(folder);
  if (!entry) return;
  const refuse = (cause: string, ...advice: string[]): never => {
    throw new SetupError(`${folder} ${cause}, so another user may control what is in it.`, [...advice, remedy]);
  };
  if (entry.isSymbolicLink()) refuse(`is a link to ${readlinkSync(folder)}`);
  if (!isOwnedByUs(entry)) refuse(`belongs to user id ${entry.uid}`);
  // Windows reports every folder as writable by all.
  if (process.platform !== 'win32' && entry.mode & writableByAll)
    refuse('can be written to by everyone', 'If all that it holds is yours, run "chmod 700" on it.');
}
