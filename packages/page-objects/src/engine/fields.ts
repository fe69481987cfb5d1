import type { Locator } from 'selenium-webdriver';
import type { Field } from '../in-page/protocol';
import { requireQuery } from './target';

function field(read: Field['read'], part: Locator | undefined, pattern?: string): Field {
  return { read, part: part && requireQuery(part), pattern };
}

/** The facts that can be read about an element, or about the first `part` of it. */
export const fields = {
  /** The text as shown. Null if the element is hidden. */
  text: (part?: Locator, pattern?: string): Field => field('text', part, pattern),
  /** The text of all matching parts, run together. */
  joinedText: (part: Locator, pattern?: string): Field => field('joinedText', part, pattern),
  /** The text of `part`, with a line break in place of each child that matches `separator`. */
  splitText: (part: Locator, separator: Locator, pattern?: string): Field =>
    field({ splitAt: requireQuery(separator) }, part, pattern),
  shown: (part?: Locator): Field => field('shown', part),
  /** Set only if the element is shown, is not transparent, and has nothing over its centre. */
  inPlainView: (): Field => field('inPlainView', undefined),
  value: (part?: Locator): Field => field('value', part),
  /** Null for a password field. */
  valueUnlessSecret: (part?: Locator): Field => field('valueUnlessSecret', part),
  focused: (part?: Locator): Field => field('focused', part),
  /** The bounding box as text, which `boxOf` parses. Null if the element is hidden. */
  box: (part?: Locator): Field => field('box', part),
  /** The index, from 0, of the element's owner among all the `owners` in the document. */
  placeOfOwner: (owners: Locator): Field => field({ placeOfOwner: requireQuery(owners) }, undefined),
  /** The text of the `beside` element at the same height, or of the nearest on `side`, within the same `within`. */
  textBeside: (beside: Locator, within: Locator, side?: 'above' | 'below'): Field =>
    field({ textBeside: requireQuery(beside), within: requireQuery(within), side }, undefined),
  /**
   * A computed CSS value, with colours in hex and strings unquoted. Null if the value draws nothing, as `none` does.
   */
  style: (name: string, part?: Locator, pseudo?: string): Field => field({ style: name, pseudo }, part),
  terminalText: (): Field => field('terminalText', undefined),
  /** The line that a terminal's cursor is on, as far as the cursor. */
  terminalLine: (part?: Locator): Field => field('terminalLine', part),
  /** Set if the element has such a part, hidden or not. */
  has: (part: Locator): Field => field('present', part),
  hasClass: (name: string, part?: Locator): Field => field({ hasClass: name }, part),
  attribute: (name: string, part?: Locator, pattern?: string): Field => field({ attribute: name }, part, pattern),
};

/** Parses a value of `fields.box`. All four numbers are 0 for a hidden element. */
export function boxOf(read: string | null | undefined): Record<'x' | 'y' | 'width' | 'height', number> {
  const [x = 0, y = 0, width = 0, height = 0] = (read ?? '').split(' ').map(Number);
  return { x, y, width, height };
}
