import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { mountScheme } from '@extest-ui/bridge';
import { isWithin } from '@extest-ui/setup';

/** Resolves path segments beneath `root`. Undefined if there is no such file, or if a link or `..` leads outside. */
export function fileWithin(root: string, names: readonly string[]): string | undefined {
  try {
    const file = realpathSync(path.join(root, ...names));
    return isWithin(file, realpathSync(root)) ? file : undefined;
  } catch {
    return undefined;
  }
}

interface Mount {
  folder: string;
  /** For a file that is mounted alone, its name. */
  only?: string;
}

/** The local folders and files that the editor may see, each under an authority of its own. */
export class Mounts {
  readonly #byAuthority = new Map<string, Mount>();

  /** The URI of a local path, which is mounted if it lies in no mount yet. */
  addressOf(local: string): URL {
    const holds = ([, { folder, only = '' }]: [string, Mount]): boolean => isWithin(local, path.join(folder, only));
    const [authority, { folder }] = [...this.#byAuthority].find(holds) ?? this.#mount(local);
    const names = path.relative(folder, local).split(path.sep);
    return new URL(`${mountScheme}://${authority}/${names.map(encodeURIComponent).join('/')}`);
  }

  /** The file on disk at a place, given as its authority and the names that follow. */
  fileAt([authority = '', ...names]: readonly string[]): string | undefined {
    const mount = this.#byAuthority.get(authority);
    const isHidden = mount?.only !== undefined && names.length > 0 && names[0] !== mount.only;
    return mount && !isHidden ? fileWithin(mount.folder, names) : undefined;
  }

  #mount(local: string): [string, Mount] {
    const { size } = this.#byAuthority;
    const authority = size === 0 ? 'mount' : `mount${size + 1}`;
    const mount = statSync(local).isDirectory()
      ? { folder: local }
      : { folder: path.dirname(local), only: path.basename(local) };
    this.#byAuthority.set(authority, mount);
    return [authority, mount];
  }
}
