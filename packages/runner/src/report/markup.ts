/** HTML or XML that is safe to output without escaping. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | null | undefined | readonly Part[];

/** XML has no way at all to write most control characters, or half of a surrogate pair. */
const unwritable = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object' && part !== null) return [...part].map(textOf).join('');
  if (part === false || part === undefined || part === null) return '';
  return String(part)
    .replace(unwritable, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes every interpolated value, unless the value is `Markup` already. */
export function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.map((piece, index) => piece + textOf(parts[index])).join(''));
}
