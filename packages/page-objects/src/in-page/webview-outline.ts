// Runs in a webview's outer frame, which can read its content even where the webview itself may run no script.
import {
  accessibleNameOf,
  childrenOf,
  finderIn,
  isLabelled,
  isPerceivable,
  isSecret,
  roleOf,
  shownText,
} from './accessible';
import { structure } from './dom';
import { nameOf } from './nodes';
import type { OutlineNode } from './protocol';

type Finder = ReturnType<typeof finderIn>;

const controlRoles =
  /^(button|link|checkbox|radio|textbox|searchbox|combobox|slider|spinbutton|switch|tab|option|treeitem|menuitem.*)$/;
const tellingRoles = /^(heading|img|status|alert|progressbar|meter)$/;
const mostListed = 100;
/** A longer text is cut short, and so cannot be looked for. */
const longestText = 200;

export function webviewContent(): Document | undefined {
  return document.querySelector<HTMLIFrameElement>(structure.webviewContent)?.contentDocument ?? undefined;
}

export function isControl(element: Element): boolean {
  const isNative = element.matches('input, select, textarea, summary, [contenteditable]:not([contenteditable=false])');
  return isNative || controlRoles.test(roleOf(element) ?? '');
}

/** The text of a field. Null for a password, and for an element that is not a text field. */
export function textInField(element: Element): string | null {
  if (isSecret(element)) return null;
  if ((element as Partial<HTMLElement>).isContentEditable) return (element as HTMLElement).innerText;
  const isField = element.matches(
    'select, textarea, input:not([type=checkbox], [type=radio], [type=button], [type=submit], [type=reset])',
  );
  return isField ? (element as HTMLInputElement).value : null;
}

/** A CSS selector that matches only this element. Undefined inside a shadow root, which no selector reaches. */
function selectorOf(element: Element): string | undefined {
  const { ownerDocument: page, parentElement: parent, localName } = element;
  if (element.getRootNode() !== page) return undefined;
  const byAttribute = ['data-testid', 'name'].flatMap((name) => {
    const value = element.getAttribute(name);
    return value ? `[${name}="${value.replace(/["\\]/g, '\\$&')}"]` : [];
  });
  const own = [...(element.id ? [`#${CSS.escape(element.id)}`] : []), ...byAttribute, CSS.escape(localName)];
  const unique = own.find((css) => !/[\n\r\f]/.test(css) && page.querySelectorAll(css).length === 1);
  if (unique || !parent) return unique;
  const alike = [...parent.children].filter((sibling) => sibling.localName === localName);
  return `${selectorOf(parent)} > ${CSS.escape(localName)}${alike.length > 1 ? `:nth-of-type(${alike.indexOf(element) + 1})` : ''}`;
}

/** An element's outline node. Its `by` is the first kind of query that finds this element and no other. */
export function describeElement(
  element: Element,
  find: Finder = finderIn(element.ownerDocument.documentElement),
): OutlineNode {
  const role = roleOf(element) ?? undefined;
  const text = shownText(element);
  const isNamedByRole = isControl(element) || tellingRoles.test(role ?? '');
  const name = isNamedByRole || isLabelled(element) ? accessibleNameOf(element) : '';
  const ways = {
    name: Boolean(role && name) && name.length <= longestText && ({ by: 'role', role, words: name } as const),
    label: name !== '' && name.length <= longestText && ({ by: 'label', words: name } as const),
    role: Boolean(role) && isNamedByRole && ({ by: 'role', role } as const),
    text: text !== '' && text.length <= longestText && ({ by: 'text', words: text } as const),
  };
  const [by = 'css'] =
    Object.entries(ways).find(([, query]) => {
      const found = query ? find(query) : [];
      return found.length === 1 && found[0] === element;
    }) ?? [];
  const isCheckable = element.matches('input:is([type=checkbox], [type=radio])');
  const values = {
    by,
    role: role ?? null,
    name,
    text: text.slice(0, 10 * longestText),
    // WebDriver breaks lines in its own way, so `getText()` can be predicted only for a text of one line.
    shownText:
      text.length <= longestText && !(element as Partial<HTMLElement>).innerText?.trim().includes('\n') ? text : null,
    css: by === 'css' ? (selectorOf(element) ?? null) : null,
    tag: element.localName,
    inputType: element.localName === 'input' ? (element as HTMLInputElement).type : null,
    value: textInField(element),
    secret: isSecret(element) ? 'yes' : null,
    checked: isCheckable ? String((element as HTMLInputElement).checked) : null,
    ariaChecked: element.getAttribute('aria-checked'),
    disabled: element.matches(':disabled, [aria-disabled=true]') ? 'yes' : null,
  };
  return { kind: 'element', node: nameOf(element), values, parts: [] };
}

function isInView(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  const view = element.ownerDocument.defaultView;
  return bottom >= 0 && top <= (view?.innerHeight ?? 0);
}

/**
 * The controls and texts to list, in order. Within a text only controls are listed, since the text includes the rest.
 */
function worthListing(element: Element, isInText: boolean): Element[] {
  if (!element.checkVisibility() && getComputedStyle(element).display !== 'contents') return [];
  if (isControl(element) && isPerceivable(element)) return [element];
  const hasOwnText = [...element.childNodes].some(
    (node) => node.nodeType === Node.TEXT_NODE && node.textContent?.trim(),
  );
  const namesControl = Boolean((element as Partial<HTMLLabelElement>).control);
  const isText =
    !isInText && !namesControl && isPerceivable(element) && (hasOwnText || tellingRoles.test(roleOf(element) ?? ''));
  return [
    ...(isText ? [element] : []),
    ...childrenOf(element).flatMap((child) => worthListing(child, isInText || isText)),
  ];
}

export function readWebviewOutline(): OutlineNode[] | null {
  // The engine also asks from within the content, to say what a search could have found there.
  const page = document.querySelector(structure.webviewContent) || parent === top ? webviewContent() : document;
  if (!page?.body || document.querySelector(structure.loadingWebviewContent)) return null;
  const all = worthListing(page.body, false);
  const find = finderIn(page.documentElement);
  const nodes = all
    .filter(isInView)
    .slice(0, mostListed)
    .map((element) => describeElement(element, find));
  const rest = {
    kind: 'rest',
    node: '',
    values: { count: String(all.length - nodes.length) },
    parts: [],
  };
  return nodes.length < all.length ? [...nodes, rest] : nodes;
}
