import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { extensionFiles } from '@extest-ui/bridge';
import {
  findDamage,
  makeTemporaryFolder,
  readRecord,
  readVsix,
  stampTree,
  type TreeStamp,
  type Vsix,
  withProgress,
  writeRecord,
  writeZip,
} from '@extest-ui/setup';
import type { Editor } from './hosts/host';

/** What we installed into an extensions folder, and how each looked afterwards. */
interface InstallRecord {
  version: 1;
  extensions: Record<string, { digest: string; stamp: TreeStamp }>;
}

/** An entry of the editor's own list. */
interface Listed {
  identifier: { id: string };
  relativeLocation: string;
}

const bridgeId = 'extest-ui.bridge';

async function bridgeVsix(): Promise<Vsix> {
  const file = path.join(makeTemporaryFolder('bridge'), 'bridge.vsix');
  await writeZip(file, extensionFiles);
  return readVsix(file);
}

/** The folder that the test editor takes its extensions from. Changes go through the editor's own command line. */
export class ExtensionsFolder {
  readonly #recordFile: string;

  constructor(
    private readonly folder: string,
    private readonly editor: Editor,
  ) {
    this.#recordFile = path.join(folder, '.extest-installed.json');
  }

  /** Installs these and the bridge. One that is already there, with not a file changed, is left alone. */
  async install(extensions: readonly Vsix[]): Promise<void> {
    const record = (await readRecord<InstallRecord>(this.#recordFile, 1)) ?? { version: 1, extensions: {} };
    const before = await this.#locations();
    const needed = [...extensions, await bridgeVsix()].filter(({ id, digest }) => {
      const [known, location] = [record.extensions[id], before.get(id)];
      return !location || known?.digest !== digest || findDamage(location, known.stamp) !== undefined;
    });
    if (needed.length === 0) return;

    await mkdir(this.folder, { recursive: true });
    const names =
      needed
        .map(({ id }) => id)
        .filter((id) => id !== bridgeId)
        .join(', ') || 'the test bridge';
    // As a built-in extension, the bridge stays out of the list of installed ones.
    const args = needed.flatMap(({ id, file }) => [
      id === bridgeId ? '--install-builtin-extension' : '--install-extension',
      file,
    ]);
    await withProgress(`Installing ${names}`, () =>
      this.editor.runCli(`Installing ${names}`, [...args, '--force', '--do-not-include-pack-dependencies']),
    );

    const after = await this.#locations();
    for (const { id, digest } of needed) {
      const location = after.get(id);
      if (location) record.extensions[id] = { digest, stamp: stampTree(location) };
    }
    await writeRecord(this.#recordFile, record);
  }

  /** The folder of each installed extension, by id. */
  async #locations(): Promise<Map<string, string>> {
    try {
      const listed = JSON.parse(await readFile(path.join(this.folder, 'extensions.json'), 'utf8')) as Listed[];
      return new Map(
        listed.map((entry) => [
          entry.identifier.id.toLowerCase(),
          path.join(this.folder, entry.relativeLocation ?? ''),
        ]),
      );
    } catch {
      return new Map();
    }
  }
}
