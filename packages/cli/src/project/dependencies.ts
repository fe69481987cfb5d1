import { existsSync } from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isPlainObject, readUserObject } from '@extest-ui/setup';

export const ownName = 'extest-ui';
export const extesterName = 'vscode-extension-tester';

export interface Dependency {
  /** The manifest's key that lists the dependency, such as `devDependencies`. */
  section: string;
  name: string;
  range: string;
}

export function dependenciesOf(manifest: object): Dependency[] {
  return ['devDependencies', 'dependencies', 'optionalDependencies'].flatMap((section) => {
    const listed = (manifest as Record<string, unknown>)[section];
    const entries = Object.entries(isPlainObject(listed) ? listed : {});
    return entries.map(([name, range]) => ({ section, name, range: String(range) }));
  });
}

/** The folder of a package as the project sees it, if that is installed. */
function installedFolder(project: string, name: string): string | undefined {
  return ancestorsOf(project)
    .map((folder) => path.join(folder, 'node_modules', name))
    .find((folder) => existsSync(path.join(folder, 'package.json')));
}

export function installedManifest(project: string, name: string): Record<string, unknown> | undefined {
  const folder = installedFolder(project, name);
  return folder ? readUserObject(path.join(folder, 'package.json'), 'manifest') : undefined;
}

/** Whether a dependency is this package, under its own name or under an alias. */
export function isThisPackage(project: string, { name, range }: Dependency): boolean {
  if (name === ownName || /^npm:extest-ui(@|$)/.test(range)) return true;
  // A path or a URL may not show which package it is, so the installed manifest decides if there is one.
  if (name !== extesterName || !range.includes('/') || range.startsWith('patch:')) return false;
  const installed = installedManifest(project, name);
  return installed ? installed.name === ownName : range.includes(ownName);
}

/** The name under which the project has this package, if it has it. */
export function installedName(project: string, manifest: object): string | undefined {
  return dependenciesOf(manifest).find((each) => isThisPackage(project, each))?.name;
}
