/** A colour in hex, as themes spell it. A browser gives any sRGB colour as `rgb()` or `rgba()`. */
function inHex(color: string): string {
  const channels = /^rgba?\((.*)\)$/.exec(color)?.[1]?.split(',').map(Number);
  const bytes = channels?.map((value, index) => Math.round(index < 3 ? value : value * 255));
  return bytes ? `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}` : color;
}

function unquoted(text: string): string {
  return text
    .slice(text.indexOf('"') + 1, text.lastIndexOf('"'))
    .replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_escape, code?: string, sign?: string) =>
      code ? String.fromCodePoint(Number.parseInt(code, 16)) : (sign ?? ''),
    );
}

/** A computed value in the form that an extension gives it: colours in hex, and strings and URLs unquoted. */
export function readStyle(style: CSSStyleDeclaration, name: string): string | undefined {
  const value = style.getPropertyValue(name);
  if (['', 'none', 'normal', 'rgba(0, 0, 0, 0)'].includes(value)) return undefined;
  if (name.endsWith('color')) return inHex(value);
  return /^(url\()?"/.test(value) ? unquoted(value) : value;
}
