import { readFileSync } from 'node:fs';
import path from 'node:path';
import { vsixOf } from './services';

/** A pack for "de" that turns each of this editor's texts into something else, and keeps its placeholders. */
export function languagePackFor(vscodeFolder: string) {
  const read = (name: string) => JSON.parse(readFileSync(path.join(vscodeFolder, 'out', name), 'utf8'));
  const messages: string[] = read('nls.messages.json');
  const translate = (text: string) =>
    text.replace(/\$\([\w~-]+\)|\{\w+\}|\]\(.*?\)|[aeo]/g, (match) => ({ a: 'ä', e: 'ë', o: 'ö' })[match] ?? match);
  const contents = Object.fromEntries(
    read('nls.keys.json').map(([module, keys]) => [
      module,
      Object.fromEntries(keys.map((key) => [key, translate(messages.shift()!)])),
    ]),
  );
  const localizations = [
    {
      languageId: 'de',
      languageName: 'German',
      localizedLanguageName: 'Deutsch',
      translations: [{ id: 'vscode', path: './main.i18n.json' }],
    },
  ];
  return vsixOf(
    { name: 'language-pack-de', main: undefined, activationEvents: undefined, contributes: { localizations } },
    { 'extension/main.i18n.json': JSON.stringify({ version: '1.0.0', contents }) },
  );
}
