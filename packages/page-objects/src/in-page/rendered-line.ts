import { structure } from './dom';
import type { Decoration, RenderedLine, Squiggle } from './protocol';
import { readStyle } from './styles';

type Look = Omit<Decoration, 'kind' | 'text'>;

interface Character {
  text: string;
  span: Element;
}

/** The last part of a decoration's class, which says what the element draws. */
const parts = { box: '0', inline: '1', gutter: '2', before: '3', after: '4' };

/** The types of decoration for which the element draws that part. */
function typesOf(element: Element, part: keyof typeof parts): string[] {
  return [...element.classList].flatMap((name) => {
    const [, type = '', drawn] = new RegExp(structure.editor.decorationClass).exec(name) ?? [];
    return drawn === parts[part] ? type : [];
  });
}

function lookOf(style: CSSStyleDeclaration, { hasText }: { hasText: boolean }): Look {
  const read = (name: string, usual?: string): string | undefined => {
    const value = readStyle(style, name);
    return value === usual ? undefined : value;
  };
  const side = ['top', 'right', 'bottom', 'left'].find((name) => read(`border-${name}-style`));
  const look: Look = {
    backgroundColor: read('background-color'),
    borderColor: side && read(`border-${side}-color`),
    outlineColor: read('outline-style') && read('outline-color'),
    ...(hasText && {
      color: read('color'),
      fontStyle: read('font-style'),
      fontWeight: read('font-weight', '400'),
      textDecoration: read('text-decoration-line'),
      opacity: read('opacity', '1'),
    }),
  };
  return Object.fromEntries(Object.entries(look).filter(([, value]) => value !== undefined));
}

function textIn({ textContent }: Element): string {
  return (textContent ?? '').replace(/[\u00a0\u200a]/g, ' ').replaceAll('\u200c', '');
}

function ownTextIn(span: Element): string {
  if (span.matches(structure.editor.injectedText)) return '';
  return span.matches(structure.editor.whitespace) ? textIn(span).replace(/./g, ' ') : textIn(span);
}

function liesIn(span: Element, offset: number, box: Element): boolean {
  const range = document.createRange();
  range.setStart(span.firstChild as Node, offset);
  range.setEnd(span.firstChild as Node, offset + 1);
  const { x, y, width, height } = range.getBoundingClientRect();
  const { left, right, top, bottom } = box.getBoundingClientRect();
  return x + width / 2 > left && x + width / 2 < right && y + height / 2 > top && y + height / 2 < bottom;
}

/** VS Code colours a decoration's letters in the line, and draws its background and border as a box behind that. */
function textDecorations(spans: readonly Element[], boxes: readonly Element[]): Decoration[] {
  const found: Decoration[] = [];
  const emptyBoxes = new Set(boxes);
  let open = new Map<string, Decoration>();
  const add = ({ text, span }: Character, behind: readonly Element[]): void => {
    const drawn = [
      ...behind.flatMap((element) => typesOf(element, 'box').map((type) => ({ type, element }))),
      ...typesOf(span, 'inline').map((type) => ({ type, element: span })),
    ];
    const next = new Map<string, Decoration>();
    for (const { type, element } of drawn) {
      const known = next.get(type) ?? open.get(type);
      const decoration = known ?? { kind: 'text', text: '' };
      if (!known) found.push(decoration);
      if (!open.has(type)) Object.assign(decoration, lookOf(getComputedStyle(element), { hasText: element === span }));
      next.set(type, decoration);
    }
    for (const decoration of (open = next).values()) decoration.text += text;
  };
  for (const span of spans)
    for (const [offset, text] of ownTextIn(span).split('').entries()) {
      const behind = boxes.filter((box) => liesIn(span, offset, box));
      behind.forEach((box) => emptyBoxes.delete(box));
      add({ text, span }, behind);
    }
  const empty = [...emptyBoxes].map((box) => lookOf(getComputedStyle(box), { hasText: false }));
  return [...found, ...empty.map((look): Decoration => ({ kind: 'text', text: '', ...look }))];
}

