import path from 'node:path';
import { SetupError, warn } from '@extest-ui/setup';
import type { TestOptions } from '../options';
import { ReportFolder } from '../report/folder';
import type { Candidate } from './selection';

/** What has failed in an earlier run: a test, a hook, or something between two tests. */
export interface Failed {
  titles: string[];
  /** Undefined for a hook of the root suite, which every file has. */
  file: string | undefined;
  configuration?: string;
}

const hookTitle = /^"(before|after) (all|each)" hook/;

/** Reads the report that the run is about to replace. */
export function readLastFailed({ reportFolder, root }: Pick<TestOptions, 'reportFolder' | 'root'>): Failed[] {
  const folder = new ReportFolder(reportFolder);
  if (!folder.holdsReport)
    throw new SetupError(`--last_failed needs the report of an earlier run, and there is none in ${reportFolder}.`);
  const { tests, unfinished } = folder.read();
  const failed = tests.filter(({ state }) => state === 'failed');
  if (failed.length === 0)
    throw new SetupError(
      'No test has failed in the last run, so --last_failed has nothing to run.',
      unfinished ? [`That run did not get to its end: ${unfinished}`] : [],
    );
  if (unfinished)
    warn('The last run did not get to its end. --last_failed leaves out the tests that it never reached.');
  return failed.map(({ titles, file, configuration }) => ({
    titles,
    file: titles.length === 1 && hookTitle.test(titles[0] ?? '') ? undefined : path.resolve(root, file),
    configuration,
  }));
}

/**
 * The full title of what has to run again for one failure, or `''` for the whole file. For a hook, or a test that has
 * since been renamed, the whole suite runs, since its tests may not have run at all.
 */
export function titlesToRepeat({ titles }: Failed, candidates: readonly Candidate[]): string {
  const declared = new Set(candidates.map((candidate) => candidate.titles.join(' ')));
  const prefixes = titles.map((_title, dropped) => titles.slice(0, titles.length - dropped).join(' '));
  return prefixes.find((prefix) => declared.has(prefix)) ?? '';
}
