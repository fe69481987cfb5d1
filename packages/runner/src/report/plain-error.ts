import type Mocha from 'mocha';

/** The pictures of a failed screenshot comparison: Base64 on an error, and names of assets in the results. */
export interface Comparison {
  expected?: string;
  actual: string;
  difference?: string;
  /** The baseline file that `actual` would replace. Absent if the picture never became stable, and must not be used. */
  baseline?: string;
}

/** An error as plain data, with all that a reporter reads from it. */
export interface PlainError {
  name: string;
  message: string;
  stack: string;
  /** `actual` and `expected` are both set, as text, if a diff of them should be shown. */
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
  // `comparison` must not be enumerable, or reporters would print it.
  return comparison ? Object.defineProperty(error, 'comparison', { value: comparison }) : error;
}
