import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { heldFileTimeouts, removeFile, removeTree, replaceFile, unlessHeld } from '@extest-ui/setup';
import { defaultSettings } from './default-settings';
import { installedIn } from './extensions/extensions-folder';
import { languagePackIndex } from './extensions/language-packs';
import type { SessionOptions } from './options';
import type { Storage } from './storage';
import { makeProfileDisposable, profileMarker } from './storage-markers';

/** Each launch appends to these logs, so that a restart does not erase the reason for it. */
const launchLogs = ['editor', 'chromedriver'];

/** The files of the profile's `User` folder, by their path there. */
export function userFilesOf({ userFiles, settings }: SessionOptions): Record<string, string> {
  return { ...userFiles, 'settings.json': `${JSON.stringify({ ...defaultSettings, ...settings }, undefined, 2)}\n` };
}

/** Removes the last run's logs. One that somebody has open is left, which is harmless, since logs hold no state. */
async function removeLogs(profile: string, logsFolder: string): Promise<void> {
  const removals = [
    removeTree(path.join(profile, 'logs'), heldFileTimeouts.brief),
    ...launchLogs.map((name) => removeFile(path.join(logsFolder, `${name}.log`), heldFileTimeouts.brief)),
  ];
  await Promise.all(removals.map((removal) => removal.catch(unlessHeld)));
}

/** Empties the profile and writes the settings, so that no run sees anything of the one before. */
export async function resetProfile(
  { root, profile, logsFolder }: Storage,
  options: SessionOptions,
  { keepLogs }: { keepLogs: boolean },
): Promise<void> {
  const { locale, extensionsFolder } = options;
  const files = {
    ...Object.fromEntries(Object.entries(userFilesOf(options)).map(([name, text]) => [`User/${name}`, text])),
    ...(locale && {
      'languagepacks.json': JSON.stringify(languagePackIndex(locale, await installedIn(extensionsFolder))),
    }),
  };
  makeProfileDisposable(root, profile, options.settings);
  for (const name of await readdir(profile)) {
    if (name !== profileMarker && name !== 'logs') await removeTree(path.join(profile, name));
  }
  if (!keepLogs) await removeLogs(profile, logsFolder);
  for (const [name, text] of Object.entries(files)) replaceFile(path.join(profile, name), text);
}
