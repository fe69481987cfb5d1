import type { Structure } from '@extest-ui/locators';
import { findAccessible, isSecret } from './accessible';
import type { Beside, Field, Fields, Obstacle, Point, Query, Values } from './protocol';
import { readStyle } from './styles';
import { readTerminal } from './terminal';
import { isShown } from './visibility';

/** Filled in when the script is installed. */
export const structure = {} as Structure;

/** Carries an obstacle out of an operation. It is thrown inside the page, and returned to the engine as data. */
export class Blocked extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle.kind);
  }
}

export function queryAll(scope: Element | Document, query: Query): Element[] {
  if ('css' in query) {
    const hosts = scope instanceof Element ? [scope] : [...scope.querySelectorAll(structure.shadowHost)];
    const roots = [scope, ...hosts.flatMap(({ shadowRoot }) => shadowRoot ?? [])];
    return roots.flatMap((root) => [...root.querySelectorAll(query.css)]);
  }
  if ('by' in query) return findAccessible(scope, query);
  const found = document.evaluate(query.xpath, scope, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  return Array.from({ length: found.snapshotLength }, (_, index) => found.snapshotItem(index)).filter(
    (node) => node instanceof Element,
  );
}

export function parentOf(element: Element): Element | null {
  return element.parentElement ?? (element.parentNode instanceof ShadowRoot ? element.parentNode.host : null);
}

/** Like `contains`, but across shadow roots. */
export function containsDeep(outer: Element, inner: Element | null): boolean {
  for (let element = inner; element; element = parentOf(element)) if (element === outer) return true;
  return false;
}

export function elementAt({ x, y }: Point): Element | null {
  let element = document.elementFromPoint(x, y);
  for (let inner = element?.shadowRoot?.elementFromPoint(x, y); inner && inner !== element;) {
    element = inner;
    inner = element.shadowRoot?.elementFromPoint(x, y);
  }
  return element;
}

export function focusedElement(): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/** The text as it is shown, which is what WebDriver's "get text" gives. */
export function textOf(element: Element): string {
  const text = element instanceof HTMLElement ? element.innerText : (element.textContent ?? '');
  return text.replaceAll('\u00a0', ' ').trim();
}

export function closest(element: Element, query: Query): Element | undefined {
  return queryAll(document, query).findLast((candidate) => containsDeep(candidate, element));
}

/** The text of a nearby element, such as the line number beside a breakpoint, or the first line number below a lens. */
function textBeside(element: Element, { textBeside: query, within, side }: Beside): string | null {
  const { top, bottom } = element.getBoundingClientRect();
  const middle = (top + bottom) / 2;
  const owner = closest(element, within);
  const outside = queryAll(owner ?? document, query)
    .filter((candidate) => candidate.textContent && !containsDeep(element, candidate))
    .map((candidate) => ({ text: candidate.textContent, box: candidate.getBoundingClientRect() }))
    .sort((first, second) => first.box.top - second.box.top);
  if (side === 'above') return outside.findLast(({ box }) => box.top < top)?.text ?? null;
  return outside.find(({ box }) => middle < box.bottom && (side === 'below' || box.top <= middle))?.text ?? null;
}

function withoutDescription(element: Element): string {
  const text = textOf(element);
  const description = element.querySelector(structure.descriptionInLabel);
  return description ? text.slice(0, text.length - textOf(description).length).trimEnd() : text;
}

function readFact(element: Element, read: Field['read']): string | null {
  if (typeof read === 'object') {
    if ('attribute' in read) return element.getAttribute(read.attribute);
    if ('textBeside' in read) return textBeside(element, read);
    if ('splitAt' in read) {
      const separators: Node[] = queryAll(element, read.splitAt);
      return [...element.childNodes].map((node) => (separators.includes(node) ? '\n' : node.textContent)).join('');
    }
    if ('style' in read) return readStyle(getComputedStyle(element, read.pseudo), read.style) ?? null;
    if ('placeOfOwner' in read)
      return String(queryAll(document, read.placeOfOwner).findIndex((owner) => containsDeep(owner, element)));
    return element.classList.contains(read.hasClass) ? 'yes' : null;
  }
  if (read === 'terminalText' || read === 'terminalLine') return readTerminal(element, read);
  if (read === 'present') return 'yes';
  if (read === 'value') return (element as HTMLInputElement).value;
  if (read === 'valueUnlessSecret') return isSecret(element) ? null : (element as HTMLInputElement).value;
  if (read === 'focused') return containsDeep(element, focusedElement()) ? 'yes' : null;
  if (!isShown(element)) return null;
  if (read === 'text') return withoutDescription(element);
  const { x, y, width, height } = element.getBoundingClientRect();
  if (read === 'inPlainView') {
    const isOpaque = element.checkVisibility({ opacityProperty: true, checkOpacity: true });
    return isOpaque && width * height > 0 && containsDeep(element, elementAt({ x: x + width / 2, y: y + height / 2 }))
      ? 'yes'
      : null;
  }
  return read === 'box' ? [x, y, width, height].join(' ') : 'yes';
}

export function readField(owner: Element, { part, read, pattern }: Field): string | null {
  const elements = part ? queryAll(owner, part) : [owner];
  const [first] = elements;
  if (!first) return null;
  const value = read === 'joinedText' ? elements.map(({ textContent }) => textContent).join('') : readFact(first, read);
  return pattern && value !== null ? (new RegExp(pattern).exec(value)?.[1] ?? null) : value;
}

export function readFields(owner: Element, fields: Fields): Values {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, readField(owner, field)]));
}

/** An element in a few words, for an error message. */
export function describe(element: Element | null): string {
  if (!element) return 'nothing';
  for (const [selector, name] of Object.entries(structure.landmarks)) {
    const landmark = element.closest(selector);
    if (landmark) return `${name} ${quote(textOf(landmark.querySelector(structure.modalDialogText) ?? landmark))}`;
  }
  const classes = [...element.classList].slice(0, 3).map((name) => `.${name}`);
  const words = element.getAttribute('aria-label') ?? textOf(element);
  return `<${element.localName}${element.id ? `#${element.id}` : classes.join('')}>${words ? ` ${quote(words)}` : ''}`;
}

export function isInDialog(element: Element | null | undefined): boolean {
  return Boolean(element?.closest(structure.modalDialogBackdrop));
}

/** @param hoverAt where the pointer has to move for the cover to go away */
export function coveredBy(cover: Element | null, hoverAt?: Point): Blocked {
  return new Blocked({ kind: 'covered', by: describe(cover), byDialog: isInDialog(cover), hoverAt });
}

function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return JSON.stringify(line.length > 80 ? `${line.slice(0, 79)}…` : line);
}

/** The modal dialog on top, if one is open. */
export function openDialog(): Element | undefined {
  return [...document.querySelectorAll(structure.modalDialog)].findLast(isShown);
}
