import { open, readdir } from 'node:fs/promises';
import path from 'node:path';
import { checkedPath, isFile, readRecord, removeWithin, writeRecord } from '@extest-ui/setup';

interface PortRecord {
  version: 1;
  port: number;
}

/** Chromium's cache has a file for each response, with the address near its start. */
async function isWorkbenchCode(file: string): Promise<boolean> {
  if (!/_[01s]$/.test(file) || !isFile(file)) return false;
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

  constructor(private readonly root: string) {
    this.ofBrowser = checkedPath(path.join(root, 'browser'), root);
    this.ofServer = checkedPath(path.join(root, 'server'), root);
    this.#record = path.join(root, 'port.json');
  }

  /** The port of the last launch, or 0. The browser caches code by URL, so the cache only helps on the same port. */
  async lastPort(): Promise<number> {
    const port = (await readRecord<PortRecord>(this.#record, 1))?.port ?? 0;
    return Number.isInteger(port) && port > 1023 && port < 2 ** 16 ? port : 0;
  }

  rememberPort(port: number): Promise<void> {
    return writeRecord<PortRecord>(this.#record, { version: 1, port });
  }

  /** Removes all but the workbench's code, so that a run gets no stale copy of an extension's or a webview's files. */
  async dropAllButWorkbench(): Promise<void> {
    const responses = checkedPath(path.join(this.ofBrowser, 'Default', 'Cache', 'Cache_Data'), this.root);
    const names = await readdir(responses).catch(() => undefined);
    // If Chromium's cache has an unknown layout, the workbench's files cannot be told apart, so remove it all.
    if (!names) return removeWithin(this.ofBrowser, this.root);
    const hasFilePerResponse = names.some((name) => /^[0-9a-f]{16}_0$/.test(name));
    for (const name of names.filter((entry) => entry !== 'index' || !hasFilePerResponse)) {
      const file = path.join(responses, name);
      if (!(await isWorkbenchCode(file))) await removeWithin(file, responses);
    }
  }
}
