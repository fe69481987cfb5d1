import type { Locator } from 'selenium-webdriver';
import type { Field } from '../in-page/protocol';
import { requireQuery } from './target';

function field(read: Field['read'], part: Locator | undefined, pattern?: string): Field {
  return { read, part: part && requireQuery(part), pattern };
}

/** The facts that can be read about an element, or about the first `part` of it. */
export const fields = {
  /** The text as shown; null when hidden. */
  text: (part?: Locator, pattern?: string): Field => field('text', part, pattern),
  /** The text of all matching parts, run together. */
  joinedText: (part: Locator, pattern?: string): Field => field('joinedText', part, pattern),
  /** The text of a part, with a line break for each child of it that is a `separator`. */
  splitText: (part: Locator, separator: Locator, pattern?: string): Field =>
    field({ splitAt: requireQuery(separator) }, part, pattern),
  shown: (part?: Locator): Field => field('shown', part),
  /** Set only if it is shown, is not transparent, and has nothing over its middle. */
  inPlainView: (): Field => field('inPlainView', undefined),
  value: (part?: Locator): Field => field('value', part),
  /** Null for a password field. */
  valueUnlessSecret: (part?: Locator): Field => field('valueUnlessSecret', part),
  focused: (part?: Locator): Field => field('focused', part),
  /** Null when hidden. `boxOf` takes it apart. */
  box: (part?: Locator): Field => field('box', part),
  /** Which of all the `owners` in the document it lies in, from 0. */
  placeOfOwner: (owners: Locator): Field => field({ placeOfOwner: requireQuery(owners) }, undefined),
  /** The text of the `beside` at its own height, or of the nearest on that side, inside the same `within`. */
  textBeside: (beside: Locator, within: Locator, side?: 'above' | 'below'): Field =>
    field({ textBeside: requireQuery(beside), within: requireQuery(within), side }, undefined),
  /** A computed CSS value, with a colour in hex and a text without its quotes; null if it draws nothing. */
  style: (name: string, part?: Locator, pseudo?: string): Field => field({ style: name, pseudo }, part),
  terminalText: (): Field => field('terminalText', undefined),
  /** The line that a terminal's cursor is on, as far as the cursor. */
  terminalLine: (part?: Locator): Field => field('terminalLine', part),
  /** Whether it has such a part, hidden or not. */
  has: (part: Locator): Field => field('present', part),
  hasClass: (name: string, part?: Locator): Field => field({ hasClass: name }, part),
  attribute: (name: string, part?: Locator, pattern?: string): Field => field({ attribute: name }, part, pattern),
};

/** What `fields.box` has read. All of it is 0 for a hidden element. */
export function boxOf(read: string | null | undefined): Record<'x' | 'y' | 'width' | 'height', number> {
  const [x = 0, y = 0, width = 0, height = 0] = (read ?? '').split(' ').map(Number);
  return { x, y, width, height };
}
