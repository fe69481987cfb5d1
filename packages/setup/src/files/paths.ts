import { realpathSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Whether `inner` is `outer` or lies beneath it. */
export function isWithin(inner: string, outer: string): boolean {
  const relative = path.relative(outer, inner);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Compares two paths, ignoring case on Windows, where VS Code's terminal writes the drive letter in lower case. */
export function isSamePath(first: string, second: string): boolean {
  return path.relative(first, second) === '';
}

/** Normalises the case of an absolute path on Windows, for use in a key. */
export function comparablePath(file: string): string {
  return process.platform === 'win32' ? file.toLowerCase() : file;
}

/**
 * On Windows, respells the folders that an absolute path shares with this package in the package's letter case. Node.js
 * caches modules by case-sensitive path, so a test beneath `c:\` would otherwise load a second copy of a package that
 * was started from `C:\`, and that copy has no running editor.
 */
export function withPackageCasing(file: string): string {
  const shared = process.platform === 'win32' && ancestorsOf(__dirname).find((folder) => isWithin(file, folder));
  return shared ? path.join(shared, path.relative(shared, file)) : file;
}

/** The folder itself, then each folder above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** Whether it is a regular file. Reading a pipe or a device may never end. */
export function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The path with its links resolved, or as it is if it leads nowhere. */
export function realPathOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

/**
 * The real path of the system's temporary folder. Beneath a link, as on macOS, the debugger binds no breakpoint.
 * Beneath a short name such as `RUNNER~1`, watching files can abort the process.
 */
export function realTemporaryFolder(): string {
  const real = realPathOf(tmpdir());
  // The real path of a mapped drive is a network path, which VS Code refuses to open.
  return real.startsWith('\\\\') ? tmpdir() : real;
}
