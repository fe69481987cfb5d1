import { existsSync } from 'node:fs';
import path from 'node:path';
import { holdsFormat, SetupError, writeAtomically } from '@extest-ui/setup';

/** The folder for the results and the report of `extest perf` or `extest leak`. */
export class OutputFolder {
  readonly results: string;
  readonly page: string;

  /** Throws if the output would overwrite anything but the output of an earlier run. */
  constructor(
    readonly root: string,
    kind: 'perf' | 'leak',
  ) {
    this.results = path.join(root, 'results.json');
    this.page = path.join(root, 'index.html');
    const isOurs = holdsFormat(this.results, `extest-ui ${kind} results`);
    const taken = isOurs
      ? undefined
      : [this.results, this.page, path.join(root, 'summary.md')].find((file) => existsSync(file));
    if (taken)
      throw new SetupError(`The report would overwrite ${taken}, which is not part of one of "extest ${kind}".`, [
        'Give --report_dir a folder of its own.',
      ]);
  }

  async write(results: object, page: string): Promise<void> {
    await writeAtomically(this.results, `${JSON.stringify(results, undefined, 1)}\n`);
    await writeAtomically(this.page, page);
  }
}
