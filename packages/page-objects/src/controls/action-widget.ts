import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

/** The pop-up list that quick fixes open in, as do some drop-downs in newer versions of VS Code. */
export function actionWidget(name: string): Target {
  return Target.inWorkbench(name, locators().ActionWidget.constructor, { closable: true });
}

/** The rows of an action widget that can be chosen, without its headings and separators. */
export function entriesIn(widget: Target): Collection<Record<'label' | 'isAction', Field>> {
  const { row, rowTitle, actionClass } = locators().ActionWidget;
  const entryFields = { label: fields.text(rowTitle), isAction: fields.hasClass(actionClass) };
  return new Collection({
    owner: widget,
    noun: 'item',
    each: row,
    fields: entryFields,
    virtual: 'list',
    include: ({ isAction }) => isAction !== null,
  });
}
