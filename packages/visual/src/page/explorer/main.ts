// The page of `extest explore`. The build bundles it.
import { themeNames } from '../fixture-api';
import { describeThrown, type FixtureFile, routes, type Stage } from '../protocol';
import { sectionsOf } from './cards';
import { make, stageFrame } from './dom';
import { addressWith, change, isFound, type Item, setting } from './state';
import { style } from './style';
import { treeOf } from './tree';

const search = make('input', {
  type: 'search',
  placeholder: 'Search  ( / )',
  ariaLabel: 'Search',
  oninput: () => change('search', search.value),
});
const theme = make(
  'select',
  { onchange: () => change('theme', theme.value) },
  make('option', { value: '' }, "fixture's own"),
  ...themeNames.map((name) => make('option', {}, name)),
);
const width = make('input', {
  type: 'number',
  min: '1',
  step: '10',
  placeholder: 'own',
  onchange: () => change('width', width.value),
});
const home = make('a', {}, 'Fixtures');
const labels = make('div', { className: 'labels' });
const nav = make('nav', { ariaLabel: 'Fixtures' });
const place = make('strong');
const main = make('main', {}, make('p', { className: 'empty' }, 'Loading…'));

let items: Item[] = [];
let broken: HTMLElement[] = [];
/** A key for the cards on display. They are rebuilt only when it changes, since each has its own state. */
let shown: string | undefined;

function labelButton(label: string): HTMLElement {
  const isOn = label === setting('label');
  return make(
    'button',
    { className: 'label', ariaPressed: String(isOn), onclick: () => change('label', isOn ? '' : label) },
    label,
  );
}

function draw(): void {
  for (const [name, control] of [
    ['search', search],
    ['theme', theme],
    ['width', width],
  ] as const)
    if (control !== document.activeElement) control.value = setting(name);
  const found = items.filter(isFound);
  const within = found.filter(({ id }) => `${id}/`.startsWith(`${setting('show')}/`));
  const chosen = within.length > 0 ? within : found;
  home.href = addressWith('show', '');
  labels.replaceChildren(...[...new Set(items.flatMap((item) => item.labels))].sort().map(labelButton));
  nav.replaceChildren(treeOf(found));
  place.textContent =
    within.length > 0 ? setting('show').replaceAll('/', ' / ') : `${found.length} of ${items.length} fixtures`;

  const wanted = JSON.stringify([chosen.map(({ id }) => id), setting('theme'), setting('width')]);
  if (wanted !== shown)
    main.replaceChildren(
      ...broken,
      ...(chosen.length > 0 ? sectionsOf(chosen) : [make('p', { className: 'empty' }, 'No fixture matches.')]),
    );
  shown = wanted;
}

async function load(stage: Stage): Promise<void> {
  const files = (await (await fetch(routes.files)).json()) as FixtureFile[];
  const outcomes = await Promise.allSettled(
    files.map(async (file) => (await stage.list(file)).map((listed) => ({ ...listed, file }))),
  );
  items = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  broken = outcomes.flatMap((outcome, index) => {
    if (outcome.status === 'fulfilled') return [];
    const message = describeThrown(outcome.reason).message.replace(
      /^Failed to fetch dynamically.*/,
      'It cannot be compiled. The terminal says why.',
    );
    return make(
      'section',
      {},
      make('figure', {}, make('strong', {}, files[index]?.path), make('pre', { className: 'problem' }, message)),
    );
  });
  shown = undefined;
  draw();
}

document.head.append(make('style', {}, style));
document.body.append(
  make('aside', {}, make('h1', {}, home), search, labels, nav),
  make('header', {}, place, make('label', {}, 'Theme', theme), make('label', {}, 'Width', width)),
  main,
  Object.assign(stageFrame('List of fixtures', load), { hidden: true }),
);
addEventListener('hashchange', draw);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  search.focus();
});
