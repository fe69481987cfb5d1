import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { SetupError, writeWhole } from '@extest-ui/setup';

/** Whether a file is absent, or holds results of that format and so may be replaced. */
export function isFreeFor(file: string, format: string): boolean {
  return !existsSync(file) || new RegExp(`^\\s*\\{\\s*"format":\\s*"${format}"`).test(readFileSync(file, 'utf8'));
}

/** The folder for the results and the report of `extest perf` or `extest leak`. */
export class OutputFolder {
  readonly results: string;
  readonly page: string;

  /** Throws if they would replace anything but an earlier run's. */
  constructor(
    readonly root: string,
    kind: 'perf' | 'leak',
  ) {
    [this.results, this.page] = [path.join(root, 'results.json'), path.join(root, 'index.html')];
    const isOurs = existsSync(this.results) && isFreeFor(this.results, `extest-ui ${kind} results`);
    const taken = isOurs
      ? undefined
      : [this.results, this.page, path.join(root, 'summary.md')].find((file) => existsSync(file));
    if (taken)
      throw new SetupError(`The report would overwrite ${taken}, which is not part of one of "extest ${kind}".`, [
        'Give --report_dir a folder of its own.',
      ]);
  }

  async write(results: object, page: string): Promise<void> {
    await writeWhole(this.results, `${JSON.stringify(results, undefined, 1)}\n`);
    await writeWhole(this.page, page);
  }
}
