import { statSync } from 'node:fs';
import { type JSONPath, parse, printParseErrorCode, visit } from 'jsonc-parser';
import { codeOf, messageOf, SetupError } from '../setup-error';
import { readLimited, sizeLimit, tooLarge } from './limited-read';

/** Deeper JSON could overflow the stack of our parser or the editor's, which recurse for each level. */
const depthLimit = 1000;
/** Limits the sum of the depths of all values, which is how much a file grows when it is written with indentation. */
const indentationLimit = 10_000_000;
const syntax = { allowTrailingComma: true, allowEmptyContent: true };

function encodingOf(bytes: Buffer): string {
  // With no byte-order mark, UTF-16 still shows in JSON: the first character is ASCII, so one of its bytes is zero.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return 'utf-8';
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

/**
 * Reads a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * @param kind what messages call the file: "settings file"
 */
export function readUserText(file: string, kind: string): string {
  let bytes: Buffer;
  try {
    bytes = readLimited(file);
  } catch (error) {
    const reason = codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read: ${messageOf(error)}`;
    throw new SetupError(`The ${kind} ${file} ${reason}.`);
  }
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf('\uFFFD'));
    throw new SetupError(`${file}:${line}: this line is not valid ${encoding.toUpperCase()}.`, [
      `Save the ${kind} as UTF-8.`,
    ]);
  }
}

/**
 * Checks a file that other code will read. That code would hang on a pipe or a device, and run out of memory on a huge
 * file.
 */
export function checkUserFile(file: string, kind: string, limit: 'limited size' | 'any size' = 'limited size'): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) return;
  if (!stats.isFile()) throw new SetupError(`The ${kind} ${file} cannot be read: it is a pipe or a device.`);
  if (limit === 'limited size' && stats.size > sizeLimit)
    throw new SetupError(`The ${kind} ${file} cannot be read: ${tooLarge}.`);
}

/** Throws at the first syntax error. The parser's own `parse` would go on, and could collect millions of errors. */
function checkJson(text: string, file: string): void {
  const refuse = (offset: number, problem: string): never => {
    throw new SetupError(`${file}:${lineAt(text, offset)}: ${problem}.`);
  };
  let depth = 0;
  let indentation = 0;
  const count = (offset: number): void => {
    if ((indentation += depth) > indentationLimit) refuse(offset, 'there are too many deeply nested values');
  };
  const enter = (offset: number): void => {
    count(offset);
    if (++depth > depthLimit) refuse(offset, `values are nested more than ${depthLimit} deep`);
  };
  const leave = (): void => void depth--;
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onLiteralValue: (_value, offset) => count(offset),
      onError(code, offset, length): void {
        const problem = printParseErrorCode(code)
          .replace(/(?<=.)[A-Z]/g, ' $&')
          .toLowerCase();
        const near = text.slice(offset, offset + Math.min(length, 40));
        refuse(offset, `${problem} ${near ? `at ${JSON.stringify(near)}` : 'at the end of the file'}`);
      },
    },
    syntax,
  );
}

/** Parses JSON with comments and trailing commas. A file with no value in it gives undefined. */
export function parseUserJson(text: string, file: string): unknown {
  checkJson(text, file);
  return parse(text, [], syntax);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The line of the key, or of the list's entry, at each path in a JSON text. It builds no tree, which would be huge. */
export function linesOf(text: string, paths: readonly JSONPath[]): number[] {
  const lines = new Map(paths.map((each) => [each.join('\0'), 1]));
  const deepest = Math.max(...paths.map(({ length }) => length));
  const note = (place: JSONPath, line: number): void => {
    if (lines.has(place.join('\0'))) lines.set(place.join('\0'), line + 1);
  };
  /** Returns whether the visitor should descend into the value. */
  const noteValue = (place: JSONPath, line: number): boolean => {
    if (typeof place.at(-1) !== 'string') note(place, line);
    return place.length < deepest;
  };
  visit(
    text,
    {
      onObjectProperty: (key, _offset, _length, line, _column, place) => note([...place(), key], line),
      onObjectBegin: (_offset, _length, line, _column, place) => noteValue(place(), line),
      onArrayBegin: (_offset, _length, line, _column, place) => noteValue(place(), line),
      onLiteralValue: (_value, _offset, _length, line, _column, place) => void noteValue(place(), line),
    },
    syntax,
  );
  return paths.map((each) => lines.get(each.join('\0')) ?? 1);
}

/** Reads a JSON file that has to hold one object. An empty file counts as an empty object. */
export function readUserObject(file: string, kind: string): Record<string, unknown> {
  const value = parseUserJson(readUserText(file, kind), file) ?? {};
  if (!isPlainObject(value)) throw new SetupError(`${file}:1: a ${kind} has to hold a JSON object.`);
  return value;
}
