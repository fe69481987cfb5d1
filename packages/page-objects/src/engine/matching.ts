import { tolerate } from './leniency';
import { quote, quoteAll } from './miss';

export interface MatchOptions {
  /** If no label equals the text, accept one that contains it from the start of a word. */
  partial?: boolean;
  /** Accept a label in another case, as CSS shows many titles in capitals. */
  anyCase?: boolean;
  /** Accept the label of a button, which is followed by its shortcut. */
  withShortcut?: boolean;
}

/**
 * Undoes what rendering does to text: white space is collapsed, `$(icon)` is drawn as an icon, accents are composed.
 */
export function normalise(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\$\([\w~-]+\)/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** `Run (F5)` and `Run\n[Alt] Debug` become `Run`. */
export function withoutShortcut(label: string): string {
  return normalise(label.replace(/\n.*/s, '').replace(/ \([^(]*\)$/, ''));
}

function matchesPattern(label: string, pattern: RegExp): boolean {
  // Unlike `test`, `search` keeps no position from one call to the next.
  return label.search(pattern) >= 0;
}

/** Scripts that are written without spaces, in which a word may start anywhere. */
const unspaced = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]`;
const wordStart = new RegExp(
  [
    String.raw`(?<![\p{L}\p{N}]\p{M}*)`, // At the start, or after a space or a sign.
    String.raw`(?![\p{L}\p{N}])`, // At a sign.
    String.raw`(?<=\p{Ll}\p{M}*)(?=\p{Lu})`, // open|File
    String.raw`(?<=\p{Lu}\p{M}*)(?=\p{Lu}\p{M}*\p{Ll}\p{M}*\p{Ll})`, // XML|Parser, but not UR|Ls
    String.raw`(?<=\p{L}\p{M}*)(?=\p{N})|(?<=\p{N})(?=\p{Lu})`, // v|2, Base64|Encode
    String.raw`(?<=${unspaced}\p{M}*)|(?=${unspaced})`,
  ].join('|'),
  'gu',
);

/** The rest of the label from the start of each word: `openFile` gives `openFile` and `File`. */
export function fromEachWord(label: string): string[] {
  return [...label.matchAll(wordStart)].map(({ index }) => label.slice(index)).filter((rest) => /^\P{M}/u.test(rest));
}

/**
 * The items that match in the strictest way that any does: exactly, then ignoring spacing, then as the options allow.
 */
export function bestMatches<T>(
  items: readonly T[],
  labelOf: (item: T) => string,
  wanted: string | RegExp,
  { partial = false, anyCase = false, withShortcut = false }: MatchOptions = {},
): T[] {
  if (wanted instanceof RegExp) return items.filter((item) => matchesPattern(labelOf(item), wanted));
  if (typeof wanted !== 'string') throw new TypeError(`Expected the text to look for, not ${String(wanted)}.`);
  const plain = normalise(wanted);
  const kinds = [
    (label: string): boolean => label === wanted,
    (label: string): boolean => plain !== '' && normalise(label) === plain,
    (label: string): boolean => withShortcut && withoutShortcut(label) === plain,
    (label: string): boolean => anyCase && normalise(label).toLowerCase() === plain.toLowerCase(),
    (label: string): boolean =>
      partial && plain !== '' && fromEachWord(normalise(label)).some((rest) => rest.startsWith(plain)),
  ];
  for (const matches of kinds) {
    const found = items.filter((item) => matches(labelOf(item)));
    if (found.length > 0) return found;
  }
  return [];
}

/** Reports a leniency if several labels match. Call it with all of them, before taking the first. */
export function checkUnambiguous(wanted: string, labels: readonly string[], advice = 'Give the whole label.'): void {
  if (labels.length < 2) return;
  tolerate({
    problem: `${quote(wanted)} fits ${labels.length} things: ${quoteAll(labels)}.`,
    fallback: 'The first was taken.',
    advice,
  });
}

/** The first of `bestMatches`. It is a leniency if a text matches different labels, or is only a part of several. */
export function bestMatch<T>(
  items: readonly T[],
  labelOf: (item: T) => string,
  wanted: string | RegExp,
  options?: MatchOptions,
): T | undefined {
  const matches = bestMatches(items, labelOf, wanted, options);
  const labels = matches.map(labelOf);
  const isInDoubt = labels.some((label) => label !== labels[0] || (options?.partial && label !== wanted));
  if (typeof wanted === 'string' && isInDoubt) checkUnambiguous(wanted, labels);
  return matches[0];
}
