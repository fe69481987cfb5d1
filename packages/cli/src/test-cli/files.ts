import { existsSync } from 'node:fs';
import path from 'node:path';
import { withPackageCasing, SetupError } from '@extest-ui/setup';
import { globSync } from 'glob';
import { minimatch } from 'minimatch';
import type { Configuration } from '../options/given';

/**
 * Finds a configuration's test files, in `glob`'s order and not sorted. `@vscode/test-cli` uses that order, and suites
 * that share one extension host come to depend on it.
 */
export function filesOf({ folder, patterns, ignore, description }: Configuration): string[] {
  const isIgnored = (file: string): boolean =>
    ignore.some((pattern) =>
      [file, path.relative(folder, file)].some((name) => name === pattern || minimatch(name, pattern)),
    );
  const found = patterns.flatMap((pattern) => {
    const plain = path.resolve(folder, pattern);
    const options = { cwd: folder, absolute: true, nodir: true, windowsPathsNoEscape: process.platform === 'win32' };
    return existsSync(plain) ? plain : globSync(pattern, options);
  });
  const files = [...new Set(found.map(withPackageCasing))].filter((file) => !isIgnored(file));
  if (files.length > 0) return files;
  throw new SetupError(`${description}: no test file matches "${patterns.join('" or "')}" in ${folder}.`, [
    found.length > 0
      ? '--ignore leaves out all that do.'
      : 'If these are to be compiled from TypeScript, compile first.',
  ]);
}
