import type { Contents, Notify } from '../protocol';

const levels = { debug: 'debug', log: 'info', info: 'info', warn: 'warning', error: 'error' } as const;

/** Only V8 begins a stack with the message, and the `format` of a web worker leaves the stack out. */
function withStack(value: unknown): unknown {
  if (!(value instanceof Error)) return value;
  const { stack = '' } = value;
  return stack.startsWith(value.name) ? stack : `${String(value)}\n${stack}`.trim();
}

/** VS Code would send it to the window's console, which only Chromium lets us read, and not in order with the results. */
export function forwardConsole(format: Contents['format'], notify: Notify): void {
  for (const [method, level] of Object.entries(levels)) {
    const value = (...values: unknown[]): void => notify({ output: { level, text: format(...values.map(withStack)) } });
    // VS Code has put setters there that ignore what they are given.
    Object.defineProperty(console, method, { value, configurable: true, writable: true });
  }
}
