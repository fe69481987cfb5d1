import { createHash } from 'node:crypto';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readUserObject, SetupError } from '@extest-ui/setup';
import type { Storage } from './storage';

/** What a window has open: one folder, or a `.code-workspace` file. */
export interface Workspace {
  kind: 'folder' | 'workspace';
  path: string;
  hasFolders: boolean;
}

export interface Resources {
  folders: string[];
  workspaceFile: string | undefined;
  files: string[];
}

/** Sorts paths by what they are, and refuses what cannot be opened. */
export function classifyResources(paths: readonly string[]): Resources {
  const resources: Resources = { folders: [], workspaceFile: undefined, files: [] };
  for (const resource of new Set(paths.map((given) => path.resolve(given)))) {
    const stats = statSync(resource, { throwIfNoEntry: false });
    if (!stats) throw new SetupError(`Cannot open ${resource}: there is no such file or folder.`);
    if (stats.isDirectory()) resources.folders.push(resource);
    else if (resource.endsWith('.code-workspace') && !resources.workspaceFile) resources.workspaceFile = resource;
    else resources.files.push(resource);
  }
  if (resources.workspaceFile && resources.folders.length > 0) {
    throw new SetupError(
      `One window cannot open both ${resources.workspaceFile} and the folder ${resources.folders[0]}.`,
      ['Add the folder to the workspace file, or leave one of them out.'],
    );
  }
  return resources;
}

function listsFolders(workspaceFile: string): boolean {
  const { folders } = readUserObject(workspaceFile, 'workspace file');
  return Array.isArray(folders) && folders.length > 0;
}

/** The workspace that shows these resources. Several folders get a workspace file in the profile. */
export function workspaceFor({ folders, workspaceFile }: Resources, storage: Storage): Workspace | undefined {
  if (workspaceFile) return { kind: 'workspace', path: workspaceFile, hasFolders: listsFolders(workspaceFile) };
  if (folders.length <= 1) return folders[0] ? { kind: 'folder', path: folders[0], hasFolders: true } : undefined;
  const content = JSON.stringify({ folders: folders.map((folder) => ({ path: folder })) }, undefined, 2);
  const home = path.join(storage.workspacesFolder, createHash('sha256').update(content).digest('hex').slice(0, 8));
  const file = path.join(home, 'Untitled.code-workspace');
  mkdirSync(home, { recursive: true });
  writeFileSync(file, content);
  return { kind: 'workspace', path: file, hasFolders: true };
}
