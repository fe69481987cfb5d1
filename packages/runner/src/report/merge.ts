import { existsSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '@extest-ui/setup';
import { globSync } from 'glob';
import { mergeCoverage } from '../coverage/thresholds';
import { ReportFolder } from './folder';
import { assetsOf, type Results } from './results';

/** Finds all the reports beneath a folder or glob, since each CI system unpacks artefacts at a different depth. */
function reportsIn(place: string, destination: string): string[] {
  const folders = existsSync(place) ? [place] : globSync(place, { windowsPathsNoEscape: process.platform === 'win32' });
  const roots = folders
    .map((folder) => (path.basename(folder) === 'results.json' ? path.dirname(folder) : folder))
    .flatMap((cwd) => globSync('**/results.json', { cwd, absolute: true, dot: true, ignore: '**/node_modules/**' }))
    .map((file) => path.dirname(file))
    .filter((root) => new ReportFolder(root).holdsReport);
  // The destination must not be named as an input. If the search merely finds it, it is an earlier merge, and skipped.
  if (folders.some((folder) => path.resolve(folder) === destination) && roots.includes(destination))
    throw new SetupError(`The merged report would overwrite ${destination}. Give --report_dir another folder.`);
  const others = roots.filter((root) => root !== destination).sort();
  if (others.length === 0) throw new SetupError(`There is no report in ${path.resolve(place)}.`);
  return others;
}

/** The shards that are missing from the set of each editor. */
function missingShards(parts: readonly Results[]): string[] {
  const sets = new Map<string, Results[]>();
  for (const part of parts.filter(({ shard }) => shard)) {
    const key = `${part.shard?.total} on ${part.editor}`;
    sets.set(key, [...(sets.get(key) ?? []), part]);
  }
  return [...sets].flatMap(([key, set]) => {
    const counts = Array.from(
      { length: set[0]?.shard?.total ?? 0 },
      (_, place) => set.filter(({ shard }) => shard?.index === place + 1).length,
    );
    // A CI matrix runs every shard equally often, so a shard with fewer reports than another has lost one.
    return counts.flatMap((count, place) =>
      count < Math.max(...counts) ? `The report of shard ${place + 1}/${key} is missing.` : [],
    );
  });
}

/** Writes one report from several, and returns its results. */
export function mergeReports(places: readonly string[], destination: ReportFolder): Results {
  const folders = [...new Set(places.flatMap((place) => reportsIn(place, destination.root)))].map(
    (root) => new ReportFolder(root),
  );
  const parts = folders.map((folder) => folder.read());
  destination.checkIsFree();
  for (const [index, folder] of folders.entries())
    for (const name of assetsOf(parts[index] as Results)) destination.addFrom(folder, name);

  const starts = parts.map(({ startedAt }) => Date.parse(startedAt));
  const ends = parts.map(({ startedAt, duration }) => Date.parse(startedAt) + duration);
  const problems = [...parts.flatMap(({ unfinished }) => unfinished ?? []), ...missingShards(parts)];
  const leniencies = parts.flatMap((part) => part.leniencies ?? []);
  const coverage = parts.flatMap((part) => part.coverage ?? []);
  const merged: Results = {
    version: 1,
    editor: [...new Set(parts.map(({ editor }) => editor))].join('; '),
    startedAt: new Date(Math.min(...starts)).toISOString(),
    duration: Math.max(...ends) - Math.min(...starts),
    repeatEach: Math.max(...parts.map(({ repeatEach = 0 }) => repeatEach)) || undefined,
    unfinished: problems.join('\n') || undefined,
    notes: [...new Set(parts.flatMap(({ notes = [] }) => notes))],
    ...(leniencies.length > 0 && { leniencies }),
    ...(coverage.length > 0 && { coverage: mergeCoverage(coverage) }),
    tests: parts.flatMap(({ tests }) => tests),
  };
  destination.write(merged);
  return merged;
}
