import { stripVTControlCharacters } from 'node:util';
import type Mocha from 'mocha';
import { type PlainError, type Thrown, toPlainError } from './plain-error';
import type { Failure } from './results';

function framesOf({ stack, cause }: PlainError): string {
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line) && !line.includes('node:internal'));
  return [...frames, ...(cause ? [`Caused by ${cause.name}: ${cause.message}`, framesOf(cause)] : [])].join('\n');
}

export function describeError(
  error: Thrown,
  mocha: typeof Mocha,
): Pick<Failure, 'message' | 'stack' | 'diff' | 'comparison'> {
  const plain = toPlainError(error, mocha);
  const { actual = '', expected = '' } = plain;
  const diff = actual === expected ? undefined : mocha.reporters.Base.generateDiff(actual, expected);
  return {
    message: stripVTControlCharacters(`${plain.name}: ${plain.message}`),
    stack: stripVTControlCharacters(framesOf(plain)),
    comparison: plain.comparison,
    diff: diff && stripVTControlCharacters(diff).replace(/^ {6}/gm, '').trim(),
  };
}
