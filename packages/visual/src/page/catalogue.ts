import { type Fixture, type FixtureGroup, type FixtureOptions, themeNames } from './fixture-api';
import type { FixtureInfo } from './protocol';

export interface Entry {
  listed: FixtureInfo;
  options: FixtureOptions;
}

function isDefinition(value: unknown): value is Fixture | FixtureGroup {
  return ['fixture', 'group', 'variants'].includes((value as Fixture | undefined)?.kind ?? '');
}

function entriesOf(
  definition: unknown,
  place: string[],
  keys: string[],
  inherited: readonly string[],
  isVariant: boolean,
): Entry[] {
  const names = [...place, ...keys];
  const id = names.join('/');
  if (!isDefinition(definition)) throw new TypeError(`"${id}" is not a fixture. Wrap it in defineFixture().`);
  const labels = [...new Set([...inherited, ...(definition.options.labels ?? [])])];
  if (definition.kind !== 'fixture')
    return Object.entries(definition.entries).flatMap(([name, inner]) =>
      entriesOf(inner, place, [...keys, name], labels, definition.kind === 'variants'),
    );
  const { options } = definition;
  const { description, screenshot, theme = options.background === 'light' ? 'light' : 'dark' } = options;
  if (!themeNames.includes(theme))
    throw new TypeError(`"${id}" has the theme "${theme}". There are: ${themeNames.join(', ')}.`);
  return [
    { options, listed: { id, names, keys, labels, description, theme, tolerance: screenshot?.tolerance, isVariant } },
  ];
}

function placeOf(path: string | undefined, ofFile: string[]): string[] {
  if (path === undefined) return ofFile;
  const names = path.replace(/\/$/, () => `/${ofFile.at(-1)}`).split('/');
  if (names.includes('')) throw new TypeError(`The path "${path}" has an empty part.`);
  return names;
}

/** The fixtures among a file's exports. Other exports, such as helpers, are passed over. */
export function catalogueOf(exports: object, ofFile: string[]): Entry[] {
  const entries = Object.entries(exports).flatMap(([name, value]: [string, unknown]) =>
    isDefinition(value)
      ? entriesOf(value, placeOf(value.options.path, ofFile), name === 'default' ? [] : [name], [], false)
      : [],
  );
  if (entries.length === 0)
    throw new Error('The file exports no fixture. Write: export default defineFixture({ render(container) { ... } })');
  return entries;
}
