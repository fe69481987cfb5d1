// Changes to a user's files that keep their byte-order mark, line ends and indentation.
import { existsSync, readFileSync } from 'node:fs';
import { checkUserFile, SetupError } from '@extest-ui/setup';
import { applyEdits, modify } from 'jsonc-parser';

/**
 * Reads a file to edit it. A missing file counts as empty. Throws if it is not UTF-8, as writing it would corrupt it.
 */
export function readUtf8(file: string): string {
  checkUserFile(file, 'file', 'any size');
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const text = bytes.toString();
  if (bytes.includes(0) || !Buffer.from(text).equals(bytes))
    throw new SetupError(`${file} is not UTF-8, so nothing was changed.`);
  return text;
}

export function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

/** Returns the JSON text with the value at `keys` set, or removed if `value` is `undefined`. */
export function withJsonValue(text: string, keys: readonly string[], value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length, eol: lineEndOf(text) };
  const [mark, json] = text.startsWith('\ufeff') ? ['\ufeff', text.slice(1)] : ['', text];
  return mark + applyEdits(json, modify(json, [...keys], value, { formattingOptions }));
}
