import { randomBytes } from 'node:crypto';
import { mkdir, readdir } from 'node:fs/promises';
import path from 'node:path';
import { move, heldFileTimeouts, removeTree, unlessHeld } from '../files/held-files';
import { readRecord, writeRecord } from '../files/stored-json';
import { inspectTree, stampTree, type TreeStamp } from '../files/tree-stamp';
import { isAlive, ownIdentity, type ProcessIdentity } from '../processes/process-table';

interface EntryRecord {
  version: 1;
  /** The name of the folder that holds the installation in use. */
  current: string;
  about: unknown;
}

interface StampRecord {
  version: 1;
  files: TreeStamp;
}

interface Lease extends ProcessIdentity {
  version: 1;
  installation: string;
}

/** Matches every file name that we create in an entry, including temporary files and partial downloads. */
const ownName =
  /^(entry\.json|i-[0-9a-f]+(\.json|\.staging)?|lease-.+\.json|archive\.(zip|tar\.gz))(\.partial|\.[0-9a-f-]{36})?$/;

/**
 * One thing in the cache. All but `about` and `isInUse` expect the caller to hold its lock.
 *
 *     entry.json          names the current installation; written last, so what it names is whole
 *     i-<id>/, i-<id>.json  an installation, and the stamp of its files
 *     lease-*.json        a process that is using an installation
 *     archive.*           what the installation can be rebuilt from, if anything
 *
 * A damaged installation is never repaired in place: another run may be using it. It goes when the last lease ends.
 */
export class Entry {
  constructor(readonly folder: string) {}

  #file(name: string): string {
    return path.join(this.folder, name);
  }

  #record(): Promise<EntryRecord | undefined> {
    return readRecord<EntryRecord>(this.#file('entry.json'), 1);
  }

  /** The metadata that was stored with the installation, or undefined if nothing was ever installed. */
  async about(): Promise<unknown> {
    return (await this.#record())?.about;
  }

  /** The current installation if it is intact, or else a description of the damage. Neither if there is none. */
  async check(): Promise<{ installation?: string; damage?: string }> {
    const record = await this.#record();
    if (!record) return {};
    const installation = this.#file(record.current);
    const stamp = await readRecord<StampRecord>(`${installation}.json`, 1);
    if (!stamp) return { damage: 'the list of its files is missing' };
    const { damage, refreshed } = await inspectTree(installation, stamp.files);
    if (refreshed) await writeRecord(`${installation}.json`, stamp).catch(() => undefined); // The cache may be read-only.
    return damage ? { damage } : { installation };
  }

  async install(about: object, build: (folder: string) => Promise<void>): Promise<string> {
    const current = `i-${randomBytes(3).toString('hex')}`;
    const staging = this.#file(`${current}.staging`);
    const installation = this.#file(current);
    await mkdir(staging, { recursive: true });
    try {
      await build(staging);
      await writeRecord<StampRecord>(`${installation}.json`, { version: 1, files: await stampTree(staging) });
      await move(staging, installation, heldFileTimeouts.long);
    } finally {
      await removeTree(staging, heldFileTimeouts.brief).catch(unlessHeld);
    }
    await writeRecord<EntryRecord>(this.#file('entry.json'), { version: 1, current, about });
    return installation;
  }

  /** Protects an installation from removal for as long as this process lives. */
  async lease(installation: string): Promise<void> {
    const lease: Lease = { version: 1, installation: path.basename(installation), ...ownIdentity() };
    await writeRecord(this.#file(`lease-${lease.installation}-${lease.pid}.json`), lease);
  }

  /**
   * Whether we created this folder. The user may point the cache, or a link in it, at a folder that holds other things.
   */
  async isOurs(): Promise<boolean> {
    return (await this.about()) !== undefined || (await this.#names()).every((name) => ownName.test(name));
  }

  async isInUse(): Promise<boolean> {
    return (await this.#liveLeases()).size > 0;
  }

  /**
   * Removes unused old installations and the leftovers of killed runs. Files that are held open stay until next time.
   */
  async tidy(): Promise<void> {
    const leases = await this.#liveLeases();
    const installations = [(await this.#record())?.current, ...leases.values()];
    const kept = ['entry.json', ...leases.keys(), ...installations.flatMap((name) => [name, `${name}.json`])];
    for (const name of await this.#names()) {
      if (ownName.test(name) && !kept.includes(name) && !name.startsWith('archive.'))
        await removeTree(this.#file(name), heldFileTimeouts.none).catch(unlessHeld);
    }
  }

  #names(): Promise<string[]> {
    return readdir(this.folder).catch(() => []);
  }

  /** Maps the lease file of each living process to the installation that it uses. */
  async #liveLeases(): Promise<Map<string, string>> {
    const leases = new Map<string, string>();
    for (const name of (await this.#names()).filter((file) => file.startsWith('lease-'))) {
      const lease = await readRecord<Lease>(this.#file(name), 1);
      if (lease && isAlive(lease)) leases.set(name, lease.installation);
    }
    return leases;
  }
}
