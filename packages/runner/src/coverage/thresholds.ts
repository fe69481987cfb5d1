// Judges coverage, that of one run or of all its shards, with no need of the sources.
import type { CoverageMapData } from 'istanbul-lib-coverage';
import { mergeFiles } from './merge-files';

const measures = ['lines', 'functions', 'branches', 'statements'] as const;

/** The least percentage of each measure, as in a c8 config. */
export type Thresholds = Partial<Record<(typeof measures)[number], number>> & { perFile?: boolean };

/** What a report stores of a run's coverage, if thresholds are configured. */
export interface StoredCoverage {
  /** One message for each threshold that is not met. */
  shortfalls: string[];
  /** A shard's coverage, which is judged when the reports are merged. */
  unjudged?: MeasuredCoverage;
}

export interface MeasuredCoverage {
  thresholds: Thresholds;
  /** In Istanbul's format. The paths are relative to the project's folder, with forward slashes. */
  files: CoverageMapData;
  /** Why there are no files, if there are none. */
  whyEmpty?: string;
}

export function hasThresholds(thresholds: Thresholds): boolean {
  return measures.some((measure) => Number(thresholds[measure]) > 0);
}

/** Merges the parts, and returns a message for each threshold that the result does not meet. */
export function shortfallsOf(parts: readonly MeasuredCoverage[]): string[] {
  const merged = mergeFiles(parts.map(({ files }) => files));
  if (merged.files().length === 0) return [...new Set(parts.flatMap(({ whyEmpty }) => whyEmpty ?? []))];
  const shortfalls = parts.flatMap(({ thresholds }) => {
    const summaries = thresholds.perFile
      ? merged.files().map((file) => ({ file, summary: merged.fileCoverageFor(file).toSummary() }))
      : [{ file: undefined, summary: merged.getCoverageSummary() }];
    return summaries.flatMap(({ file, summary }) =>
      measures.flatMap((measure) => {
        const reached = summary[measure].pct;
        const wanted = thresholds[measure] ?? 0;
        const threshold = file ? `threshold (${wanted}%) for ${file}` : `global threshold (${wanted}%)`;
        return reached < wanted ? `Coverage for ${measure} (${reached}%) does not meet ${threshold}` : [];
      }),
    );
  });
  return [...new Set(shortfalls)];
}

export function mergeCoverage(parts: readonly StoredCoverage[]): StoredCoverage {
  const shortfalls = [
    ...parts.flatMap((part) => part.shortfalls),
    ...shortfallsOf(parts.flatMap(({ unjudged }) => unjudged ?? [])),
  ];
  return { shortfalls: [...new Set(shortfalls)] };
}
