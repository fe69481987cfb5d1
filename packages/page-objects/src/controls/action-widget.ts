import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

export function actionWidget(name: string): Target {
  return Target.inWorkbench(name, locators().ActionWidget.constructor, { closable: true });
}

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
