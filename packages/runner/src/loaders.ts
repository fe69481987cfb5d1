import { createRequire, register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { warn } from '@extest-ui/setup';
import type { LoadedOptions } from './mocha-install';

export const typeScriptLoaders = /(^|[\\/@])(ts-node|tsx|swc|esbuild-register|babel[\\/]register|jiti|tsm|sucrase)\b/;
const loadingFlags = ['import', 'loader', 'experimental-loader', 'require'];
/** Node.js flags that change nothing that a test could notice. */
const harmlessFlags =
  /^(enable-source-maps|no-warnings|no-deprecation|disable-warning|experimental-specifier-resolution)$/;

let hasTypeScript = false;

/** The flags that Mocha's own command would start Node.js with. */
function nodeFlagsOf(options: LoadedOptions): [flag: string, value: string][] {
  const listed = (value: unknown): string[] => [value ?? []].flat().map(String);
  const given = listed(options.nodeOption).map((option): [string, string] => {
    const [flag = '', ...value] = option.replace(/^--/, '').split('=');
    return [flag, value.join('=')];
  });
  const direct = Object.entries({ import: options.import, loader: options.loader ?? options.experimentalLoader });
  return [
    ...given,
    ...direct.flatMap(([flag, values]) => listed(values).map((value): [string, string] => [flag, value])),
  ];
}

/** Emulates a Node.js flag in this process, which is running already. Warns of a flag that cannot be emulated. */
async function applyNodeFlag(flag: string, value: string): Promise<void> {
  const here = path.resolve('package.json');
  if (flag === 'require') createRequire(here)(value);
  else if (flag === 'import') await import(pathToFileURL(createRequire(here).resolve(value)).href);
  else if (loadingFlags.includes(flag)) register(value, pathToFileURL(here));
  else if (!harmlessFlags.test(flag) && ![...process.execArgv, process.env.NODE_OPTIONS].join().includes(flag))
    warn(`The Mocha config's node-option "${flag}" has no effect here. Put it into NODE_OPTIONS.`);
}

/** Gets this process ready to load these files: with the loaders that the config names, or for TypeScript, with tsx. */
export async function installLoaders(options: LoadedOptions, files: readonly string[]): Promise<void> {
  process.setSourceMapsEnabled(true);
  const flags = nodeFlagsOf(options);
  for (const [flag, value] of flags) await applyNodeFlag(flag, value);

  const modules = options.require ?? [];
  const named = [...modules, ...flags.map(([, value]) => value), ...process.execArgv];
  hasTypeScript ||= named.some((name) => typeScriptLoaders.test(name)) || '.ts' in require.extensions;
  if (hasTypeScript || ![...modules, ...files].some((file) => /\.([cm]?ts|tsx)$/.test(file))) return;
  hasTypeScript = true;
  for (const api of [await import('tsx/cjs/api'), await import('tsx/esm/api')]) api.register();
}
