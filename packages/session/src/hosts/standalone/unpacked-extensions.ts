import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import path from 'node:path';
import { readRecord, removeWithin, unpackVsix, type Vsix, writeRecord } from '@extest-ui/setup';
import type { ExtensionStore } from '../host';

interface UnpackedRecord {
  version: 1;
  id: string;
  digest: string;
}

/** The standalone editor has no command line to install with. It is served VSIX files that have been unpacked. */
export class UnpackedExtensions implements ExtensionStore {
  readonly #root: string;

  constructor(private readonly extensionsFolder: string) {
    // Another host may share the extensions folder, and ignores names that start with a dot.
    this.#root = path.join(extensionsFolder, '.standalone');
  }

  async installed(): Promise<Map<string, string>> {
    const found = new Map<string, string>();
    for (const name of await readdir(this.#root).catch(() => [])) {
      const record = await this.#recordIn(path.join(this.#root, name));
      const folder = path.join(this.#root, name, 'extension');
      if (record && existsSync(path.join(folder, 'package.json'))) found.set(record.id, folder);
    }
    return found;
  }

  async install(extensions: readonly Vsix[]): Promise<void> {
    const installed = await this.installed();
    for (const vsix of extensions) {
      const { id, digest } = vsix;
      const folder = this.#folderOf(vsix.id);
      if (installed.has(id) && (await this.#recordIn(folder))?.digest === digest) continue;
      await this.uninstall(id);
      await mkdir(folder, { recursive: true });
      await unpackVsix(vsix, folder);
      await writeRecord<UnpackedRecord>(path.join(folder, 'unpacked.json'), { version: 1, id, digest });
    }
  }

  uninstall(id: string): Promise<void> {
    return removeWithin(this.#folderOf(id), this.extensionsFolder);
  }

  /** The id comes from a manifest, which may hold anything. */
  #folderOf(id: string): string {
    return path.join(this.#root, id.replace(/[^\w-]/g, '_'));
  }

  #recordIn(folder: string): Promise<UnpackedRecord | undefined> {
    return readRecord<UnpackedRecord>(path.join(folder, 'unpacked.json'), 1);
  }
}
