import { existsSync } from 'node:fs';
import { register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ancestorsOf, codeOf, isWithin, readUserObject } from '@extest-ui/setup';

/** In a checkout, our packages are not under `node_modules`. */
const ownFolders = [path.resolve(__dirname, '..', '..'), path.resolve(__dirname, '..', '..', '..', 'out')];
const timesLoaded = new Map<string, number>();
/** How often the user's modules have been unloaded. It is shared memory, as the hook below runs in another thread. */
const generation = new Int32Array(new SharedArrayBuffer(4));

/** A resolve hook. Node's cache of ES modules cannot be cleared, so each generation of them gets new URLs. */
const addGeneration = `
let own, generation;
export const initialize = (data) => void ({ own, generation } = data);
export async function resolve(request, context, next) {
  const resolved = await next(request, context);
  const { url } = resolved;
  const query = 'extest-generation=' + Atomics.load(generation, 0);
  if (!url.startsWith('file:') || url.includes('/node_modules/') || url.includes('extest-generation=')) return resolved;
  return own.some((folder) => url.startsWith(folder)) ? resolved : { ...resolved, url: url + (url.includes('?') ? '&' : '?') + query };
}`;

export function isEsm(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const manifest = ancestorsOf(path.dirname(file))
    .map((folder) => path.join(folder, 'package.json'))
    .find((candidate) => existsSync(candidate));
  return manifest !== undefined && readUserObject(manifest, 'manifest').type === 'module';
}

/** Runs a file, as CommonJS or as an ES module, even if it has been loaded before. */
export async function loadAnew(file: string): Promise<unknown> {
  const times = timesLoaded.get(file) ?? 0;
  timesLoaded.set(file, times + 1);
  const address = pathToFileURL(file);
  if (times > 0) address.searchParams.set('extest-time', String(times));
  const byImport = (): Promise<unknown> => import(address.href);
  const byRequire = (): Promise<unknown> => new Promise((resolve) => resolve(module.require(file)));
  delete require.cache[require.resolve(file)];
  const [first, second] = isEsm(file) ? [byImport, byRequire] : [byRequire, byImport];
  return first().catch((error: unknown) => {
    // The project's own loader may support only `import` or only `require`.
    if (/^ERR_(UNKNOWN_FILE_EXTENSION|REQUIRE_ESM|REQUIRE_ASYNC_MODULE)$/.test(codeOf(error) ?? '')) return second();
    throw error;
  });
}

export function isLoaded(file: string): boolean {
  return file in require.cache;
}

/**
 * Makes the next import of each of the user's own modules read it from disk again.
 * @param kept the files of CommonJS modules that stay cached
 */
export function forgetUsersModules(kept: ReadonlySet<string> = new Set()): void {
  if (Atomics.add(generation, 0, 1) === 0) {
    const own = ownFolders.map((folder) => `${pathToFileURL(folder).href}/`);
    register(`data:text/javascript,${encodeURIComponent(addGeneration)}`, { data: { own, generation } });
  }
  for (const file of Object.keys(require.cache)) {
    const isLibrary = file.split(path.sep).includes('node_modules') || ownFolders.some((own) => isWithin(file, own));
    if (!isLibrary && !file.endsWith('.node') && !kept.has(file)) delete require.cache[file];
  }
}
