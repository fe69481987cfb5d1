import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { withPackageCasing, SetupError, warn } from '@extest-ui/setup';
import { escape, globSync } from 'glob';
import type { LoadedOptions } from './mocha-install';

function byName(first: string, second: string): number {
  return first.localeCompare(second, 'en');
}

function filesMatching(pattern: string, { ignore = [], extension = [], recursive }: LoadedOptions): string[] {
  const options = { absolute: true, nodir: true, windowsPathsNoEscape: process.platform === 'win32', ignore };
  // Try the pattern as a literal path before trying it as a glob: a folder's name may hold brackets.
  const stats = statSync(pattern, { throwIfNoEntry: false });
  if (stats?.isFile()) return globSync(escape(pattern, options), options);
  if (!stats)
    return globSync(
      pattern,
      pattern.includes('node_modules') ? options : { ...options, ignore: [...ignore, '**/node_modules/**'] },
    );
  const endings = new Set([...extension, 'js', 'cjs', 'mjs', 'ts', 'cts', 'mts']);
  const inside = [...endings].map(
    (ending) => `${escape(pattern, options)}/${recursive ? '**/' : ''}*.${ending.replace(/^\./, '')}`,
  );
  return globSync(inside, { ...options, ignore: [...ignore, '**/*.d.?(c|m)ts'] });
}

/** The files to run: in the order of the patterns, and alphabetically within each. */
export function findTestFiles(given: readonly string[], options: LoadedOptions): string[] {
  // A project's `spec` is often its unit tests, so it counts only when no files are given.
  const patterns = given.length > 0 ? given : (options._ ?? []);
  if (patterns.length === 0) {
    throw new SetupError('No test files were given.', [
      'Name them, for example: extest setup-and-run "out/ui-test/*.test.js"',
    ]);
  }
  const matches = patterns.map((pattern) => ({ pattern, files: filesMatching(pattern, options).sort(byName) }));
  const unmatched = matches.filter(({ files }) => files.length === 0).map(({ pattern }) => `"${pattern}"`);
  if (unmatched.length === patterns.length) {
    throw new SetupError(`No test file matches ${unmatched.join(' or ')} in ${process.cwd()}.`, [
      'If these are to be compiled from TypeScript, compile first, or name the .ts files.',
    ]);
  }
  for (const pattern of unmatched) warn(`No test file matches ${pattern}.`);
  const files = [...new Set(matches.flatMap((match) => match.files.map(withPackageCasing)))];
  return options.sort ? files.sort() : files;
}

export function findPreludes({ file = [] }: LoadedOptions): string[] {
  const missing = file.find((name) => !existsSync(name));
  if (missing) throw new SetupError(`The Mocha config's file ${path.resolve(missing)} does not exist.`);
  return file.map((name) => withPackageCasing(path.resolve(name)));
}

export interface Shard {
  /** From 1. */
  index: number;
  total: number;
}

/** A shard's files, assigned round-robin, so that slow files with similar names go to different shards. */
export function assignedToShard<File>({ index, total }: Shard, files: readonly File[]): File[] {
  return files.filter((_file, position) => position % total === index - 1);
}

/** A shard's files, assigned round-robin. Throws if the shard gets none. */
export function filesOfShard<File>(files: readonly File[], { index, total }: Shard): File[] {
  if (index > files.length)
    throw new SetupError(`Shard ${index}/${total} has no file: there are only ${files.length}.`);
  return assignedToShard({ index, total }, files);
}
