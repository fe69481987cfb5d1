import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import path from 'node:path';

/** For each path beneath a folder, a string that changes when the entry does. */
export type TreeStamp = Record<string, string>;

/**
 * Stamps a tree from its metadata alone, which takes milliseconds where hashing takes seconds.
 * Times are cut to whole seconds, because CI caches that go through tar keep no more.
 */
export function stampTree(root: string): TreeStamp {
  const stamp: TreeStamp = {};
  const visit = (relative: string): void => {
    for (const entry of readdirSync(path.join(root, relative), { withFileTypes: true })) {
      const name = relative ? `${relative}/${entry.name}` : entry.name;
      const absolute = path.join(root, name);
      if (entry.isDirectory()) {
        stamp[name] = 'folder';
        visit(name);
      } else if (entry.isSymbolicLink()) {
        stamp[name] = `link ${readlinkSync(absolute)}`;
      } else {
        const { size, mtimeMs, mode } = lstatSync(absolute);
        stamp[name] = `${size} ${Math.floor(mtimeMs / 1000)}${mode & 0o100 ? ' x' : ''}`;
      }
    }
  };
  visit('');
  return stamp;
}

/** The first way in which a tree differs from its stamp, in words, or undefined if it is intact. */
export function findDamage(root: string, expected: TreeStamp): string | undefined {
  let actual: TreeStamp;
  try {
    actual = stampTree(root);
  } catch {
    return 'its folder cannot be read';
  }
  for (const [name, stamp] of Object.entries(expected)) {
    if (actual[name] !== stamp) return `${name} ${Object.hasOwn(actual, name) ? 'has changed' : 'is missing'}`;
  }
  const added = Object.keys(actual).find((name) => !Object.hasOwn(expected, name));
  return added && `${added} was added`;
}
