import type { BundleContents, Notify } from '../protocol';

const levels = { debug: 'debug', log: 'info', info: 'info', warn: 'warning', error: 'error' } as const;

/**
 * Formats an error as its message and its stack. Only V8 includes the message in `stack`, and the `format` that a web
 * worker gets leaves the stack out.
 */
function withStack(value: unknown): unknown {
  if (!(value instanceof Error)) return value;
  const { stack = '' } = value;
  return stack.startsWith(value.name) ? stack : `${String(value)}\n${stack}`.trim();
}

/**
 * Sends `console` output to the run. VS Code would send it to the window's console, which can be read only in Chromium,
 * and not in order with the test results.
 */
export function forwardConsole(format: BundleContents['format'], notify: Notify): void {
  for (const [method, level] of Object.entries(levels)) {
    const value = (...values: unknown[]): void => notify({ output: { level, text: format(...values.map(withStack)) } });
    // Plain assignment would do nothing: VS Code defines these methods with setters that ignore the value.
    Object.defineProperty(console, method, { value, configurable: true, writable: true });
  }
}
