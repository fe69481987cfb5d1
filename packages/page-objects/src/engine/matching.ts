export interface MatchOptions {
  /** Accept a label that only contains the text, when none is the text. */
  partial?: boolean;
  /** Accept a label in another case, as CSS shows many titles in capitals. */
  anyCase?: boolean;
  /** Accept the label of a button, which is followed by its shortcut. */
  withShortcut?: boolean;
}

/** Evens out what rendering does to text: collapsed white space, `$(icon)` drawn as an icon, composed accents. */
export function normalise(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\$\([\w~-]+\)/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** `Run (F5)` and `Run\n[Alt] Debug` become `Run`. */
function withoutShortcut(label: string): string {
  return normalise(label.replace(/\n.*/s, '').replace(/ \([^(]*\)$/, ''));
}

function matchesPattern(label: string, pattern: RegExp): boolean {
  // Unlike `test`, `search` keeps no position from one call to the next.
  return label.search(pattern) >= 0;
}

/** The first item of the best kind of match: exact, then the same but for spacing, then partial. */
export function bestMatch<T>(
  items: readonly T[],
  labelOf: (item: T) => string,
  wanted: string | RegExp,
  { partial = false, anyCase = false, withShortcut = false }: MatchOptions = {},
): T | undefined {
  if (wanted instanceof RegExp) return items.find((item) => matchesPattern(labelOf(item), wanted));
  if (typeof wanted !== 'string') throw new TypeError(`Expected the text to look for, not ${String(wanted)}.`);
  const plain = normalise(wanted);
  const kinds = [
    (label: string): boolean => label === wanted,
    (label: string): boolean => plain !== '' && normalise(label) === plain,
    (label: string): boolean => withShortcut && withoutShortcut(label) === plain,
    (label: string): boolean => anyCase && normalise(label).toLowerCase() === plain.toLowerCase(),
    (label: string): boolean => partial && plain !== '' && normalise(label).includes(plain),
  ];
  for (const matches of kinds) {
    const found = items.find((item) => matches(labelOf(item)));
    if (found !== undefined) return found;
  }
  return undefined;
}
