import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ancestorsOf, checkUserFile } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { loadWithinLimits } from './mocha-limits';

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
  /** Mocha's CommonJS entry point, and its browser build. */
  files: { node: string; browser: string };
  Mocha: typeof Mocha;
  loadOptions: (argv: string[]) => LoadedOptions;
  /** The manifest's `mocha` key and then the config file, which overrides it, both as they were written. */
  loadRawConfigs: (configFile: string | undefined) => LoadedOptions[];
  /** Loads `require` modules, and returns the root hooks and global fixtures that they export. */
  handleRequires: (modules: string[] | undefined) => Promise<object>;
}

interface OptionsModule extends Pick<MochaInstall, 'loadOptions'> {
  loadRc: (args: { config: string | undefined }) => LoadedOptions | undefined;
  loadPkgRc: (args: object) => LoadedOptions | undefined;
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

function nearestManifest(): string | undefined {
  return ancestorsOf(process.cwd())
    .map((folder) => path.join(folder, 'package.json'))
    .find((file) => existsSync(file));
}

/**
 * If the project's Mocha is too old to run the tests, makes `require('mocha')` in a test return our copy. The
 * `describe` of a copy that is not running would throw.
 */
function replaceOlderMocha(project: string, ours: string): void {
  try {
    require.cache[require.resolve('mocha', { paths: [project] })] ??= require.cache[ours];
  } catch {
    // The project has no Mocha.
  }
}

/** Finds the project's Mocha, or else ours. A test that imports `describe` must get the copy that runs it. */
export function findMocha(project: string): MochaInstall {
  // Check the manifest first, since Node.js reads it to resolve a module.
  checkUserFile(path.join(project, 'package.json'), 'manifest');
  const own = manifestSeenFrom(path.join(project, 'package.json'));
  const manifest = own ?? require.resolve('mocha/package.json');
  const fileOf = (name: string): string => {
    const stem = path.join(path.dirname(manifest), 'lib', name);
    return existsSync(`${stem}.cjs`) ? `${stem}.cjs` : `${stem}.js`;
  };
  const load = (name: string): unknown => createRequire(manifest)(fileOf(name));
  const files = { node: fileOf('mocha'), browser: path.join(path.dirname(manifest), 'mocha.js') };
  const { loadOptions, loadRc, loadPkgRc } = load('cli/options') as OptionsModule;
  const { findConfig } = load('cli/config') as { findConfig: () => string | null | undefined };
  const loadRawConfigs = (config: string | undefined): LoadedOptions[] => [
    loadWithinLimits(nearestManifest(), () => loadPkgRc({})),
    loadWithinLimits(config ?? findConfig() ?? undefined, () => loadRc({ config })),
  ];
  const { handleRequires } = load('cli/run-helpers') as MochaInstall;
  const install = { files, Mocha: load('mocha') as typeof Mocha, loadOptions, loadRawConfigs, handleRequires };
  if (!own) replaceOlderMocha(project, files.node);
  return install;
}
