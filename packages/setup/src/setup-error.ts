/**
 * A problem that the user can fix. Its message stands alone: the command line prints it with no stack.
 */
export class SetupError extends Error {
  override readonly name: string = 'SetupError';

  /** @param details further lines (evidence, then what to try), indented under the message */
  constructor(message: string, details: readonly string[] = [], options?: ErrorOptions) {
    const lines = details.flatMap((detail) => detail.split('\n')).filter((line) => line.trim() !== '');
    super([message, ...lines.map((line) => `  ${line}`)].join('\n'), options);
  }
}

/** Something cannot be had here and now, through no mistake in what was asked for. */
export class UnavailableError extends SetupError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
