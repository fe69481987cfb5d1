// One extension host may run tests several times: for `--repeat_each`, and in an editor that stays open.
// The harness is evaluated anew each time, so what has to last lies on the global object.

interface CachedModule {
  children: CachedModule[];
}

/** A value that all runs in this extension host share. The first run that asks for it calls `make`. */
export function oncePerHost<Value>(name: string, make: () => Value): Value {
  const key = Symbol.for(`extest.${name}`);
  if (!(key in globalThis)) Reflect.set(globalThis, key, make());
  return Reflect.get(globalThis, key) as Value;
}

function cleanUps(): (() => void)[] {
  return oncePerHost('cleanUps', () => []);
}

/**
 * Defers a clean-up until the next run starts. This run's tests may leave work pending, and this run's listeners still
 * have to catch its failures.
 */
export function beforeNextRun(cleanUp: () => void): void {
  cleanUps().push(cleanUp);
}

export function cleanUpPreviousRun(): void {
  for (const cleanUp of cleanUps().splice(0)) cleanUp();
}

/**
 * Makes the next run reload the modules that only the tests have loaded. The running extension's modules stay cached,
 * so that a test which imports one still shares its instance with the extension.
 * @param main the extension's entry point, from its manifest
 */
export function forgetTestModulesLater(load: NodeJS.Require, main: string | undefined): void {
  const before = new Set(Object.keys(load.cache));
  beforeNextRun(() => {
    const extensionModules = new Set<CachedModule | undefined>(main ? [load.cache[load.resolve(main)]] : []);
    for (const each of extensionModules) for (const child of each?.children ?? []) extensionModules.add(child);
    for (const [file, cached] of Object.entries(load.cache))
      if (!before.has(file) && !extensionModules.has(cached) && !/[\\/]node_modules[\\/]|\.node$/.test(file))
        delete load.cache[file];
  });
}
