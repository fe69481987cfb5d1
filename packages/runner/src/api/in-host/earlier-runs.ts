// One extension host may run tests several times: for `--repeat_each`, and in an editor that stays open.
// The harness is evaluated anew each time, so what has to last lies on the global object.

interface CachedModule {
  children: CachedModule[];
}

/** Made by the first run that asks for it. */
export function oncePerHost<Value>(name: string, make: () => Value): Value {
  const key = Symbol.for(`extest.${name}`);
  if (!(key in globalThis)) Reflect.set(globalThis, key, make());
  return Reflect.get(globalThis, key) as Value;
}

function cleanUps(): (() => void)[] {
  return oncePerHost('cleanUps', () => []);
}

/** Not at the end of this run: its tests may have left work behind, whose failures its listeners still have to take. */
export function beforeNextRun(cleanUp: () => void): void {
  cleanUps().push(cleanUp);
}

export function clearUpAfterLastRun(): void {
  for (const cleanUp of cleanUps().splice(0)) cleanUp();
}

/**
 * Has the next run read the modules from disk again that only the tests have loaded. Those of the running extension
 * stay, so that a test which imports one goes on getting that very module.
 * @param main the extension's entry point, as its manifest has it
 */
export function forgetTestModulesLater(load: NodeJS.Require, main: string | undefined): void {
  const before = new Set(Object.keys(load.cache));
  beforeNextRun(() => {
    const ofExtension = new Set<CachedModule | undefined>(main ? [load.cache[load.resolve(main)]] : []);
    for (const each of ofExtension) for (const child of each?.children ?? []) ofExtension.add(child);
    for (const [file, cached] of Object.entries(load.cache))
      if (!before.has(file) && !ofExtension.has(cached) && !/[\\/]node_modules[\\/]|\.node$/.test(file))
        delete load.cache[file];
  });
}
