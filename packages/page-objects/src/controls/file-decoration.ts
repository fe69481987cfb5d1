import { unlessAbsent } from '../engine/collection';
import { fields } from '../engine/fields';
import { Miss } from '../engine/miss';
import { observe } from '../engine/observe';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';

/**
 * What `FileDecorationProvider`s have added to a file's label, including VS Code's own for Git and for problems.
 * `getDecoration()` of a tree item or an editor tab returns it.
 */
export interface FileDecoration {
  /** The short text after the label, such as `M` for a modified file. */
  badge?: string;
  /**
   * The label's colour, as `#rrggbb`. If no provider gives a colour, or while the item is selected, it is the colour of
   * an ordinary label.
   */
  color?: string;
  /** The text that the decorations add to the label's tooltip, without the file's path. */
  tooltip?: string;
}

export async function decorationOf(owner: Target): Promise<FileDecoration | undefined> {
  const { label, badge, coloured, tooltipPattern } = locators().FileDecoration;
  const wanted = {
    badge: fields.style('content', badge, '::after'),
    color: fields.style('color', coloured),
    tooltip: fields.attribute('aria-label', label, tooltipPattern),
  };
  const none = new Miss('No decoration', { isItem: true });
  const found = await observe({ op: 'read', args: { fields: wanted }, target: owner }, (values) => {
    if (values instanceof Miss) return values;
    const shown = Object.entries(values).filter(([, value]) => value !== null);
    return shown.length > 0 ? (Object.fromEntries(shown) as FileDecoration) : none;
  });
  return unlessAbsent(found);
}
