import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { isWithin } from '../files/paths';
import { listTree } from '../files/tree-stamp';
import { SetupError } from '../setup-error';

/** Refuses an unpacked archive with a link that leads out of its folder, directly or by way of other links. */
export async function checkLinks(folder: string): Promise<void> {
  const root = await realpath(folder);
  for (const [name, [kind]] of Object.entries(listTree(root))) {
    if (!kind.startsWith('link ')) continue;
    const link = path.join(root, name);
    const target = kind.slice('link '.length);
    const end = await realpath(link).catch(() => path.resolve(path.dirname(link), target));
    if (!isWithin(end, root))
      throw new SetupError(`The archive holds a link that leaves its folder: ${name} -> ${target}`);
  }
}
