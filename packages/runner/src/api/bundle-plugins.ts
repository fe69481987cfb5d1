// What goes into a bundle of tests, and what stays outside, in each kind of extension host.
import { readFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildOptions, OnResolveArgs, OnResolveResult, Plugin, PluginBuild, ResolveResult } from 'esbuild';
import { isEsm } from '../module-loading';
import type { BundleRequest } from './bundle';

type Options = Pick<BuildOptions, 'platform' | 'plugins' | 'define'>;
type Resolve = (request: string, changes?: Partial<OnResolveArgs>) => Promise<ResolveResult>;

const mochaFunctions =
  'describe it before after beforeEach afterEach suite test setup teardown suiteSetup suiteTeardown';

/** A module whose exports are this expression. */
function generated(expression: string): OnResolveResult {
  return { namespace: 'generated', path: expression };
}

/** A module that the extension host loads at run time. `[require][0]` keeps esbuild from bundling it. */
function atRunTime(request: string): OnResolveResult {
  return generated(`[require][0](${JSON.stringify(request)})`);
}

function resolver(decide: (request: string, resolve: Resolve) => Promise<OnResolveResult | undefined>): Plugin {
  const setup = (build: PluginBuild): void => {
    build.onResolve({ filter: /./ }, ({ path: request, importer, resolveDir, kind, pluginData }) => {
      if (pluginData === setup) return undefined;
      if (request === 'vscode') return atRunTime(request);
      return decide(request, (name, changes) =>
        build.resolve(name, { importer, resolveDir, kind, ...changes, pluginData: setup }),
      );
    });
    build.onLoad({ filter: /./, namespace: 'generated' }, ({ path: expression }) => ({
      contents: `module.exports = ${expression};`,
      resolveDir: __dirname,
    }));
  };
  return { name: 'extest-ui', setup };
}

/** Gives each file its own `__dirname`, `__filename` and `import.meta`, which would otherwise be the bundle's. */
const fileLocations: Plugin = {
  name: 'extest-ui places',
  setup(build): void {
    build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, async ({ path: filename }) => {
      const text = await readFile(filename, 'utf8');
      if (!/__dirname|__filename|import\.meta/.test(text)) return undefined;
      const place = JSON.stringify({ filename, dirname: path.dirname(filename), url: pathToFileURL(filename).href });
      return { contents: `var __place = ${place};${text.replace(/^\uFEFF?#!/, '//')}`, loader: 'default' };
    });
  },
};

/** Leaves CommonJS modules out of the bundle, so that a test shares their instances with the running extension. */
export function forNode({ mochaFile }: BundleRequest): Options {
  const decide = async (request: string, resolve: Resolve): Promise<OnResolveResult | undefined> => {
    if (isBuiltin(request)) return atRunTime(request);
    if (request === 'mocha' && mochaFile) return atRunTime(mochaFile);
    const { path: file } = await resolve(request, { kind: 'require-call' });
    const isCommonJs = /\.(json|node)$/.test(file) || (/\.c?js$/.test(file) && !isEsm(file));
    return isCommonJs ? atRunTime(file) : undefined;
  };
  const define = { '__dirname': '__place.dirname', '__filename': '__place.filename', 'import.meta': '__place' };
  return { platform: 'node', define, plugins: [resolver(decide), fileLocations] };
}

/** Bundles everything but `vscode`, which is the only module that a web worker can load. */
export function forWorker({ mochaFile }: BundleRequest): Options {
  const decide = async (request: string, resolve: Resolve): Promise<OnResolveResult | undefined> => {
    if (request === 'mocha' && mochaFile) {
      const forwarders = `'${mochaFunctions}'.split(' ').map((name) => [name, { enumerable: true, get: () => globalThis[name] }])`;
      return generated(`Object.defineProperties({}, Object.fromEntries(${forwarders}))`);
    }
    if (!isBuiltin(request)) return undefined;
    const name = request.replace(/^node:/, '');
    if (name === 'assert/strict') return generated(`require('assert').strict`);
    const found = await resolve(name, ['assert', 'util'].includes(name) ? { resolveDir: __dirname } : {});
    if (found.errors.length === 0) return found;
    return {
      errors: [
        {
          text: `"${request}" is a module of Node.js, and these tests run in a web worker. It has "assert" and "util".`,
        },
      ],
    };
  };
  return { platform: 'browser', define: { 'import.meta': '{}' }, plugins: [resolver(decide)] };
}
