import { readdirSync } from 'node:fs';
import path from 'node:path';
import { messageOf, parseUserJson, readUserObject, readUserText, SetupError } from '@extest-ui/setup';
import type { GivenOptions } from './given';

function keybindingsIn(file: string): string {
  const keybindings = parseUserJson(readUserText(file, 'keybindings file'), file) ?? [];
  if (!Array.isArray(keybindings)) throw new SetupError(`${file}:1: a keybindings file has to hold a JSON array.`);
  return JSON.stringify(keybindings, undefined, 2);
}

function snippetsIn(folder: string): [string, string][] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => /\.(json|code-snippets)$/.test(name));
  } catch (error) {
    throw new SetupError(`The snippets folder ${folder} cannot be read.`, [messageOf(error)]);
  }
  return names.map((name) => [
    `snippets/${name}`,
    JSON.stringify(readUserObject(path.join(folder, name), 'snippets file'), undefined, 2),
  ]);
}

/**
 * Reads the files for the profile's `User` folder. They are read this early because they may be in the profile, which
 * the launch empties.
 */
export function readUserFiles({ codeKeybindings, codeSnippets }: GivenOptions): Record<string, string> {
  return {
    ...(codeKeybindings && { 'keybindings.json': keybindingsIn(path.resolve(codeKeybindings)) }),
    ...(codeSnippets && Object.fromEntries(snippetsIn(path.resolve(codeSnippets)))),
  };
}
