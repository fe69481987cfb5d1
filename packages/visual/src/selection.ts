// `--only` and `--last_failed` for fixtures and stories.
import {
  type Candidate,
  type OutlineItem,
  outlineOfFixtures,
  type Place,
  Selection,
  type TestOptions,
} from '@extest-ui/runner';
import { SetupError } from '@extest-ui/setup';
import type { Batch, Subject } from './subject';

/**
 * The lines of the entries that lead to a fixture, the innermost first. A theme's variants share the line of their
 * fixture.
 */
function linesOf([key, ...deeper]: readonly string[], items: readonly OutlineItem[]): number[] {
  const item =
    items.find(({ title }) => title === key) ??
    items.find(({ title }) => key?.replace(/ [\w-]+$/, '') === title) ??
    items.find(({ isComputed, title }) => isComputed ?? title === 'default');
  return item ? [...linesOf(deeper, item.children), item.line] : [];
}

function candidatesOf({ title, file, subjects }: Batch): Candidate[] {
  let items: OutlineItem[] = [];
  try {
    if (subjects[0]?.keys) items = outlineOfFixtures(file);
  } catch (error) {
    // A plugin of Vite's may understand what our parser does not. Its fixtures then have no lines.
    if (!(error instanceof SetupError)) throw error;
  }
  const placesOf = ({ keys = [] }: Subject): Place[] => linesOf(keys, items).map((line) => ({ file, line }));
  return [
    { titles: [title], file, places: [] },
    ...subjects.map((subject) => ({ titles: [title, subject.id], file, parent: 0, places: placesOf(subject) })),
  ];
}

/** Returns the batches with only their chosen subjects, each with `declaredAt` set. */
export function selectAmong(batches: readonly Batch[], options: TestOptions): Batch[] {
  const selection = new Selection(options, outlineOfFixtures);
  const files = batches.map(({ file }) => file);
  selection.check(files);
  const wanted = new Set(selection.narrow(files));
  return batches
    .filter(({ file }) => wanted.has(file))
    .map((batch) => {
      if (batch.failure) return batch;
      const decisions = selection.decide(candidatesOf(batch)).slice(1);
      const subjects = batch.subjects.flatMap((subject, index) =>
        decisions[index]?.isChosen ? { ...subject, declaredAt: decisions[index].declaredAt } : [],
      );
      return { ...batch, subjects };
    });
}
