// The stored form of what `extest perf` has measured: its `results.json`, a saved baseline, and an entry of the cache.
import { isPlainObject, parseUserJson, readUserText, SetupError } from '@extest-ui/setup';
import type { Measures } from './metrics';

export const perfFormat = 'extest-ui perf results';

export type SideName = 'baseline' | 'test';

export interface SideFacts {
  /** `VS Code 1.137.0, web host` */
  editor: string;
  /** The version or commit that gives this build again, or its path. */
  build: string;
  /** `web host, release build` */
  kind: string;
  extension: string;
  /** The hash of the extension's files. Absent for an extension that runs from its folder. */
  digest?: string;
  settings: Record<string, unknown>;
  machine: string;
}

export type Run = { scenario: string } & ({ measures: Measures } | { error: string });

/** The `origin` of runs that were taken from the cache. It is stored in results, so it must not change. */
export const cacheOrigin = 'the cache';

export interface StoredSide {
  facts: SideFacts;
  /** Where the runs came from, if they were not measured along with the other side's: a file, or the cache. */
  origin?: string;
  runs: Run[];
}

export interface PerfResults {
  format: typeof perfFormat;
  version: 1;
  startedAt: string;
  /** The flags that the command was started with, for `--resume`. */
  request: Record<string, unknown>;
  /** How many runs each side is to have of each scenario. */
  planned: number;
  threshold: number;
  /** Each with the digest of its file. */
  scenarios: { name: string; digest: string }[];
  sides: { test: StoredSide; baseline?: StoredSide };
}

function isSide(side: unknown): boolean {
  const isRun = (run: unknown): boolean =>
    isPlainObject(run) &&
    typeof run.scenario === 'string' &&
    (typeof run.error === 'string' ||
      (isPlainObject(run.measures) && Object.values(run.measures).every(Number.isFinite)));
  return (
    isPlainObject(side) &&
    isPlainObject(side.facts) &&
    isPlainObject(side.facts.settings) &&
    Array.isArray(side.runs) &&
    side.runs.every(isRun)
  );
}

export function readPerfResults(file: string): PerfResults {
  const stored = parseUserJson(readUserText(file, 'results file'), file);
  if (!isPlainObject(stored) || stored.format !== perfFormat)
    throw new SetupError(`${file} does not hold results of "extest perf".`);
  if (stored.version !== 1) throw new SetupError(`${file} was written by a later version of extest-ui.`);
  const { sides, request, scenarios, planned, threshold } = stored;
  const hasSides =
    isPlainObject(sides) && isSide(sides.test) && (sides.baseline === undefined || isSide(sides.baseline));
  if (
    hasSides &&
    isPlainObject(request) &&
    Array.isArray(scenarios) &&
    scenarios.every(isPlainObject) &&
    [planned, threshold].every(Number.isFinite)
  )
    return stored as unknown as PerfResults;
  throw new SetupError(`The results in ${file} are damaged.`);
}

export function runsOf(side: StoredSide | undefined, scenario: string): Run[] {
  return side?.runs.filter((run) => run.scenario === scenario) ?? [];
}
