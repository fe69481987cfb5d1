import { existsSync } from 'node:fs';
import path from 'node:path';
import { isPlainObject, readUserObject } from '../files/user-files';
import { SetupError } from '../setup-error';

/** The parts of an extension's `package.json` that matter here. */
export interface Manifest {
  name: string;
  version: string;
  engines?: { vscode?: string };
  publisher?: string;
  main?: string;
  browser?: string;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  extensionDependencies?: string[];
  extensionPack?: string[];
  vsce?: Record<string, unknown>;
}

/** The id as VS Code compares it. */
export function idOf({ publisher = 'undefined_publisher', name }: Manifest): string {
  return `${publisher}.${name}`.toLowerCase();
}

export function readManifest(project: string): Manifest {
  const file = path.join(project, 'package.json');
  if (!existsSync(file)) {
    throw new SetupError(`There is no package.json in ${project}.`, [
      'Run extest in the folder of the extension to test.',
    ]);
  }
  const manifest = readUserObject(file, 'manifest');
  const missing = [
    ...['name', 'version'].filter((key) => typeof manifest[key] !== 'string'),
    ...(isPlainObject(manifest.engines) && manifest.engines.vscode ? [] : ['engines.vscode']),
  ];
  if (missing.length > 0) {
    throw new SetupError(`${file} does not describe a VS Code extension: it has no "${missing.join('" and no "')}".`);
  }
  return manifest as unknown as Manifest;
}

/** Whether packaging runs a script of the project's, which may read and write anything. */
export function hasBuildStep(manifest: Manifest): boolean {
  return Boolean(manifest.scripts?.['vscode:prepublish']);
}
