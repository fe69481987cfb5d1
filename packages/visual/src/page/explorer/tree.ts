import { make } from './dom';
import { addressWith, byName, type Item, setting } from './state';

const folded = new Set<string>();

function branch(items: readonly Item[], from: number): HTMLElement {
  const { names } = items[0] as Item;
  let depth = from;
  // A folder whose only child is another folder shares a row with it.
  while (items.every((item) => item.names.length > depth + 2) && byName(items, depth + 1).size === 1) depth++;
  const id = names.slice(0, depth + 1).join('/');
  const inner = byName(items, depth + 1);
  const link = make(
    'a',
    { href: addressWith('show', id), title: id, ariaCurrent: String(id === setting('show')) },
    make('span', {}, names.slice(from, depth + 1).join('/')),
  );
  if (inner.size === 0) return make('li', { className: 'leaf' }, link);
  link.append(make('small', {}, String(items.length)));
  if (items.every((item) => item.isVariant && item.names.length === depth + 2))
    return make('li', { className: 'leaf variants' }, link);

  const details = make(
    'details',
    { open: !folded.has(id) || setting('search') !== '' },
    make('summary', {}, link),
    treeOf(items, depth + 1),
  );
  details.addEventListener('toggle', () => folded[details.open ? 'delete' : 'add'](id));
  return make('li', {}, details);
}

export function treeOf(items: readonly Item[], depth: number = 0): HTMLElement {
  return make('ul', {}, ...[...byName(items, depth).values()].map((group) => branch(group, depth)));
}
