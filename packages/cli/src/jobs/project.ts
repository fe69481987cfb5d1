// The steps that get the extension under test into the editor.
import { type Preparation, vsixFilesFrom } from '@extest-ui/session';
import { readManifest, type Vsix } from '@extest-ui/setup';
import type { Options } from '../options/options';
import { isPattern, resolveVsixPath } from '../vsix-path';

export function runsFromSource({ developmentPath, project }: Options): boolean {
  return developmentPath === project;
}

/** Packages the extension under test. Resolves to `[]` if the extension is loaded from its folder. */
export async function packageProject(preparation: Preparation, options: Options): Promise<Vsix[]> {
  if (runsFromSource(options)) return [];
  const { packagePath } = options.packageOptions;
  if (!packagePath || !isPattern(packagePath))
    return [await preparation.packageProject(packagePath && resolveVsixPath(options.packageOptions))];
  // A pattern names existing VSIX files. Packaging still runs first, because its build step may create them.
  await preparation.packageProject();
  return vsixFilesFrom(options.context, [resolveVsixPath(options.packageOptions)]);
}

export async function installProject(
  preparation: Preparation,
  options: Options,
  packaged: readonly Vsix[],
): Promise<void> {
  if (options.vsixSources.length === 0) await preparation.uninstallPreviousId();
  await preparation.install(packaged, { fromSource: runsFromSource(options) ? [readManifest(options.project)] : [] });
}

/** Gets the editor and its driver, and packages and installs the extension. */
export async function setUpProject(preparation: Preparation, options: Options): Promise<void> {
  const packaged = await packageProject(preparation, options);
  await (await preparation.editor()).provideDriver();
  await installProject(preparation, options, packaged);
}
