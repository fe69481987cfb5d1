import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';

/** An extension in the workspace that has extest-ui installed. */
export interface Project {
  folder: string;
  /** The path of the `extest` script in the project's own installation. */
  cli: string;
}

interface Manifest {
  name?: string;
  engines?: { vscode?: string };
}

/** A suite that has been migrated from ExTester has this package installed under ExTester's name. */
const installedNames = ['extest-ui', 'vscode-extension-tester'];

function manifestIn(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) as Manifest;
  } catch {
    return undefined;
  }
}

function cliSeenFrom(folder: string): string | undefined {
  const installed = installedNames
    .map((name) => path.join(folder, 'node_modules', name))
    .find((candidate) => manifestIn(candidate)?.name === 'extest-ui');
  if (installed) return path.join(installed, 'out', 'cli.js');
  return path.dirname(folder) === folder ? undefined : cliSeenFrom(path.dirname(folder));
}

export async function findProjects(): Promise<Project[]> {
  // Storage folders hold installed copies of the extension, and whole editors.
  const manifests = await vscode.workspace.findFiles('**/package.json', '**/{node_modules,test-resources,.*}/**');
  const projects = manifests.flatMap(({ fsPath }) => {
    const folder = path.dirname(fsPath);
    const cli = manifestIn(folder)?.engines?.vscode && cliSeenFrom(folder);
    return cli ? { folder, cli } : [];
  });
  // An extension inside another is one of its fixtures, or an installed copy.
  return projects
    .filter((inner) => !projects.some((outer) => outer !== inner && holds(outer, inner.folder)))
    .sort((first, second) => first.folder.localeCompare(second.folder));
}

export function holds({ folder }: Project, file: string): boolean {
  const relative = path.relative(folder, file);
  return !relative.startsWith('..') && !path.isAbsolute(relative);
}

export function settingsOf({ folder }: Project): { nodePath: string; env: Record<string, string> } {
  const settings = vscode.workspace.getConfiguration('extest', vscode.Uri.file(folder));
  return { nodePath: settings.get('nodePath') || 'node', env: settings.get('env') ?? {} };
}
