import {
  type CheckedRun,
  filesOfShard,
  Listing,
  nothingLeftError,
  reportChecks,
  type TestOptions,
} from '@extest-ui/runner';
import { SetupError } from '@extest-ui/setup';
import { ScreenshotBrowser } from './screenshot-browser';
import { type Checked, checkSubject } from './checking';
import { Baselines } from './compare/baselines';
import { findFixtureFiles } from './fixtures/files';
import { Fixtures } from './fixtures/fixtures';
import type { VisualContext } from './options';
import { selectAmong } from './selection';
import { Storybook } from './stories/storybook';
import { type Batch, isChosen, isSkipped } from './subject';

type Context = VisualContext & { options: TestOptions };

function chosenOf(batches: readonly Batch[], { options }: Context): Batch[] {
  const { filters, labels, shard } = options;
  const selected = selectAmong(batches, options);
  if (selected.length === 0 && options.lastFailed) throw nothingLeftError(options);
  const chosen = selected
    .map((batch) => ({ ...batch, subjects: batch.subjects.filter((subject) => isChosen(subject, options)) }))
    // A file that cannot be loaded might hold a match, so no filter rules it out.
    .filter(({ subjects, failure }) => subjects.length > 0 || failure);
  if (chosen.length === 0) {
    const ids = batches.flatMap(({ subjects }) => subjects.map(({ id }) => id));
    throw new SetupError(
      `No fixture or story ${[...filters, ...labels].length > 0 ? `matches ${[...filters, ...labels].join(' or ')}` : 'has been found'}.`,
      ids.length > 0 ? [`There are ${ids.length}, such as: ${ids.slice(0, 5).join(', ')}`] : [],
    );
  }
  return shard ? filesOfShard(chosen, shard) : chosen;
}

async function checkAll(
  batches: readonly Batch[],
  browsers: readonly ScreenshotBrowser[],
  groups: readonly string[],
  context: Context,
  run: CheckedRun,
): Promise<void> {
  const { filters, labels, only, lastFailed, repeatEach, shard, baselines: settings } = context.options;
  const chosen = chosenOf(batches, context);
  const queue = Array.from({ length: repeatEach }, () => chosen).flat();
  const baselines = new Baselines(settings);
  let written = 0;
  const work = async (browser: ScreenshotBrowser): Promise<void> => {
    for (let batch; (batch = queue.shift());) {
      const results: Checked[] = batch.failure
        ? [{ title: 'can be loaded', duration: 0, error: batch.failure, notes: [] }]
        : [];
      for (const subject of batch.subjects) results.push(await checkSubject(subject, browser, baselines, context));
      run.report({ ...batch, results });
      results.flatMap(({ notes }) => notes).forEach(run.note);
      written += results.filter(({ wasWritten }) => wasWritten).length;
    }
  };
  await Promise.all(browsers.map(work));
  if (settings.update) run.note(`Baselines written: ${written}, in ${settings.folder}`);
  const isComplete =
    filters.length + labels.length + only.length === 0 &&
    !lastFailed &&
    !shard &&
    batches.every(({ failure }) => !failure);
  if (isComplete) baselines.notesOnOrphans(groups).forEach(run.note);
}

function list(batches: readonly Batch[], { options }: Context): number {
  const listing = new Listing(options);
  for (const { title, file, subjects, failure } of batches) {
    if (failure) throw new SetupError(`${title} cannot be loaded.`, [failure.message]);
    for (const subject of subjects)
      listing.add(
        { titles: [title, subject.id], file, declaredAt: subject.declaredAt },
        isSkipped(subject, options.skip),
      );
  }
  return listing.finish();
}

/** Checks all fixtures and stories. Resolves to the exit code. */
export async function runVisualChecks(context: Context): Promise<number> {
  const { options, storage } = context;
  const hasFixtures = findFixtureFiles(options).length > 0;
  if (!hasFixtures && !options.storybook)
    throw new SetupError(`There is nothing to check: no *.fixture.ts file in ${options.project}, and no --storybook.`);
  const browser = await ScreenshotBrowser.find(context);
  const browsers = [browser, ...Array.from({ length: options.workers - 1 }, () => browser.another())];
  const sources: (Fixtures | Storybook)[] = [];
  try {
    if (options.storybook) sources.push(await Storybook.open(options.storybook, context));
    if (hasFixtures) sources.unshift(await Fixtures.serve(context));
    const batches: Batch[] = [];
    for (const source of sources) batches.push(...(await source.list(browser)));
    if (options.list) return list(chosenOf(batches, context), context);
    const groups = sources.map(({ group }) => group);
    return await reportChecks({ options, storage, title: browser.description }, (run) =>
      checkAll(batches, browsers, groups, context, run),
    );
  } finally {
    await Promise.all([...browsers, ...sources].map(async (each) => each.close()));
  }
}
