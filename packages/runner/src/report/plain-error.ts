import type Mocha from 'mocha';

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

export type Thrown = Partial<Error> & { actual?: unknown; expected?: unknown; showDiff?: boolean };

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
