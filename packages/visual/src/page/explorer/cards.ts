import type { ThemeName } from '../fixture-api';
import { describeThrown, stageSize, type Watcher } from '../protocol';
import { make, stageFrame } from './dom';
import { addressWith, type Item, setting } from './state';

/** Each card is a page of its own, so it is loaded only when it scrolls near the viewport. */
const whenNear = new WeakMap<Element, () => void>();
const observer = new IntersectionObserver(
  (changes) => {
    for (const { target } of changes.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      whenNear.get(target)?.();
    }
  },
  { rootMargin: '200px' },
);

function card({ id, names, labels, description, file }: Item): HTMLElement {
  const screen = make('div', { className: 'screen loading' });
  const problem = make('pre', { className: 'problem' });
  const log = make('ol', { className: 'messages' });
  const view = { theme: (setting('theme') as ThemeName) || undefined, width: Number(setting('width')) || undefined };
  const size = make('small');
  const update: Watcher = ({ area: { width, height }, messages, error }) => {
    screen.classList.remove('loading');
    Object.assign(screen.style, { width: `${width}px`, height: `${height}px` });
    Object.assign(frame, { width: Math.max(width, stageSize.width), height: Math.max(height, stageSize.height) });
    size.textContent = width ? `${width} × ${height}` : '';
    problem.textContent = error ? `${error.name}: ${error.message}` : '';
    log.replaceChildren(...messages.slice(-20).map((message) => make('li', {}, JSON.stringify(message))));
  };
  const failed = (error: unknown): void =>
    update({ area: { x: 0, y: 0, width: 0, height: 0 }, messages: [], error: describeThrown(error) });
  const frame = stageFrame(id, (stage) =>
    stage
      .list(file)
      .then(() => stage.play(id, view, update))
      .catch(failed),
  );
  Object.assign(frame, stageSize);
  whenNear.set(screen, () => screen.append(frame));
  observer.observe(screen);
  const caption = make(
    'figcaption',
    {},
    make('a', { href: addressWith('show', id) }, names.at(-1)),
    ...labels.map((label) => make('span', { className: 'label' }, label)),
    size,
  );
  return make('figure', {}, caption, description && make('p', {}, description), screen, problem, log);
}

/** A section for each group. Variants lie side by side. */
export function sectionsOf(items: readonly Item[]): HTMLElement[] {
  observer.disconnect();
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = item.names.slice(0, -1).join(' / ');
    groups.set(group, [...(groups.get(group) ?? []), item]);
  }
  return [...groups].map(([title, group]) =>
    make(
      'section',
      {},
      title && make('h2', {}, title),
      make('div', { className: group.every(({ isVariant }) => isVariant) ? 'row' : 'column' }, ...group.map(card)),
    ),
  );
}
