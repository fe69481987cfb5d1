import type { FixtureFile, FixtureInfo } from '../protocol';

export interface Item extends FixtureInfo {
  file: FixtureFile;
}

/** The explorer's state. It is kept in the URL's hash, so that it survives a reload and can be shared. */
export type Setting = 'show' | 'search' | 'label' | 'theme' | 'width';

export function setting(name: Setting): string {
  return new URLSearchParams(location.hash.slice(1)).get(name) ?? '';
}

export function addressWith(name: Setting, value: string): string {
  const settings = new URLSearchParams(location.hash.slice(1));
  if (value) settings.set(name, value);
  else settings.delete(name);
  return `#${String(settings)}`;
}

export function change(name: Setting, value: string): void {
  location.replace(addressWith(name, value));
}

export function isFound({ id, labels }: Item): boolean {
  const words = setting('search').toLowerCase().split(/\s+/);
  return words.every((word) => id.toLowerCase().includes(word)) && ['', ...labels].includes(setting('label'));
}

/** The items by their name at that depth. Those that end above it are left out. */
export function byName(items: readonly Item[], depth: number): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const name = item.names[depth];
    if (name !== undefined) groups.set(name, [...(groups.get(name) ?? []), item]);
  }
  return groups;
}
