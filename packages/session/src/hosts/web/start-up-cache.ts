import { open, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { readRecord, writeRecord } from '@extest-ui/setup';

interface PortRecord {
  version: 1;
  port: number;
}

/** Chromium's cache has a file for each response, with the address near its start. */
async function isWorkbenchCode(file: string): Promise<boolean> {
  if (!/_[01s]$/.test(file)) return false;
  const handle = await open(file);
  try {
    const { buffer } = await handle.read({ buffer: Buffer.alloc(600) });
    return /http:\/\/127\.0\.0\.1:\d+\/stable-[0-9a-f]{40}\/static\/out\//.test(buffer.toString('latin1'));
  } finally {
    await handle.close();
  }
}

/** The compiled code of the editor itself, kept from one launch to the next. Without it, a launch only takes longer. */
export class StartUpCache {
  readonly ofBrowser: string;
  readonly ofServer: string;
  readonly #record: string;

  constructor(root: string) {
    this.ofBrowser = path.join(root, 'browser');
    this.ofServer = path.join(root, 'server');
    this.#record = path.join(root, 'port.json');
  }

  /** The browser files code under its address, so it is found again only on the same port. */
  async lastPort(): Promise<number> {
    const port = (await readRecord<PortRecord>(this.#record, 1))?.port ?? 0;
    return Number.isInteger(port) && port > 1023 && port < 2 ** 16 ? port : 0;
  }

  rememberPort(port: number): Promise<void> {
    return writeRecord<PortRecord>(this.#record, { version: 1, port });
  }

  /** A run must not get an extension's files, or what a webview has fetched, as the run before saw them. */
  async dropAllButWorkbench(): Promise<void> {
    const responses = path.join(this.ofBrowser, 'Default', 'Cache', 'Cache_Data');
    const names = await readdir(responses).catch(() => undefined);
    // In a cache of another layout there is no telling what is what.
    if (!names) return rm(this.ofBrowser, { recursive: true, force: true });
    const isOfFiles = names.some((name) => /^[0-9a-f]{16}_0$/.test(name));
    for (const name of names.filter((entry) => entry !== 'index' || !isOfFiles)) {
      const file = path.join(responses, name);
      if (!(await isWorkbenchCode(file))) await rm(file, { recursive: true, force: true });
    }
  }
}
