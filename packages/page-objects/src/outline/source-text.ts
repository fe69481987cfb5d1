// Pieces of JavaScript source, made from texts that may hold anything.

/** A string literal on one line, in single quotes unless double ones need fewer escapes. */
export function literal(text: string): string {
  const json = JSON.stringify(text).replace(
    /[\u2028\u2029\ue000-\uf8ff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
  if (text.includes("'") && !text.includes('"')) return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
}

/** Makes unique variable names. The noun at the end keeps each from clashing with keywords and with our exports. */
export class Names {
  readonly #counts = new Map<string, number>();

  /** `Add one` and `button` give `addOneButton`, and the next time `addOneButton2`. */
  next(label: string, noun: string): string {
    const words = (
      label
        .normalize('NFD')
        .replace(/[\p{M}'’]/gu, '')
        .match(/[a-z][a-z\d]*/gi) ?? []
    ).slice(0, 3);
    const stem = [...words.filter((word) => word.toLowerCase() !== noun), noun]
      .map((word, index) =>
        index === 0 ? word.toLowerCase() : word.charAt(0).toUpperCase() + word.slice(1).toLowerCase(),
      )
      .join('');
    const count = (this.#counts.get(stem) ?? 0) + 1;
    this.#counts.set(stem, count);
    return count === 1 ? stem : `${stem}${count}`;
  }
}
