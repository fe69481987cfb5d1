import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { orThrow } from '../engine/miss';
import { click } from '../engine/pointer';
import { untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { Tree } from '../trees/tree';

function crumbsOf(breadcrumbs: Breadcrumbs): Collection<{ label: Field }> {
  const { item, label } = locators().Breadcrumbs;
  return new Collection({
    owner: targetOf(breadcrumbs),
    noun: 'breadcrumb',
    each: item,
    fields: { label: fields.text(label) },
  });
}

/**
 * The path above an editor: the folders, the file, and the symbols around the cursor. Get it from
 * `Editor.getBreadcrumbs()`.
 */
export class Breadcrumbs extends AbstractElement {
  /**
   * Returns the labels of the breadcrumbs, outermost first. VS Code adds the symbols a moment after the file has opened
   * or the cursor has moved, so use `waitFor` to check those.
   */
  @step
  async getLabels(): Promise<string[]> {
    // Where the cursor is in no symbol, there is an ellipsis with no label.
    return (await crumbsOf(this).all()).map(({ label }) => label).filter(Boolean);
  }

  /**
   * Clicks a breadcrumb, and then a row in the drop-down list that the click opens. Throws if either is missing.
   * @param breadcrumb the whole label of the breadcrumb
   * @param row the label of the file, folder or symbol to go to
   */
  @step
  async select(breadcrumb: string, row: string): Promise<void> {
    const picker = Target.inWorkbench('list of the breadcrumb', locators().Breadcrumbs.picker, { closable: true });
    await click((await crumbsOf(this).get(breadcrumb)).target, { mayRunExtension: true });
    await untilShown(picker);
    await click(orThrow(await new Tree(picker).search(row)).target, { mayRunExtension: true });
  }
}
