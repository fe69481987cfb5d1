import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '@extest-ui/setup';

interface PackManifest {
  version: string;
  contributes?: { localizations?: { languageId: string; translations: { id: string; path: string }[] }[] };
}

/**
 * The profile's `languagepacks.json` for a locale. VS Code writes that file only after it has started, so
 * without this the first window of a fresh profile would be in English.
 * @param installed the folder of each installed extension, by id
 */
export function languagePackIndex(locale: string, installed: ReadonlyMap<string, string>): object {
  if (/^en(-|$)/.test(locale)) return {};
  const packs = [...installed].flatMap(([id, folder]) => {
    const { version, contributes } = JSON.parse(
      readFileSync(path.join(folder, 'package.json'), 'utf8'),
    ) as PackManifest;
    return (contributes?.localizations ?? []).map((pack) => ({
      ...pack,
      id,
      version,
      folder,
      language: pack.languageId.toLowerCase(),
    }));
  });
  const pack =
    packs.find(({ language }) => language === locale) ??
    packs.find(({ language }) => language === locale.split('-')[0]);
  if (!pack) {
    const suffix = { 'zh-cn': 'zh-hans', 'zh-tw': 'zh-hant' }[locale] ?? locale;
    throw new SetupError(`The language pack for "${locale}" is missing.`, [
      `Install it first: extest install-from-marketplace ms-ceintl.vscode-language-pack-${suffix}`,
    ]);
  }
  const { id, version, folder, language, translations } = pack;
  return {
    [language]: {
      hash: createHash('sha256')
        .update(id + version)
        .digest('hex')
        .slice(0, 32),
      extensions: [{ extensionIdentifier: { id }, version }],
      translations: Object.fromEntries(
        translations.map((translation) => [translation.id, path.join(folder, translation.path)]),
      ),
    },
  };
}
