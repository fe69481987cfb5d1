import { Collection, type Item, unlessAbsent } from '../engine/collection';
import { boxOf, fields } from '../engine/fields';
import { bestMatches, checkUnambiguous } from '../engine/matching';
import { Miss } from '../engine/miss';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { providerTimeLeft, type ProvidedLens, providedLenses } from './providers';
import { keptInView, scrollToLine } from './scrolling';
import { textModel } from './text-model';

type LensFields = Record<'label' | 'box' | 'line', Field>;
type Lens = Item<LensFields>;

function lensesIn(pane: Target): Collection<LensFields> {
  const { codeLens, lineNumbers, editorContainer } = locators().TextEditor;
  const line = fields.textBeside(lineNumbers, editorContainer, 'below');
  return new Collection({
    owner: pane,
    noun: 'code lens',
    each: codeLens,
    fields: { label: fields.text(), box: fields.box(), line },
  });
}

/** Sorts lenses from top to bottom. The DOM has them in the order in which they were created. */
function fromTheTop(lenses: readonly Lens[]): Lens[] {
  const topOf = ({ values }: Lens): number => boxOf(values.box).y;
  return lenses.toSorted((first, second) => topOf(first) - topOf(second));
}

/**
 * Finds lenses among those in view. If there is no match, it asks the providers whether one is due, and waits for it.
 * @param pick chooses among the lenses in view, which it is given from top to bottom
 * @param pickExpected chooses the provider's lens to scroll to and wait for, if `pick` has chosen nothing
 */
async function findLenses(
  pane: Target,
  pick: (lenses: Lens[]) => Lens[],
  pickExpected: (lenses: ProvidedLens[]) => ProvidedLens | undefined,
): Promise<Target[]> {
  const search = async (retryUntil: number): Promise<Target[] | undefined> => {
    const found = await lensesIn(pane).watch((lenses) => {
      if (lenses instanceof Miss) return lenses;
      const picked = pick(fromTheTop(lenses));
      const retry = Date.now() < retryUntil ? 'untilDeadline' : 'untilQuiet';
      return picked.length > 0 ? picked : new Miss('None', { isItem: true, retry });
    });
    return unlessAbsent(found)?.map(({ target, values }) => keptInView(pane, target, values.line));
  };
  const shown = await search(0);
  if (shown || !currentWindow().bridge) return shown ?? [];
  const expected = pickExpected(await providedLenses((await textModel(pane)).uri));
  if (!expected) return [];
  if (!expected.isInView) await scrollToLine(pane, expected.line);
  return (await currentWindow().clock.stoppedDuring(() => search(Date.now() + providerTimeLeft()))) ?? [];
}

export function lensesInView(pane: Target): Promise<Target[]> {
  return findLenses(
    pane,
    (lenses) => lenses,
    (provided) => provided.find(({ isInView }) => isInView),
  );
}

export async function findLens(pane: Target, wanted: number | string): Promise<Target | undefined> {
  const pick = (lenses: Lens[]): Lens[] => {
    if (typeof wanted === 'number') return lenses.filter((_lens, index) => index === wanted);
    const matches = bestMatches(lenses, ({ label }) => label, wanted, { partial: true });
    checkUnambiguous(
      wanted,
      matches.map(({ label }) => label),
      'Give the whole title, or the index.',
    );
    return matches;
  };
  const pickExpected = (provided: ProvidedLens[]): ProvidedLens | undefined => {
    if (typeof wanted === 'number') return provided.filter(({ isInView }) => isInView)[wanted];
    const matches = bestMatches(provided, ({ title }) => title, wanted, { partial: true });
    return matches.find(({ isInView }) => isInView) ?? matches[0];
  };
  return (await findLenses(pane, pick, pickExpected))[0];
}
