import { existsSync } from 'node:fs';
import path from 'node:path';
import {
  downloadVsix,
  makeTemporaryFolder,
  readVsix,
  type SetupContext,
  SetupError,
  type Vsix,
} from '@extest-ui/setup';
import { globSync } from 'glob';

/** The VSIX files that these paths, glob patterns and URLs name. */
export async function vsixFilesFrom(context: SetupContext, sources: readonly string[]): Promise<Vsix[]> {
  const found: Vsix[] = [];
  for (const source of sources) {
    if (/^https?:\/\//i.test(source)) {
      found.push(
        await downloadVsix(
          context,
          source,
          path.posix.basename(new URL(source).pathname) || 'the VSIX',
          makeTemporaryFolder('vsix'),
        ),
      );
      continue;
    }
    const files = existsSync(source)
      ? [path.resolve(source)]
      : globSync(source, { absolute: true, nodir: true, windowsPathsNoEscape: process.platform === 'win32' });
    if (files.length === 0) throw new SetupError(`No VSIX file matches "${source}" in ${process.cwd()}.`);
    for (const file of files.sort((first, second) => first.localeCompare(second, 'en', { numeric: true })))
      found.push(await readVsix(file));
  }
  // Of several versions of one extension, the last counts.
  return [...new Map(found.map((vsix) => [vsix.id, vsix])).values()];
}
