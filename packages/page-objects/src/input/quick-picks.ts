import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

export type PickFields = Record<
  'label' | 'description' | 'detail' | 'id' | 'highlighted' | 'separator' | 'heading' | 'hasButtons',
  Field
>;
export type Pick = Item<PickFields>;

/** The one widget behind the command palette, every quick pick and every input box. */
export function quickInput(): Target {
  const advice = 'If a command is about to open one, wait for it with InputBox.create().';
  return Target.inWorkbench('open input box', locators().InputBox.constructor, { closable: true, advice });
}

export function textFieldOf(input: Target): Target {
  return input.part('text field', locators().Input.input);
}

export function pickFields(): PickFields {
  const { Input, InputBox } = locators();
  return {
    label: fields.text(Input.quickPickLabel),
    description: fields.text(Input.quickPickDescription),
    detail: fields.text(Input.quickPickDetail),
    id: fields.attribute(Input.quickPickId, Input.quickPickEntry),
    highlighted: fields.attribute('class', Input.quickPickHighlight),
    heading: fields.text(Input.quickPickHeading),
    hasButtons: fields.has(Input.button),
    separator: fields.attribute('class', InputBox.separator),
  };
}

export function picksIn(input: Target): Collection<PickFields> {
  const { row, progress } = locators().InputBox;
  return new Collection({
    owner: input,
    noun: 'quick pick',
    each: row,
    fields: pickFields(),
    identity: ['label', 'description', 'detail', 'id'],
    virtual: 'list',
    busy: fields.shown(progress),
    include: ({ separator }) => separator === null,
  });
}
