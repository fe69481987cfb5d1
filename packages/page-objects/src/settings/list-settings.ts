import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { replaceText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { read, untilGone, untilShown } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { saving, Setting } from './settings';

type ButtonName = 'editButton' | 'removeButton' | 'okButton' | 'cancelButton' | 'arrayNewRow';

function rowsOf(setting: Setting): Collection<Record<'label' | 'value' | 'checked', Field>> {
  const { arrayRow, arrayRowValue, objectRowValue, objectRowCheckbox } = locators().SettingsEditor;
  const rowFields = {
    label: fields.text(arrayRowValue),
    value: fields.text(objectRowValue),
    checked: fields.attribute('aria-checked', objectRowCheckbox),
  };
  return new Collection({ owner: targetOf(setting), noun: 'item', each: arrayRow, fields: rowFields });
}

function pressIn(owner: Target, button: ButtonName): Promise<void> {
  return click(
    owner.part(
      button.replace(/(Button|NewRow)$/, ' button').replace('array', 'add'),
      locators().SettingsEditor[button],
    ),
  );
}

/** Clicks a button that turns a row into fields, and returns that row. */
async function startEditing(setting: Setting, owner: Target, button: ButtonName): Promise<Target> {
  const row = targetOf(setting).part('row being edited', locators().SettingsEditor.arrayEditRow);
  await pressIn(owner, button);
  await untilShown(row);
  return row;
}

/** A setting that is a list of texts. */
export class ArraySetting extends Setting {
  getValue(): Promise<string | boolean> {
    return Promise.reject(new Error('This setting is a list. Use getValues().'));
  }

  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting is a list. Use add(), edit() and getItem().'));
  }

  /** Clicks the item with that value or index. */
  @step
  async select(item: string | number): Promise<void> {
    await click((await rowsOf(this).get(item)).target);
  }

  @step
  async getItem(item: string | number): Promise<ArraySettingItem | undefined> {
    const row = await rowsOf(this).find(item);
    return row && new ArraySettingItem(new LiveElement(row.target), this);
  }

  @step
  async getItems(): Promise<ArraySettingItem[]> {
    return (await rowsOf(this).now()).map(({ target }) => new ArraySettingItem(new LiveElement(target), this));
  }

  @step
  async getValues(): Promise<string[]> {
    return (await rowsOf(this).now()).map(({ label }) => label);
  }

  /** Clicks "Add Item". Give the new item its value, and then `ok()` it. */
  @step
  async add(): Promise<ArraySettingItem> {
    return new ArraySettingItem(new LiveElement(await startEditing(this, targetOf(this), 'arrayNewRow')), this);
  }

  /** Clicks the edit button of the item with that value or index. */
  @step
  async edit(item: string | number): Promise<ArraySettingItem | undefined> {
    const row = await rowsOf(this).find(item);
    return row && new ArraySettingItem(new LiveElement(await startEditing(this, row.target, 'editButton')), this);
  }
}

export class ArraySettingItem extends AbstractElement {
  readonly #setting: Target;
  #wasChanged = false;

  constructor(element: WebElement, setting: ArraySetting) {
    super(element, setting);
    this.#setting = targetOf(setting);
  }

  @step
  async select(): Promise<void> {
    await click(targetOf(this));
  }

  @step
  async getValue(): Promise<string> {
    const { arrayRowValue, rowInput } = locators().SettingsEditor;
    const { shown, typed } = await read(targetOf(this), {
      shown: fields.text(arrayRowValue),
      typed: fields.value(rowInput),
    });
    return shown ?? typed ?? '';
  }

  /** For an item from `add` or `edit`. */
  @step
  async setValue(value: string): Promise<void> {
    this.#wasChanged ||= (await this.getValue()) !== value;
    await replaceText(targetOf(this).part('field', locators().SettingsEditor.rowInput), value);
  }

  @step
  async remove(): Promise<void> {
    await saving(this.#setting, () => pressIn(targetOf(this), 'removeButton'));
  }

  @step
  async ok(): Promise<void> {
    const confirm = (): Promise<void> => pressIn(targetOf(this), 'okButton');
    await (this.#wasChanged ? saving(this.#setting, confirm) : confirm());
  }

  @step
  async cancel(): Promise<void> {
    await pressIn(targetOf(this), 'cancelButton');
    await untilGone(targetOf(this));
  }
}

/** A setting that is a table of keys and values. */
export class ObjectSetting extends Setting {
  getValue(): Promise<string | boolean> {
    return Promise.reject(new Error('This setting is a table. Use getEntries().'));
  }

  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting is a table. Use setEntry().'));
  }

  @step
  async getEntries(): Promise<Record<string, string>> {
    return Object.fromEntries(
      (await rowsOf(this).now()).map(({ label, values }) => [label, values.checked ?? values.value ?? '']),
    );
  }

  /** Edits the entry with that key, or adds one. It is for keys and values that are typed, not chosen from a list. */
  @step
  async setEntry(key: string, value: string): Promise<void> {
    const existing = (await rowsOf(this).now()).find(({ label }) => label === key);
    if (existing?.values.value === value) return;
    const row = await startEditing(this, existing?.target ?? targetOf(this), existing ? 'editButton' : 'arrayNewRow');
    const { rowInput, objectValueInput } = locators().SettingsEditor;
    if (!existing) await replaceText(row.part('key field', rowInput), key);
    await replaceText(row.part('value field', objectValueInput), value);
    await saving(targetOf(this), () => pressIn(row, 'okButton'));
  }

  @step
  async removeEntry(key: string): Promise<void> {
    const { target } = await rowsOf(this).get(key);
    await saving(targetOf(this), () => pressIn(target, 'removeButton'));
  }
}