function attachments(span: Element): Decoration[] {
  return (['before', 'after'] as const).flatMap((kind) => {
    if (typesOf(span, kind).length === 0) return [];
    const style = getComputedStyle(span, `::${kind}`);
    const content = (readStyle(style, 'content') ?? '').replaceAll('\u00a0', ' ');
    const shown = style.content.startsWith('url(') ? { text: '', icon: content } : { text: content };
    return { kind, ...shown, ...lookOf(style, { hasText: shown.text !== '' }) };
  });
}

/** The text of each run of adjacent spans that match `css`. An inlay hint has a span for each part and each padding. */
function runsAmong(spans: readonly Element[], css: string): string[] {
  const texts = spans.map((span) => (span.matches(css) ? textIn(span) : '\n'));
  return texts
    .join('')
    .split('\n')
    .map((run) => run.trim())
    .filter(Boolean);
}

function textOver(box: Element, spans: readonly Element[]): string {
  return spans
    .flatMap((span) =>
      ownTextIn(span)
        .split('')
        .filter((_, offset) => liesIn(span, offset, box)),
    )
    .join('');
}

function inReadingOrder(boxes: readonly Element[]): Element[] {
  const placeOf = (box: Element): DOMRect => box.getBoundingClientRect();
  return boxes.toSorted(
    (first, second) => placeOf(first).y - placeOf(second).y || placeOf(first).x - placeOf(second).x,
  );
}

export function readRenderedLine(editor: Element, line: number): RenderedLine | null {
  const { root, lineNumber, row, box, glyph, inlayHint, link, swatch, highlight } = structure.editor;
  const { squiggleClass, foldingArrow, collapsedArrow } = structure.editor;
  // A peek view or a comment has an editor of its own inside.
  const own = (css: string): { element: Element; top: number; middle: number }[] =>
    [...editor.querySelectorAll(css)]
      .filter((element) => element.closest(root) === editor)
      .map((element) => {
        const { top, bottom } = element.getBoundingClientRect();
        return { element, top, middle: (top + bottom) / 2 };
      })
      .sort((first, second) => first.top - second.top);
  // The rows that a long line wraps onto have no number.
  const numbers = own(lineNumber).filter(({ element }) => element.textContent);
  const place = numbers.findIndex(({ element }) => element.textContent === String(line));
  if (place < 0) return null;
  const from = numbers[place]?.top ?? 0;
  const to = numbers[place + 1]?.top ?? Infinity;
  const onLine = (css: string): Element[] =>
    own(css).flatMap(({ element, middle }) => (middle > from && middle < to ? element : []));

  const spans = onLine(row).flatMap((each) => [...each.querySelectorAll(':scope > span span')]);
  const gutter = onLine(glyph)
    .filter((element) => typesOf(element, 'gutter').length > 0)
    .map((element): Decoration => ({
      kind: 'gutter',
      text: '',
      icon: readStyle(getComputedStyle(element), 'background-image'),
    }));
  const boxes = onLine(box).filter((element) => typesOf(element, 'box').length > 0);
  return {
    tokens: spans.map((span) => ({
      text: ownTextIn(span).replace(/\s/g, ''),
      color: readStyle(getComputedStyle(span), 'color') ?? '#00000000',
    })),
    inlayHints: runsAmong(spans, inlayHint),
    links: runsAmong(spans, link),
    swatches: spans.flatMap(
      (span) => (span.matches(swatch) && readStyle(getComputedStyle(span), 'background-color')) || [],
    ),
    highlights: inReadingOrder(onLine(highlight)).map((each) => textOver(each, spans)),
    squiggles: inReadingOrder(onLine(box)).flatMap((each) => {
      const severity = new RegExp(squiggleClass).exec(each.className)?.[1] as Squiggle['severity'] | undefined;
      return severity ? { severity, text: textOver(each, spans) } : [];
    }),
    folding: onLine(foldingArrow).map((arrow) => (arrow.matches(collapsedArrow) ? 'collapsed' : 'expanded')),
    decorations: [...gutter, ...textDecorations(spans, boxes), ...spans.flatMap(attachments)],
  };
}
