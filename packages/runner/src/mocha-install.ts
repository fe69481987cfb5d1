import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Mocha from 'mocha';

/** Options as Mocha's own loader returns them. */
export type LoadedOptions = Record<string, unknown> & {
  _?: string[];
  require?: string[];
  file?: string[];
  ignore?: string[];
  extension?: string[];
  sort?: boolean;
  bail?: boolean;
};

/** A copy of Mocha, with the parts of its command line that read configuration. */
export interface MochaInstall {
  /** The CommonJS file that exports it, and the script that is it in a browser. */
  files: { node: string; browser: string };
  Mocha: typeof Mocha;
  loadOptions: (argv: string[]) => LoadedOptions;
  /** Loads `require` modules, and returns the root hooks and global fixtures that they export. */
  handleRequires: (modules: string[] | undefined) => Promise<object>;
}

const oldestSupportedMajor = 10;

function manifestSeenFrom(file: string): string | undefined {
  try {
    const require = createRequire(file);
    const { version } = require('mocha/package.json') as { version: string };
    return Number.parseInt(version, 10) >= oldestSupportedMajor ? require.resolve('mocha/package.json') : undefined;
  } catch {
    return undefined;
  }
}

/** The project's own Mocha if it has one: a test that imports `describe` must get the copy that runs it. */
export function findMocha(project: string): MochaInstall {
  const manifest = manifestSeenFrom(path.join(project, 'package.json')) ?? require.resolve('mocha/package.json');
  const fileOf = (name: string): string => {
    const stem = path.join(path.dirname(manifest), 'lib', name);
    return existsSync(`${stem}.cjs`) ? `${stem}.cjs` : `${stem}.js`;
  };
  const load = (name: string): unknown => createRequire(manifest)(fileOf(name));
  const files = { node: fileOf('mocha'), browser: path.join(path.dirname(manifest), 'mocha.js') };
  const { loadOptions } = load('cli/options') as MochaInstall;
  const { handleRequires } = load('cli/run-helpers') as MochaInstall;
  return { files, Mocha: load('mocha') as typeof Mocha, loadOptions, handleRequires };
}
