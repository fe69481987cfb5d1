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
  const load = (name: string): unknown => {
    const stem = path.join(path.dirname(manifest), 'lib', name);
    return createRequire(manifest)(existsSync(`${stem}.cjs`) ? `${stem}.cjs` : `${stem}.js`);
  };
  const { loadOptions } = load('cli/options') as MochaInstall;
  const { handleRequires } = load('cli/run-helpers') as MochaInstall;
  return { Mocha: load('mocha') as typeof Mocha, loadOptions, handleRequires };
}
