import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { ExtensionHost } from '@extest-ui/bridge';

/** Under `Symbol.for` of this, the extension host's global object has the placeholder's `require`. */
export const testsRequireKey = 'extest.require';
const waiterKey = 'extest.waiter';

/**
 * A stub to pass to VS Code as its extension tests, which starts it in test mode. Its `run` never ends, because VS Code
 * would then close. The real tests come over the bridge. In a web worker they need the stub's `require`, since only a
 * module within the extension gets the same `vscode` object as the extension.
 */
export const testsPlaceholder = `exports.run = () => new Promise(() => {
  globalThis[Symbol.for('${testsRequireKey}')] = require;
  globalThis[Symbol.for('${waiterKey}')]?.();
});`;

/** Writes `testsPlaceholder` into a folder, and returns the file's path. */
export function writeTestsPlaceholder(folder: string): string {
  const file = path.join(folder, 'placeholder.js');
  writeFileSync(file, testsPlaceholder);
  return file;
}

/** Resolves at the moment that VS Code itself would begin extension tests. */
export function untilTestsMayBegin(host: ExtensionHost): Promise<true> {
  return host.evaluate(
    (_vscode, ready, waiter) =>
      Symbol.for(ready) in globalThis ||
      new Promise<true>((resolve) => Reflect.set(globalThis, Symbol.for(waiter), () => resolve(true))),
    testsRequireKey,
    waiterKey,
  );
}
