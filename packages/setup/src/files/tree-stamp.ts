import { createHash } from 'node:crypto';
import { createReadStream, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import path from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

/** For each path beneath a folder: what it is, and for a file, its change time and a hash of its content. */
export type TreeStamp = Record<string, [kind: string, changed?: number, hash?: string]>;

const largeFile = 4_000_000;
/** Files that file managers and Chromium drop into folders, and nothing loads. Any other new file counts as damage. */
const harmlessFiles = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini|\.directory|debug\.log)$/i;

export async function sha256Of(file: string): Promise<string> {
  const hash = createHash('sha256');
  if (lstatSync(file).size < largeFile) hash.update(readFileSync(file));
  else for await (const chunk of createReadStream(file, { highWaterMark: largeFile })) hash.update(chunk as Buffer);
  await yieldToEventLoop(); // Thousands of files in a row must not starve the timer that keeps a lock fresh.
  return hash.digest('hex');
}

async function shortHashOf(file: string): Promise<string> {
  return (await sha256Of(file)).slice(0, 20);
}

/** Lists a tree as `stampTree` does, but without hashing the files. */
export function listTree(root: string): TreeStamp {
  const tree: TreeStamp = Object.create(null) as TreeStamp;
  const visit = (prefix: string): void => {
    for (const entry of readdirSync(`${root}/${prefix}`, { withFileTypes: true })) {
      const name = prefix + entry.name;
      if (entry.isDirectory()) {
        tree[name] = ['folder'];
        visit(`${name}/`);
      } else if (entry.isSymbolicLink()) {
        tree[name] = [`link ${readlinkSync(`${root}/${name}`)}`];
      } else {
        const { size, ctimeMs, mode } = lstatSync(`${root}/${name}`);
        tree[name] = [`${mode & 0o100 ? 'program' : 'file'} ${size}`, ctimeMs];
      }
    }
  };
  visit('');
  return tree;
}

export async function stampTree(root: string): Promise<TreeStamp> {
  const stamp = listTree(root);
  for (const [name, entry] of Object.entries(stamp))
    if (entry[1] !== undefined) entry[2] = await shortHashOf(path.join(root, name));
  return stamp;
}

export interface Inspection {
  /** The first way in which the tree differs from its stamp, in words. */
  damage?: string;
  /** Whether the stamp was given newer change times, and is worth saving. */
  refreshed?: boolean;
}

/**
 * Compares a tree with its stamp. No program can write to a file and keep its change time, so only files whose
 * time has moved are read. That is none as a rule, and all of them once after a CI cache has been restored.
 */
export async function inspectTree(root: string, stamp: TreeStamp): Promise<Inspection> {
  let tree: TreeStamp;
  try {
    tree = listTree(root);
  } catch {
    return { damage: 'its folder cannot be read' };
  }
  let refreshed = false;
  for (const [name, expected] of Object.entries(stamp)) {
    const [kind, changed] = tree[name] ?? [];
    if (kind !== expected[0]) return { damage: `${name} ${kind ? 'has changed' : 'is missing'}` };
    if (changed === expected[1]) continue;
    if ((await shortHashOf(path.join(root, name)).catch(() => '')) !== expected[2])
      return { damage: `${name} has changed` };
    expected[1] = changed;
    refreshed = true;
  }
  const added = Object.keys(tree).find((name) => !Object.hasOwn(stamp, name) && !harmlessFiles.test(name));
  return added ? { damage: `${added} was added` } : { refreshed };
}
