import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { usersPlacesIn } from '@extest-ui/page-objects/engine';
import { isFile, readIfFile } from '@extest-ui/setup';
import type Mocha from 'mocha';
import type { Position } from '../source-maps';
import type { PlainError } from './plain-error';
import type { Failure, SourceExcerpt } from './results';

/** How many lines of the source are kept before and after the one that has failed. */
const linesAround = 4;
/** A bundle with no source map may be one line. */
const maxLineLength = 300;

function framesOf({ stack, message, cause }: PlainError): string {
  // Remove a multi-line message first: it may quote a stack, whose lines would be taken for frames.
  const lines = stack.replace(message.includes('\n') ? message : '', '').split('\n');
  const frames = lines.filter((line) => /^\s+at /.test(line) && !line.includes('node:internal'));
  return [...frames, ...(cause ? [`Caused by ${cause.name}: ${cause.message}`, framesOf(cause)] : [])].join('\n');
}

export function describeError(plain: PlainError, mocha: typeof Mocha): Pick<Failure, 'message' | 'stack' | 'diff'> {
  const { actual = '', expected = '' } = plain;
  const diff = actual === expected ? undefined : mocha.reporters.Base.generateDiff(actual, expected);
  return {
    message: stripVTControlCharacters(`${plain.name}: ${plain.message}`),
    stack: stripVTControlCharacters(framesOf(plain)),
    diff: diff && stripVTControlCharacters(diff).replace(/^ {6}/gm, '').trim(),
  };
}

/**
 * The message without the diff that `node:assert` puts into it, for wherever Mocha's diff is shown too. The two would
 * contradict each other: `+` marks the actual value in Node's diff, and the expected value in Mocha's.
 */
export function messageBesideDiff({ message, diff }: Pick<Failure, 'message' | 'diff'>): string {
  return diff ? message.replace(/\n+\+ actual - expected\b[^]*$/, '') : message;
}

/** A stack's innermost frame in the user's own files. Mocha makes such paths relative to the working directory. */
export function failingPlaceIn(stack: string): Position | undefined {
  return usersPlacesIn(stack)
    .map((place) => ({ ...place, file: path.resolve(place.file) }))
    .find(({ file }) => !file.split(path.sep).includes('node_modules') && isFile(file));
}

export function excerptAround({ file, line, column }: Position): SourceExcerpt | undefined {
  const all = readIfFile(file)
    .replace(/^\uFEFF/, '')
    .trimEnd()
    .split(/\r\n|\r|\n/);
  if (line > all.length) return undefined;
  const firstLine = Math.max(1, line - linesAround);
  const lines = all.slice(firstLine - 1, line + linesAround).map((text) => text.slice(0, maxLineLength));
  return { file, line, column, firstLine, lines };
}
