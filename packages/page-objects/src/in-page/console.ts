const textLimit = 2000;

function spelledOut(value: unknown): unknown {
  const isData = Array.isArray(value) || (value instanceof Object && value.constructor === Object);
  try {
    return isData ? JSON.stringify(value).slice(0, textLimit) : value;
  } catch {
    return value;
  }
}

/**
 * Logs plain objects as JSON, which the driver's log would show as "Object". It covers the extension host's logs too.
 */
export function spellOutLoggedObjects(): void {
  for (const level of ['debug', 'log', 'info', 'warn', 'error'] as const) {
    const write = console[level].bind(console);
    console[level] = (...values: unknown[]): void => write(...values.map(spelledOut));
  }
}
