// Checks the project, and the files that the options name.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { classifyResources } from '@extest-ui/session';
import { installedIn } from '@extest-ui/session/out/extensions/extensions-folder';
import { furtherExtensions } from '@extest-ui/session/out/extensions/further-extensions';
import { languagePackIndex } from '@extest-ui/session/out/extensions/language-packs';
import {
  hasBuildStep,
  idOf,
  isPlainObject,
  type Manifest,
  messageOf,
  parseExtensionId,
  readManifest,
  readUserObject,
  readUserText,
  SetupError,
} from '@extest-ui/setup';
import type { Options } from '../options/options';
import type { Check } from './findings';

/** The manifest of the extension under test, or `undefined` if the project has no valid one. */
export function manifestOf({ project }: Options): Manifest | undefined {
  try {
    return readManifest(project);
  } catch {
    return undefined;
  }
}

/**
 * A folder with no extension gets only a note, as `run-tests` needs none. An invalid extension manifest is a problem.
 */
function checkExtension({ project, developmentPath }: Options): ReturnType<Check> {
  const file = path.join(project, 'package.json');
  const { engines } = existsSync(file) ? readUserObject(file, 'manifest') : { engines: undefined };
  if (developmentPath === project || (isPlainObject(engines) && engines.vscode)) return idOf(readManifest(project));
  return { note: `there is none in ${project}. setup-and-run has to be run in the folder of one.` };
}

/**
 * With `--offline`, checks that `--extension_id` is in the cache. The gallery is not asked: it depends on the editor.
 */
async function checkExtensionIds({ context, extensionIds }: Options): Promise<string | undefined> {
  if (!context.http.network.offline || extensionIds.length === 0) return undefined;
  const cached = await context.cache.installed<{ id: string; version: string }>('extensions');
  const names = extensionIds.map(({ id }) => id);
  const missing = names.filter((name) => {
    const { id, version } = parseExtensionId(name);
    return !cached.some(({ about }) => about.id === id && (version ?? about.version) === about.version);
  });
  if (missing.length > 0) throw new SetupError(`The cache lacks ${missing.join(', ')}, and --offline is set.`);
  return names.join(', ');
}

export function projectChecks(options: Options): Record<string, Check> {
  const { resources, extensionPaths, mochaConfig, customLocators, locale, extensionsFolder } = options;
  const manifest = manifestOf(options);
  const checkOfPaths =
    (names: readonly (string | undefined)[], check: () => unknown): Check =>
    async () => {
      if (!names.some(Boolean)) return undefined;
      try {
        await check();
        return names.join(', ');
      } catch (error) {
        const isMissing = names.some((name) => name && !existsSync(name));
        if (!isMissing || !manifest || !hasBuildStep(manifest) || options.developmentPath) throw error;
        return { note: `${messageOf(error)}\n  A run stops there, unless vscode:prepublish makes it.` };
      }
    };
  const dependencies = [manifest?.extensionDependencies ?? [], manifest?.extensionPack ?? []].flat();

  return {
    'Extension': () => checkExtension(options),
    'Files to open': checkOfPaths(resources, () => classifyResources(resources)),
    // No gallery is passed, because it is never used when there are no ids.
    'Further extensions': checkOfPaths(extensionPaths, async () =>
      (await furtherExtensions({ ...options, extensionIds: [] }, undefined as never)).map(readManifest),
    ),
    'From the gallery': () => checkExtensionIds(options),
    'Mocha config': checkOfPaths([mochaConfig], () => readUserText(mochaConfig as string, 'Mocha config')),
    'Locators': checkOfPaths([customLocators], () => readUserText(customLocators as string, 'locators file')),
    async 'Language'(): Promise<string | undefined> {
      // A language pack that the extension depends on may be missing now, since set-up installs it.
      if (locale && !dependencies.some((id) => /language-pack/i.test(id)))
        languagePackIndex(locale, await installedIn(extensionsFolder));
      return locale;
    },
  };
}
