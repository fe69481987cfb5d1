import type { Snapshot } from './protocol';

async function asDataUrl(url: string): Promise<string> {
  const blob = await (await fetch(url, { signal: AbortSignal.timeout(1000) })).blob();
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = (): void => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

/** A rule's text, with its font embedded. The icons are a font, which a saved page could not fetch. */
async function textOfRule(rule: CSSRule, base: string): Promise<string> {
  const source = rule instanceof CSSFontFaceRule && /url\("([^"]+)"\)/.exec(rule.cssText)?.[1];
  if (!source || window !== top) return rule.cssText;
  const embedded = await asDataUrl(new URL(source, base).href).catch(() => source);
  return rule.cssText.replace(source, () => embedded);
}

function rulesOf(sheet: CSSStyleSheet): CSSRule[] {
  try {
    return [...sheet.cssRules];
  } catch {
    return []; // It comes from another origin.
  }
}

/** Copies a node into an inert document, where nothing loads or runs. State such as a field's value becomes markup. */
function copyOf(node: Node, inert: Document): Node {
  const copy = inert.importNode(node, false);
  if (node instanceof HTMLInputElement && copy instanceof Element) {
    copy.setAttribute('value', node.type === 'password' ? '' : node.value);
    copy.toggleAttribute('checked', node.checked);
  }
  if (node instanceof HTMLOptionElement) (copy as Element).toggleAttribute('selected', node.selected);
  if (node instanceof HTMLIFrameElement) (copy as Element).removeAttribute('src');
  const shadow = node instanceof Element && node.shadowRoot;
  if (shadow) {
    const template = copy.appendChild(inert.createElement('template'));
    template.setAttribute('shadowrootmode', 'open');
    for (const child of shadow.childNodes) template.content.append(copyOf(child, inert));
  }
  for (const child of node.childNodes) {
    if (!['SCRIPT', 'LINK', 'META', 'HEAD'].includes(child.nodeName)) copy.appendChild(copyOf(child, inert));
  }
  return copy;
}

export async function takeSnapshot(): Promise<Snapshot> {
  const { outerHTML } = copyOf(document.documentElement, document.implementation.createHTMLDocument()) as Element;
  const sheets = [...document.styleSheets].map(async (sheet) => {
    const rules = rulesOf(sheet).map((rule) => textOfRule(rule, sheet.href ?? document.baseURI));
    return (await Promise.all(rules)).join('\n');
  });
  const styles = (await Promise.all(sheets)).filter(Boolean);
  return { html: outerHTML, styles, width: innerWidth, height: innerHeight };
}
