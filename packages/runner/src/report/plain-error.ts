import type Mocha from 'mocha';

/** The pictures of a screenshot that has failed. On an error they are in Base64, and in the results they are assets. */
export interface Comparison {
  expected?: string;
  actual: string;
  difference?: string;
  /** The file that `actual` would become. Absent for a picture that must not, as it never stood still. */
  baseline?: string;
}

/** An error as plain data, with all that a reporter reads from it. */
export interface PlainError {
  name: string;
  message: string;
  stack: string;
  /** Both are set, as text, if they are worth a diff. */
  actual?: string;
  expected?: string;
  cause?: PlainError;
  comparison?: Comparison;
}

export type Thrown = Partial<Error> & {
  actual?: unknown;
  expected?: unknown;
  showDiff?: boolean;
  comparison?: Comparison;
};

const causesKept = 5;

export function toPlainError(error: Thrown, mocha: typeof Mocha, depth: number = 0): PlainError {
  const { name = 'Error', message = '', stack, actual, expected, showDiff, cause, comparison } = error;
  const typeOf = (value: unknown): string => Object.prototype.toString.call(value);
  const asText = (value: unknown): string => (typeof value === 'string' ? value : mocha.utils.stringify(value));
  const hasDiff = showDiff !== false && expected !== undefined && typeOf(actual) === typeOf(expected);
  return {
    name: String(name),
    message: String(message),
    stack: String(stack ?? `${name}: ${message}`),
    ...(hasDiff && { actual: asText(actual), expected: asText(expected) }),
    ...(name === 'ScreenshotError' && { comparison }),
    ...(cause instanceof Error && depth < causesKept && { cause: toPlainError(cause, mocha, depth + 1) }),
  };
}

export function fromPlainError({ cause, comparison, ...plain }: PlainError): Error {
  const error = Object.assign(new Error(plain.message, cause && { cause: fromPlainError(cause) }), plain);
  // Reporters print what is enumerable.
  return comparison ? Object.defineProperty(error, 'comparison', { value: comparison }) : error;
}
