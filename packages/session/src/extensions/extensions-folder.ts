import { existsSync, lstatSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { bridgeId, extensionFiles } from '@extest-ui/bridge';
import {
  checkedPath,
  inspectTree,
  isWithin,
  makeTemporaryFolder,
  readRecord,
  readVsix,
  removeWithin,
  SetupError,
  stampTree,
  type TreeStamp,
  type Vsix,
  withProgress,
  writeRecord,
  writeZip,
} from '@extest-ui/setup';
import type { ExtensionStore } from '../hosts/host';

/** What we installed into an extensions folder, and how each looked afterwards. */
interface InstallRecord {
  version: 1;
  extensions: Record<string, { digest: string; stamp: TreeStamp }>;
}

/** An entry of `extensions.json`, the editor's own list of installed extensions. */
export interface ExtensionListEntry {
  identifier: { id: string };
  relativeLocation?: string;
}

/** vsce packs neither of these, so a folder that has one holds an extension's sources. */
const signsOfSources = ['.git', '.vscodeignore'];

async function bridgeVsix(): Promise<Vsix> {
  const file = path.join(makeTemporaryFolder('bridge'), 'bridge.vsix');
  await writeZip(file, extensionFiles);
  return readVsix(file);
}

export async function readExtensionList(folder: string): Promise<ExtensionListEntry[]> {
  try {
    return JSON.parse(await readFile(path.join(folder, 'extensions.json'), 'utf8')) as ExtensionListEntry[];
  } catch {
    return [];
  }
}

/** The folder of each extension that is installed in an extensions folder, by id. */
export async function installedIn(folder: string): Promise<Map<string, string>> {
  const locations = (await readExtensionList(folder)).map(
    ({ identifier, relativeLocation = '' }) =>
      [identifier.id.toLowerCase(), path.join(folder, relativeLocation)] as const,
  );
  return new Map(
    locations.filter(
      ([, location]) =>
        location !== folder && isWithin(location, folder) && existsSync(path.join(location, 'package.json')),
    ),
  );
}

/** The folder that the test editor takes its extensions from. Changes go through the editor's own command line. */
export class ExtensionsFolder implements ExtensionStore {
  readonly #recordFile: string;

  constructor(
    private readonly folder: string,
    /** Runs the editor's command line on the test profile and this folder. `name` describes the task in errors. */
    private readonly runCli: (name: string, args: readonly string[]) => Promise<string>,
  ) {
    this.#recordFile = path.join(folder, '.extest-installed.json');
  }

  installed(): Promise<Map<string, string>> {
    return installedIn(this.folder);
  }

  /** Installs the extensions and the bridge, skipping any that is already installed with no file changed. */
  async install(extensions: readonly Vsix[]): Promise<void> {
    const record = await this.#record();
    const before = await installedIn(this.folder);
    const needed: Vsix[] = [];
    for (const vsix of [...extensions, await bridgeVsix()]) {
      const known = record.extensions[vsix.id];
      const location = before.get(vsix.id);
      if (!location || known?.digest !== vsix.digest || (await inspectTree(location, known.stamp)).damage)
        needed.push(vsix);
    }
    if (needed.length === 0) return;
    for (const { id } of needed) this.#checkMayRemove(before.get(id), record.extensions[id]?.stamp);

    await mkdir(this.folder, { recursive: true });
    const label = `Installing ${needed.flatMap(({ id }) => (id === bridgeId ? [] : id)).join(', ') || 'the test bridge'}`;
    // As a built-in extension, the bridge stays out of the list of installed ones.
    const args = needed.flatMap(({ id, file }) => [
      id === bridgeId ? '--install-builtin-extension' : '--install-extension',
      file,
    ]);
    const output = await withProgress(label, () =>
      this.runCli(label, [...args, '--force', '--do-not-include-pack-dependencies']),
    );

    const after = await installedIn(this.folder);
    for (const { id, digest } of needed) {
      const location = after.get(id);
      if (location) record.extensions[id] = { digest, stamp: await stampTree(location) };
    }
    await writeRecord(this.#recordFile, record);
    const missing = needed.flatMap(({ id }) => (after.has(id) ? [] : id));
    if (missing.length === 0) return;
    throw new SetupError(`The editor's command line reported no error, but has not installed ${missing.join(', ')}.`, [
      ...output.split(/\r?\n/).flatMap((line) => (line.trim() ? `| ${line}` : [])),
      `The extensions folder: ${this.folder}`,
    ]);
  }

  async uninstall(id: string): Promise<void> {
    const location = (await installedIn(this.folder)).get(id);
    if (!location) return;
    const known = (await this.#record()).extensions[id];
    this.#checkMayRemove(location, known?.stamp);
    const label = `Uninstalling ${id}`;
    await withProgress(label, () => this.runCli(label, ['--uninstall-extension', id]));
    // The editor only marks the folder, to remove it the next time it starts.
    if (known) await removeWithin(location, this.folder);
  }

  /**
   * Throws if `location` holds an extension's sources, since the editor deletes what it replaces or uninstalls.
   * @param installed the files that we have put there, if any
   */
  #checkMayRemove(location: string | undefined, installed: TreeStamp = {}): void {
    if (!location) return;
    checkedPath(path.dirname(location), this.folder);
    if (lstatSync(location).isSymbolicLink()) return; // Only the link would go.
    const sign = signsOfSources.find((name) => !(name in installed) && existsSync(path.join(location, name)));
    if (!sign) return;
    throw new SetupError(`${location} holds an extension's sources, as its ${sign} shows, and would be deleted.`, [
      'Move it, or choose another folder with --extensions_dir.',
    ]);
  }

  async #record(): Promise<InstallRecord> {
    return (await readRecord<InstallRecord>(this.#recordFile, 1)) ?? { version: 1, extensions: {} };
  }
}
