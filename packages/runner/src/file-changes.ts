import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { currentScope, noteFileChange } from '@extest-ui/page-objects/engine';

/** The functions of `fs` that change a file, each with the index of the argument that names the file. */
const writers = {
  writeFile: 0,
  appendFile: 0,
  truncate: 0,
  mkdir: 0,
  rm: 0,
  rmdir: 0,
  unlink: 0,
  rename: 1,
  copyFile: 1,
  cp: 1,
};

let isInstalled = false;

function wrap(owner: object, name: string, argumentIndex: number): void {
  const wrapper = new Proxy(Reflect.get(owner, name) as CallableFunction, {
    apply(original, self, args: unknown[]): unknown {
      const file =
        args[argumentIndex] instanceof URL && args[argumentIndex].protocol === 'file:'
          ? fileURLToPath(args[argumentIndex])
          : args[argumentIndex];
      if (typeof file === 'string' && currentScope()) noteFileChange(path.resolve(file));
      return Reflect.apply(original, self, args);
    },
  });
  Reflect.set(owner, name, wrapper);
}

/**
 * Wraps the functions of `fs` that write, so that they tell the engine of each change. Suites change a file and go
 * straight on to the UI. ExTester is slow enough for the editor to have noticed the change by then, but our engine has
 * to wait for that. Call this before the tests are loaded, since libraries keep copies of those functions.
 */
export function trackFileChanges(): void {
  if (isInstalled) return;
  isInstalled = true;
  for (const [name, argumentIndex] of Object.entries(writers)) {
    wrap(fs, name, argumentIndex);
    wrap(fs, `${name}Sync`, argumentIndex);
    wrap(fs.promises, name, argumentIndex);
  }
  syncBuiltinESMExports();
}
