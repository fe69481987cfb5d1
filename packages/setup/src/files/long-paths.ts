// Node.js reads and writes paths of any length on Windows. But Windows starts no program from, or in, a long one.
import path from 'node:path';
import { warn } from '../output';
import { listTree } from './tree-stamp';

const longestProgram = 259;
/** Windows adds a backslash. */
const longestWorkingFolder = 258;

/**
 * Describes the problem if a command or its working folder is too long for Windows, whose own error misleadingly says
 * that the program is missing.
 */
export function pathLengthProblem(command: string, cwd: string = process.cwd()): string | undefined {
  if (process.platform !== 'win32') return undefined;
  const tooLong = (file: string, limit: number): string | undefined =>
    file.length > limit ? `${file} has ${file.length} characters, and Windows allows ${limit}` : undefined;
  return tooLong(command, longestProgram) ?? tooLong(cwd, longestWorkingFolder);
}

/**
 * Warns if a program in the installation has too long a path. The editor fails silently when it cannot start a helper,
 * such as its search program.
 */
export function warnOfLongPrograms(installation: string): void {
  if (process.platform !== 'win32') return;
  const programs = Object.keys(listTree(installation)).filter((name) => /\.(exe|dll)$/i.test(name));
  const longest = path.join(installation, programs.sort((first, second) => second.length - first.length)[0] ?? '');
  const excess = longest.length - longestProgram;
  if (excess > 0)
    warn(`Windows cannot run ${longest}. Set EXTEST_CACHE to a folder whose path is ${excess} characters shorter.`);
}
