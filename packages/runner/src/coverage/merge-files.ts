import {
  type CoverageMap,
  type CoverageMapData,
  createCoverageMap,
  type FileCoverageData,
} from 'istanbul-lib-coverage';

/** The first or the last line of each multi-line block that has not run. */
function edgesOfMissedBlocks({ b: counts, branchMap }: FileCoverageData, edge: 'start' | 'end'): number[] {
  return Object.entries(branchMap).flatMap(([id, { loc }]) =>
    counts[id]?.[0] === 0 && loc.start.line < loc.end.line ? loc[edge].line : [],
  );
}

/**
 * Merges the coverage of several runs. c8 counts a line between two blocks, such as `} else {`, as missed if either
 * block has not run. If one run has missed only the first block and another only the second, both blocks have run, so
 * the line is marked as covered.
 */
export function mergeFiles(parts: readonly CoverageMapData[]): CoverageMap {
  const merged = createCoverageMap();
  // `merge` mutates its argument.
  for (const files of parts) merged.merge(structuredClone(files));
  for (const name of merged.files()) {
    const edges = parts
      .flatMap((files) => files[name] ?? [])
      .map((file) => ({
        starts: new Set(edgesOfMissedBlocks(file, 'start')),
        ends: new Set(edgesOfMissedBlocks(file, 'end')),
      }));
    const { s: counts, statementMap } = merged.fileCoverageFor(name);
    for (const [
      id,
      {
        start: { line },
      },
    ] of Object.entries(statementMap)) {
      const hasRunAfter = edges.some(({ starts, ends }) => ends.has(line) && !starts.has(line));
      if (hasRunAfter && edges.some(({ starts, ends }) => starts.has(line) && !ends.has(line))) counts[id] ||= 1;
    }
  }
  return merged;
}
