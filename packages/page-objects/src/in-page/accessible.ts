// Finds elements by role, label or text, as a user or a screen reader does. This code also reads a webview's content
// from its outer frame, so it avoids `instanceof`: each frame has classes of its own.
import { computeAccessibleName, getRole } from 'dom-accessibility-api';
import type { AccessibleQuery } from './protocol';
import { isShown } from './visibility';

const secrets = new WeakSet<Element>();
/** The ids and names of secret fields, since a framework may replace a field's element with a new one. */
const secretNames = new Set<string>();

/**
 * Whether the element is a password field. In a webview, a field stays secret after a "show password" button has
 * changed its type. In the workbench it does not, because one field there serves all inputs.
 */
export function isSecret(element: Element): boolean {
  const isPassword = element.matches('input[type=password i], [autocomplete*=password i]');
  const names = element.localName === 'input' ? [element.id, element.getAttribute('name') ?? ''].filter(Boolean) : [];
  if (isPassword && window !== top) {
    secrets.add(element);
    for (const name of names) secretNames.add(name);
  }
  return isPassword || secrets.has(element) || names.some((name) => secretNames.has(name));
}

export function childrenOf(element: Element): Element[] {
  return [...(element.shadowRoot?.children ?? []), ...element.children];
}

export function isPerceivable(element: Element): boolean {
  return isShown(element) && !element.closest('[aria-hidden=true], [inert]');
}

function descendantsOf(element: Element): Element[] {
  return childrenOf(element).flatMap((child) => [child, ...descendantsOf(child)]);
}

function evenOut(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function shownText(element: Element): string {
  return evenOut((element as Partial<HTMLElement>).innerText ?? element.textContent ?? '');
}

export function roleOf(element: Element): string | null {
  return getRole(element);
}

export function accessibleNameOf(element: Element): string {
  // A label's name includes the value of a field inside it, which would give away a revealed password.
  const holdsSecret = [...element.querySelectorAll('input')].some(
    (field) => isSecret(field) && field.type !== 'password',
  );
  return holdsSecret ? '' : evenOut(computeAccessibleName(element, { computedStyleSupportsPseudoElements: true }));
}

export function isLabelled(element: Element): boolean {
  return (
    Boolean((element as Partial<HTMLInputElement>).labels?.length) || element.matches('[aria-label], [aria-labelledby]')
  );
}

function remembering<T>(read: (element: Element) => T): (element: Element) => T {
  const known = new Map<Element, T>();
  return (element) => (known.has(element) ? known : known.set(element, read(element))).get(element) as T;
}

/** Gives a function that answers queries. It caches what it reads, so discard it before the DOM can change. */
export function finderIn(scope: Element): (query: Omit<AccessibleQuery, 'description'>) => Element[] {
  const elements = descendantsOf(scope).filter(isPerceivable);
  const role = remembering(roleOf);
  const name = remembering(accessibleNameOf);
  const text = remembering(shownText);
  return (query) => {
    const { words } = query;
    const pattern = typeof words === 'object' ? new RegExp(words.source, words.flags) : undefined;
    const whole = typeof words === 'string' ? evenOut(words) : undefined;
    const fits = (shown: string): boolean => (pattern ? shown.search(pattern) >= 0 : shown === whole);
    if (query.by === 'role')
      return elements.filter((each) => role(each) === query.role && (words === undefined || fits(name(each))));
    if (query.by === 'label') return elements.filter((each) => isLabelled(each) && fits(name(each)));
    const matches = elements.filter((each) => text(each) !== '' && fits(text(each)));
    return matches.filter((outer) => !matches.some((inner) => inner !== outer && outer.contains(inner)));
  };
}

export function findAccessible(scope: Element | Document, query: AccessibleQuery): Element[] {
  return finderIn('documentElement' in scope ? scope.documentElement : scope)(query);
}
