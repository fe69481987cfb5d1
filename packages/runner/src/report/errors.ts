import { stripVTControlCharacters } from 'node:util';
import type Mocha from 'mocha';
import type { Failure } from './results';

/** An error as plain data, with all that a reporter reads from it. */
export interface PlainError {
  name: string;
  message: string;
  stack: string;
  /** Both are set, as text, if they are worth a diff. */
  actual?: string;
  expected?: string;
  cause?: PlainError;
}

type Thrown = Partial<Error> & { actual?: unknown; expected?: unknown; showDiff?: boolean };

const causesKept = 5;

export function toPlainError(error: Thrown, mocha: typeof Mocha, depth: number = 0): PlainError {
  const { name = 'Error', message = '', stack, actual, expected, showDiff, cause } = error;
  const typeOf = (value: unknown): string => Object.prototype.toString.call(value);
  const asText = (value: unknown): string => (typeof value === 'string' ? value : mocha.utils.stringify(value));
  const hasDiff = showDiff !== false && expected !== undefined && typeOf(actual) === typeOf(expected);
  return {
    name: String(name),
    message: String(message),
    stack: String(stack ?? `${name}: ${message}`),
    ...(hasDiff && { actual: asText(actual), expected: asText(expected) }),
    ...(cause instanceof Error && depth < causesKept && { cause: toPlainError(cause, mocha, depth + 1) }),
  };
}

export function fromPlainError({ cause, ...plain }: PlainError): Error {
  return Object.assign(new Error(plain.message, cause && { cause: fromPlainError(cause) }), plain);
}

function framesOf({ stack, cause }: PlainError): string {
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line) && !line.includes('node:internal'));
  return [...frames, ...(cause ? [`Caused by ${cause.name}: ${cause.message}`, framesOf(cause)] : [])].join('\n');
}

export function describeError(error: Thrown, mocha: typeof Mocha): Pick<Failure, 'message' | 'stack' | 'diff'> {
  const plain = toPlainError(error, mocha);
  const { actual = '', expected = '' } = plain;
  const diff = actual === expected ? undefined : mocha.reporters.Base.generateDiff(actual, expected);
  return {
    message: stripVTControlCharacters(`${plain.name}: ${plain.message}`),
    stack: stripVTControlCharacters(framesOf(plain)),
    diff: diff && stripVTControlCharacters(diff).replace(/^ {6}/gm, '').trim(),
  };
}
