import { createHash } from 'node:crypto';
import path from 'node:path';
import { messageOf, readRecord, warn, writeRecord } from '@extest-ui/setup';
import type { Run, SideFacts } from './results';

interface CachedRuns {
  version: 1;
  runs: Run[];
}

/** The runs of a published version of VS Code, for one extension, settings, scenario and machine. */
export class BaselineCache {
  constructor(
    private readonly folder: string,
    private readonly facts: SideFacts,
  ) {}

  async read(scenario: { name: string; digest: string }): Promise<Run[]> {
    return (await readRecord<CachedRuns>(this.#fileOf(scenario), 1))?.runs ?? [];
  }

  /** Caches the successful runs. Failed runs are left out, so that they are tried again. */
  write(scenario: { name: string; digest: string }, runs: readonly Run[]): Promise<void> {
    return writeRecord<CachedRuns>(this.#fileOf(scenario), {
      version: 1,
      runs: runs.filter((run) => 'measures' in run),
    }).catch((error: unknown) => warn(`The baseline cannot be cached: ${messageOf(error)}`));
  }

  #fileOf({ name, digest }: { name: string; digest: string }): string {
    return path.join(
      this.folder,
      `${createHash('sha256')
        .update(JSON.stringify([this.facts, name, digest]))
        .digest('hex')
        .slice(0, 32)}.json`,
    );
  }
}
