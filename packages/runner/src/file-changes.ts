import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { currentScope, noteFileChange } from '@extest-ui/page-objects/engine';

/** The functions of `fs` that change a file, each with the place of that file among its arguments. */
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

function wrap(owner: object, name: string, place: number): void {
  const noting = new Proxy(Reflect.get(owner, name) as CallableFunction, {
    apply(original, self, args: unknown[]): unknown {
      const file =
        args[place] instanceof URL && args[place].protocol === 'file:' ? fileURLToPath(args[place]) : args[place];
      if (typeof file === 'string' && currentScope()) noteFileChange(path.resolve(file));
      return Reflect.apply(original, self, args);
    },
  });
  Reflect.set(owner, name, noting);
}

/**
 * Suites change a file and go straight on to the UI, which under ExTester is slow enough for the editor to have heard
 * of it. Only `fs` itself knows of such a change before the editor does, so its functions are made to tell the engine.
 * To be called before the tests are loaded, since libraries keep copies of those functions.
 */
export function followFileChanges(): void {
  if (isInstalled) return;
  isInstalled = true;
  for (const [name, place] of Object.entries(writers)) {
    wrap(fs, name, place);
    wrap(fs, `${name}Sync`, place);
    wrap(fs.promises, name, place);
  }
  syncBuiltinESMExports();
}
