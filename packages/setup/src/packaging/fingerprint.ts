import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { isSamePath, isWithin } from '../files/paths';
import { storageMarker } from './hidden-folders';
import { hasBuildStep, type Manifest } from './manifest';
import { workspaceRootOf } from './package-managers';

/** Package managers rewrite one of these whenever they change `node_modules`. */
const installRecords = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
const largestHashedFile = 2_000_000;

/** The folders that a build step can be expected to read: the monorepo, and packages linked by path. */
function sourceFolders(project: string, manifest: Manifest): string[] {
  const root = workspaceRootOf(project);
  const linked = Object.values({ ...manifest.dependencies, ...manifest.devDependencies })
    .flatMap((range) => /^(?:file|link|portal):(.*)/.exec(range)?.[1] ?? [])
    .map((folder) => path.resolve(project, folder))
    .filter((folder) => !isWithin(folder, root) && statSync(folder, { throwIfNoEntry: false })?.isDirectory());
  return [root, ...linked];
}

function filesUnder(folder: string, hiddenFolders: readonly string[]): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (hiddenFolders.some((hidden) => isSamePath(hidden, folder)) || entries.some(({ name }) => name === storageMarker))
    return [];
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.name === '.git') return [];
    if (entry.name === 'node_modules') return installRecords.map((record) => path.join(file, record));
    return entry.isDirectory() ? filesUnder(file, hiddenFolders) : [file];
  });
}

/**
 * What stands for a file in the fingerprint: its content, since a compiler rewrites files that have not changed.
 * Dependencies and large files go by size and modification time instead.
 */
function stateOf(file: string): Buffer | string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return '';
  const byTime = stats.size > largestHashedFile || file.includes(`${path.sep}node_modules${path.sep}`);
  return byTime ? `${stats.size} ${stats.mtimeMs}` : Buffer.concat([Buffer.from(`${stats.mode} `), readFileSync(file)]);
}

export interface PackageInputs {
  project: string;
  manifest: Manifest;
  options: object;
  hiddenFolders: readonly string[];
  /** What the last VSIX held, relative to the project. */
  contents: readonly string[];
}

/**
 * A hash of all that goes into the VSIX, or undefined if some of it cannot be read. Without a build step that is
 * the packaged files and the rules that chose them; with one it is every source file as well.
 */
export function fingerprintOf({
  project,
  manifest,
  options,
  hiddenFolders,
  contents,
}: PackageInputs): string | undefined {
  const hash = createHash('sha256').update(JSON.stringify(options));
  const builds = hasBuildStep(manifest);
  const packaged = new Set(contents.map((name) => path.join(project, name)));
  // vsce renames the readme, changelog and licence on the way in, so all top-level files count.
  const matters = (file: string): boolean => builds || packaged.has(file) || path.dirname(file) === project;
  try {
    const found = (builds ? sourceFolders(project, manifest) : [project]).flatMap((folder) =>
      filesUnder(folder, hiddenFolders),
    );
    for (const file of [...new Set([...found, ...packaged])].sort()) {
      hash.update(`\0${path.relative(project, file)}\0`).update(matters(file) ? stateOf(file) : '');
    }
  } catch {
    return undefined;
  }
  return hash.digest('hex');
}
