import { existsSync } from 'node:fs';
import path from 'node:path';
import type { IPackageOptions } from '@vscode/vsce';
import which from 'which';
import { readIfFile } from '../files/limited-read';
import { ancestorsOf } from '../files/paths';
import type { Manifest } from './manifest';

function isWorkspaceRoot(folder: string): boolean {
  if (existsSync(path.join(folder, 'pnpm-workspace.yaml'))) return true;
  return /"workspaces"\s*:/.test(readIfFile(path.join(folder, 'package.json')));
}

/** The root of the monorepo that the project is part of, or else the project itself. */
export function workspaceRootOf(project: string): string {
  return ancestorsOf(project).find(isWorkspaceRoot) ?? project;
}

/**
 * Why vsce cannot collect this project's `node_modules`, if it cannot. It knows npm's and Yarn 1's plain layout only.
 */
export function whyDependenciesCannotBePacked(project: string, { packageManager = '' }: Manifest): string | undefined {
  const root = workspaceRootOf(project);
  const has = (file: string): boolean => [project, root].some((folder) => existsSync(path.join(folder, file)));
  if (has('pnpm-lock.yaml') || has('pnpm-workspace.yaml') || packageManager.startsWith('pnpm')) return 'pnpm';
  if (has('.yarnrc.yml') || /^yarn@[2-9]/.test(packageManager)) return 'Yarn 2 or later';
  // A project with a lockfile of its own only happens to lie beneath a workspace.
  const standsAlone =
    root === project || ['package-lock.json', 'yarn.lock'].some((file) => existsSync(path.join(project, file)));
  return standsAlone ? undefined : 'a workspace';
}

/** The options that make vsce work with the project's package manager. The user's own go on top. */
export function packageManagerOptions(project: string, manifest: Manifest): IPackageOptions {
  const hasDependencies = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).length > 0;
  return {
    ...((!hasDependencies || whyDependenciesCannotBePacked(project, manifest)) && { dependencies: false }),
    // vsce chooses Yarn whenever it sees a yarn.lock, and then fails if Yarn is not installed.
    ...(!which.sync('yarn', { nothrow: true }) && { useYarn: false }),
  };
}
