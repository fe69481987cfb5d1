import { fromEachWord, normalise } from '../engine/matching';

export interface PaletteEntry {
  label: string;
  /** The English title, which the palette shows beside a translated one. */
  alias: string | null;
  /** Null on rows that are not commands, such as "No matching commands". */
  id: string | null;
  /** Whether the palette has highlighted a match in the row. A command that it offers as merely similar has none. */
  highlighted: boolean;
}

function folded(text: string): string {
  return normalise(text).toLowerCase();
}

function withoutCategory(title: string): string {
  return title.replace(/^.*?: /, '');
}

function withoutEllipsis(title: string): string {
  return title.replace(/(\.{3}|…)$/, '');
}

/** The entries that `wanted` may mean, in the palette's order. Only those of the strictest kind of match are kept. */
export function matchCommands<Entry extends PaletteEntry>(entries: readonly Entry[], wanted: string): Entry[] {
  const text = folded(wanted);
  const shownTitles = ({ label, alias }: Entry): string[] => (alias ? [label, alias] : [label]).map(normalise);
  const titles = (entry: Entry): string[] => shownTitles(entry).map(folded);
  const kinds: ((entry: Entry) => boolean)[] = [
    ({ label }): boolean => label === wanted,
    ({ id }): boolean => id === wanted,
    (entry): boolean => titles(entry).includes(text),
    (entry): boolean => titles(entry).map(withoutCategory).includes(text),
    (entry): boolean =>
      titles(entry).some((title) => [title, withoutCategory(title)].map(withoutEllipsis).includes(text)),
    (entry): boolean =>
      entry.highlighted &&
      shownTitles(entry)
        .flatMap(fromEachWord)
        .some((rest) => folded(rest).startsWith(text)),
    // The palette also matches scattered letters, which is too loose for running a command. Require words, in order.
    (entry): boolean => entry.highlighted && titles(entry).some((title) => hasWordsInOrder(title, text)),
  ];
  const commands = entries.filter(({ id }) => id !== null);
  return kinds.map((matches) => commands.filter(matches)).find(({ length }) => length > 0) ?? [];
}

function hasWordsInOrder(title: string, text: string): boolean {
  const wordsOf = (phrase: string): string[] => phrase.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const remaining = wordsOf(text);
  if (remaining.length === 0) return false;
  for (const word of wordsOf(title)) if (remaining[0] !== undefined && word.startsWith(remaining[0])) remaining.shift();
  return remaining.length === 0;
}
