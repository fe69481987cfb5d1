import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { defaultSettings } from './default-settings';
import type { SessionOptions } from './options';
import type { Storage } from './storage';

/** Written when a language pack is installed, and not again at start-up. */
const keptFiles = ['languagepacks.json'];

/** Empties the profile and writes the settings, so that no run sees anything of the one before. */
export async function resetProfile({ profile }: Storage, options: SessionOptions): Promise<void> {
  await mkdir(profile, { recursive: true });
  for (const name of await readdir(profile)) {
    if (!keptFiles.includes(name)) await rm(path.join(profile, name), { recursive: true, force: true, maxRetries: 5 });
  }
  await mkdir(path.join(profile, 'User'));
  const settings = { ...defaultSettings, ...options.settings };
  await writeFile(path.join(profile, 'User', 'settings.json'), `${JSON.stringify(settings, undefined, 2)}\n`);
}
