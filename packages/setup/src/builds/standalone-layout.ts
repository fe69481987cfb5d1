import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { valid } from 'semver';
import { readUserObject } from '../files/user-files';
import { SetupError } from '../setup-error';

/** A serverless build of VS Code for the web: static files. */
export interface StandaloneEditor {
  folder: string;
  version: string;
  /** Known for a build from the update service. */
  commit?: string;
}

const workbench = 'out/vs/workbench/workbench.web.main.internal.js';

/** Finds the build in a folder, or one level down, since an archive may have a top folder. */
export function standaloneInFolder(given: string): StandaloneEditor {
  if (!statSync(given, { throwIfNoEntry: false })?.isDirectory()) throw new SetupError(`${given} is not a folder.`);
  const folder = [given, ...readdirSync(given).map((name) => path.join(given, name))].find((candidate) =>
    existsSync(path.join(candidate, workbench)),
  );
  if (!folder) {
    throw new SetupError(`${given} is not a build of VS Code for the web: it has no ${workbench}.`, [
      "The standalone host takes an unpacked web-standalone archive, not a desktop editor or VS Code's sources.",
    ]);
  }
  const manifest = path.join(folder, 'package.json');
  const version = valid(String(readUserObject(manifest, 'manifest').version));
  if (!version) throw new SetupError(`${manifest} does not give the version of VS Code.`);
  return { folder, version };
}
