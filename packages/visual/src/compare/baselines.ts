import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { BaselineOptions } from '@extest-ui/session';
import { checkUserFile, codeOf, makeTemporaryFolder, writeAtomically } from '@extest-ui/setup';
import { globSync } from 'glob';

/** Leaves room for the browser, the platform and a temporary suffix within every file system's 255 bytes. */
const nameLimit = 150;
// eslint-disable-next-line no-control-regex
const unsafe = /[\x00-\x1f<>:"/\\|?*%~]|^[. ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/**
 * Escapes a name so that it is valid on every system and cannot lead out of its folder. Different names stay different.
 */
function fileNameOf(name: string): string {
  const safe =
    name
      .normalize()
      .replace(unsafe, (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`) || '%';
  return Buffer.byteLength(safe) <= nameLimit
    ? safe
    : `${[...safe].slice(0, 30).join('')}~${hashOf(name).slice(0, 16)}`;
}

function placeOf(names: readonly string[], system: string): string {
  return `${names.map(fileNameOf).join('/')}-${system}.png`;
}

export interface Baseline {
  file: string;
  /**
   * True only with `update`, and only for a run's first use of the baseline. Later uses have to match what was written.
   */
  mayWrite: boolean;
  read(): Buffer | undefined;
  write(png: Buffer): Promise<void>;
}

/**
 * The baselines of one run. Each use is recorded as a file in a shared folder, since workers are separate processes.
 */
export class Baselines {
  readonly #usageFolder: string;

  constructor(private readonly options: BaselineOptions) {
    this.#usageFolder = options.ledger ?? makeTemporaryFolder('baselines');
  }

  /**
   * Gets a baseline, and marks it as used.
   * @param names the groups, and then the picture's own name
   * @param system such as `chromium-linux`
   */
  claim(names: readonly string[], system: string): Baseline {
    const place = placeOf(names, system);
    const file = path.join(this.options.folder, place);
    const mayWrite = this.#markUsed(place) && this.options.update;
    return { file, mayWrite, read: () => readIfThere(file), write: (png) => writeAtomically(file, png) };
  }

  /** Reads a baseline without marking it as used. */
  peek(names: readonly string[], system: string): Buffer | undefined {
    return readIfThere(path.join(this.options.folder, placeOf(names, system)));
  }

  /** Marks a baseline as used, and returns whether this is the run's first use of it. */
  #markUsed(place: string): boolean {
    const entry = path.join(this.#usageFolder, hashOf(place.toLowerCase()));
    try {
      writeFileSync(entry, place, { flag: 'wx' });
      return true;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    // The record is empty while another worker is still writing it.
    const other = readFileSync(entry, 'utf8') || place;
    if (other !== place)
      throw new Error(
        `The baselines "${place}" and "${other}" differ only in case, which makes them one file on macOS and Windows.`,
      );
    return false;
  }

  /** A note that lists the baselines in these groups that the run has not used. Those of other systems are ignored. */
  notesOnOrphans(groups: readonly string[]): string[] {
    const used = new Set(
      readdirSync(this.#usageFolder).map((name) => readFileSync(path.join(this.#usageFolder, name), 'utf8')),
    );
    const ending = /-[^-]+-[^-]+\.png$/.exec([...used][0] ?? '')?.[0];
    const { folder } = this.options;
    const present = ending
      ? groups
          .map(fileNameOf)
          .flatMap((group) =>
            globSync('**/*.png', { cwd: path.join(folder, group), posix: true }).map(
              (place) => `${group}/${place.normalize()}`,
            ),
          )
      : [];
    const orphans = present.filter((place) => place.endsWith(ending as string) && !used.has(place)).sort();
    return orphans.length > 0 ? [[`These baselines in ${folder} were not used:`, ...orphans].join('\n  ')] : [];
  }
}

function readIfThere(file: string): Buffer | undefined {
  checkUserFile(file, 'baseline', 'any size');
  try {
    return readFileSync(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}
