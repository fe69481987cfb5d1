// Finds an element in a webview by its role, label or text.
import type { WebElement } from 'selenium-webdriver';
import { findElements } from '../driver/found-elements';
import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import { tolerate } from '../engine/leniency';
import { Miss, quote } from '../engine/miss';
import type { Target } from '../engine/target';
import type { AccessibleQuery } from '../in-page/protocol';

const othersShown = 12;

export function accessibleQuery(
  by: AccessibleQuery['by'],
  wanted: string | RegExp | undefined,
  role?: string,
): AccessibleQuery {
  if (by === 'role' && (typeof role !== 'string' || !/^[a-z-]+$/.test(role)))
    throw new TypeError(`findByRole takes an ARIA role in lower case, such as "button", not ${JSON.stringify(role)}.`);
  const isGiven = wanted instanceof RegExp || (typeof wanted === 'string' && wanted.trim() !== '');
  if (!isGiven && !(by === 'role' && wanted === undefined))
    throw new TypeError(`Expected a text or a regular expression to look for, not ${JSON.stringify(wanted)}.`);
  const words = wanted instanceof RegExp ? { source: wanted.source, flags: wanted.flags } : wanted;
  const facts = [
    ...(role ? [`the role ${quote(role)}`] : []),
    ...(wanted === undefined ? [] : [`the ${by === 'role' ? 'name' : by} ${quote(wanted)}`]),
  ];
  return { by, role, words, description: `with ${facts.join(' and ')}` };
}

async function whatItShows(page: Target): Promise<string> {
  const { result } = await ask({ op: 'webviewOutline', args: {}, frame: page.frame });
  const elements = (result ?? []).filter(({ kind }) => kind === 'element');
  const listed = elements.map(
    ({ values: { role, name, text, secret } }) => `${role ?? (secret ? 'field' : 'text')} ${quote(name || text || '')}`,
  );
  const more = listed.length > othersShown ? ` and ${listed.length - othersShown} more` : '';
  return listed.length > 0 ? `It shows: ${listed.slice(0, othersShown).join(', ')}${more}` : 'It shows nothing.';
}

/** Waits until the call's deadline for a match. */
export async function findAccessible(page: Target, query: AccessibleQuery): Promise<WebElement> {
  const absence = new Miss(`No element ${query.description} in the webview`);
  for (;;) {
    const found = await findElements({ scope: page, query, onlyFirst: false, absence, waitsForCover: true });
    if (found instanceof Miss) {
      if (currentCall().expired) throw found.with({ details: [await whatItShows(page)] }).toError();
      continue;
    }
    if (found.length > 1)
      tolerate({
        problem: `The webview has ${found.length} elements ${query.description}.`,
        fallback: 'The first was taken.',
        advice: 'Give a name or a text that only one has, or use findWebElements.',
      });
    return found[0] as WebElement;
  }
}
