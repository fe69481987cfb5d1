import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { SetupError } from '@extest-ui/setup';

/** Loads from a large package that few users need, which they install themselves. */
export async function importPeer<T>(project: string, name: string, subpath: string, purpose: string): Promise<T> {
  let file: string;
  try {
    file = createRequire(__filename).resolve(name + subpath, { paths: [project, path.dirname(__filename)] });
  } catch {
    throw new SetupError(`${purpose} the package ${name}, which is not installed.`, [
      `To install it: npm install --save-dev ${name}`,
    ]);
  }
  return (await import(pathToFileURL(file).href)) as T;
}
