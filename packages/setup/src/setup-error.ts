const longestLine = 4000;

/** A message may quote a value from a user's file, which can be megabytes long. */
function clipped(line: string): string {
  return line.length > longestLine ? `${line.slice(0, longestLine / 2)} ... ${line.slice(-longestLine / 2)}` : line;
}

/**
 * A problem that the user can fix. Its message stands alone: the command line prints it with no stack.
 */
export class SetupError extends Error {
  override readonly name: string = 'SetupError';

  /** @param details further lines (evidence, then what to try), indented under the message */
  constructor(message: string, details: readonly string[] = [], options?: ErrorOptions) {
    const lines = details.flatMap((detail) => detail.split('\n')).filter((line) => line.trim() !== '');
    super([...message.split('\n'), ...lines.map((line) => `  ${line}`)].map(clipped).join('\n'), options);
  }
}

/** The request was valid, but what it needs is unavailable, such as with no network or on an unsupported platform. */
export class UnavailableError extends SetupError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
