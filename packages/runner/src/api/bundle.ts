import path from 'node:path';
import { SetupError } from '@extest-ui/setup';
import { build, type BuildFailure, type Message } from 'esbuild';
import { forNode, forWorker } from './bundle-plugins';
import { scriptNames } from './protocol';

export interface BundleRequest {
  project: string;
  runtime: 'node' | 'worker';
  /** Mocha's main file. Undefined for a module with `run()`, which brings its own test framework. */
  mochaFile: string | undefined;
  plugins: readonly string[];
  files: readonly string[];
}

export interface Bundle {
  /** An async function expression that fills in `BundleContents`. Calling it runs none of the user's files yet. */
  script: string;
  /** The map's source paths are relative to the project's folder. */
  sourceMap: string;
}

function entryFor({ runtime, mochaFile, plugins, files }: BundleRequest): string {
  const loaders = (names: readonly string[]): string =>
    names.map((name) => `[${JSON.stringify(name)}, () => import(${JSON.stringify(name)})]`).join(', ');
  const mocha = runtime === 'node' && mochaFile ? `require('mocha')` : 'undefined';
  return `Object.assign(__extest, { format: require('util').format, Mocha: ${mocha}, plugins: [${loaders(plugins)}], files: [${loaders(files)}] });`;
}

function describe({ text, location }: Message): string {
  return location && location.file !== '<stdin>'
    ? `${location.file}:${location.line}:${location.column + 1}: ${text}`
    : text;
}

export async function bundleTests(request: BundleRequest): Promise<Bundle> {
  const { project, runtime } = request;
  const { outputFiles } = await build({
    ...(runtime === 'node' ? forNode : forWorker)(request),
    stdin: { contents: entryFor(request), resolveDir: project },
    absWorkingDir: project,
    outfile: path.join(project, scriptNames.tests),
    write: false,
    bundle: true,
    // Only this format allows a top-level await. No import is left, so the output can be a function's body.
    format: 'esm',
    banner: { js: '(async function (require, __extest, process, global) {' },
    footer: { js: `})\n//# sourceURL=${scriptNames.tests}` },
    target: 'es2022',
    sourcemap: 'external',
    logLevel: 'silent',
  }).catch((error: BuildFailure) => {
    throw error.errors
      ? new SetupError('The tests cannot be bundled.', error.errors.slice(0, 10).map(describe))
      : error;
  });
  const textOf = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? '';
  return { script: textOf('.js'), sourceMap: textOf('.map') };
}
