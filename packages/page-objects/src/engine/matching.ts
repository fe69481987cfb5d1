export interface MatchOptions {
  /** Accept a label that only contains the text, when none is the text. */
  partial?: boolean;
}

/** Evens out what rendering does to text: collapsed white space, `$(icon)` drawn as an icon, composed accents. */
export function normalise(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\$\([\w~-]+\)/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

export function matchesPattern(label: string, pattern: RegExp): boolean {
  // Unlike `test`, `search` keeps no position from one call to the next.
  return label.search(pattern) >= 0;
}

/** The first item of the best kind of match: exact, then the same but for spacing, then partial. */
export function bestMatch<T>(
  items: readonly T[],
  labelOf: (item: T) => string,
  wanted: string | RegExp,
  { partial = false }: MatchOptions = {},
): T | undefined {
  if (wanted instanceof RegExp) return items.find((item) => matchesPattern(labelOf(item), wanted));
  if (typeof wanted !== 'string') throw new TypeError(`Expected the text to look for, not ${String(wanted)}.`);
  const plain = normalise(wanted);
  const kinds = [
    (label: string): boolean => label === wanted,
    (label: string): boolean => plain !== '' && normalise(label) === plain,
    (label: string): boolean => partial && plain !== '' && normalise(label).includes(plain),
  ];
  for (const matches of kinds) {
    const found = items.find((item) => matches(labelOf(item)));
    if (found !== undefined) return found;
  }
  return undefined;
}
