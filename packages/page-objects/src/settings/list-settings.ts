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
import { changeAndWaitForSave, Setting } from './settings';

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

function clickButton(owner: Target, button: ButtonName): Promise<void> {
  return click(
    owner.part(
      button.replace(/(Button|NewRow)$/, ' button').replace('array', 'add'),
      locators().SettingsEditor[button],
    ),
  );
}

/** Clicks a button that opens a row for editing, and returns that row once it shows. */
async function startEditing(setting: Setting, owner: Target, button: ButtonName): Promise<Target> {
  const row = targetOf(setting).part('row being edited', locators().SettingsEditor.arrayEditRow);
  await clickButton(owner, button);
  await untilShown(row);
  return row;
}

/**
 * A setting that is a list of strings. `SettingsEditor.findSetting()` and `findSettingByID()` return it for such a
 * setting. Items are named by their whole value, or by their index from 0.
 */
export class ArraySetting extends Setting {
  /** Always rejects, since a list has no single value. Use `getValues()`. */
  getValue(): Promise<string | boolean> {
    return Promise.reject(new Error('This setting is a list. Use getValues().'));
  }

  /** Always rejects, since a list has no single value. Use `add()`, `edit()` and `getItem()`. */
  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting is a list. Use add(), edit() and getItem().'));
  }

  /** Clicks the item with this value or index. Throws if there is none. */
  @step
  async select(item: string | number): Promise<void> {
    await click((await rowsOf(this).get(item)).target);
  }

  /** Returns the item with this value or index, or `undefined` if there is none. To change its value, use `edit()`. */
  @step
  async getItem(item: string | number): Promise<ArraySettingItem | undefined> {
    const row = await rowsOf(this).find(item);
    return row && new ArraySettingItem(new LiveElement(row.target), this);
  }

  /** Returns the list's items from top to bottom, or `[]` if it is empty. */
  @step
  async getItems(): Promise<ArraySettingItem[]> {
    return (await rowsOf(this).now()).map(({ target }) => new ArraySettingItem(new LiveElement(target), this));
  }

  /** Returns the values of the list's items as shown, from top to bottom. */
  @step
  async getValues(): Promise<string[]> {
    return (await rowsOf(this).now()).map(({ label }) => label);
  }

  /** Clicks "Add Item", and returns the new row, open for editing. Call its `setValue()` and then its `ok()`. */
  @step
  async add(): Promise<ArraySettingItem> {
    return new ArraySettingItem(new LiveElement(await startEditing(this, targetOf(this), 'arrayNewRow')), this);
  }

  /**
   * Clicks the edit button of the item with this value or index, and returns its row, open for editing. Returns
   * `undefined` if there is no such item.
   */
  @step
  async edit(item: string | number): Promise<ArraySettingItem | undefined> {
    const row = await rowsOf(this).find(item);
    return row && new ArraySettingItem(new LiveElement(await startEditing(this, row.target, 'editButton')), this);
  }
}

/**
 * One row of a list setting. Get it from `ArraySetting.getItem()` or `getItems()`, or open for editing from `add()` or
 * `edit()`.
 */
export class ArraySettingItem extends AbstractElement {
  readonly #setting: Target;
  #wasChanged = false;

  /** Wraps a row's element. Tests get a row from `ArraySetting` instead. */
  constructor(element: WebElement, setting: ArraySetting) {
    super(element, setting);
    this.#setting = targetOf(setting);
  }

  /** Clicks the row, which selects it without opening it for editing. */
  @step
  async select(): Promise<void> {
    await click(targetOf(this));
  }

  /** Returns the value that the row shows, or the text in its field while it is open for editing. */
  @step
  async getValue(): Promise<string> {
    const { arrayRowValue, rowInput } = locators().SettingsEditor;
    const { shown, typed } = await read(targetOf(this), {
      shown: fields.text(arrayRowValue),
      typed: fields.value(rowInput),
    });
    return shown ?? typed ?? '';
  }

  /**
   * Replaces the text in the row's field with real input. The row has to come from `add()` or `edit()`, and nothing is
   * saved until `ok()`.
   */
  @step
  async setValue(value: string): Promise<void> {
    this.#wasChanged ||= (await this.getValue()) !== value;
    await replaceText(targetOf(this).part('field', locators().SettingsEditor.rowInput), value);
  }

  /** Clicks the row's remove button, and waits until the setting has been saved. */
  @step
  async remove(): Promise<void> {
    await changeAndWaitForSave(this.#setting, () => clickButton(targetOf(this), 'removeButton'));
  }

  /**
   * Clicks OK in a row that is open for editing. If `setValue()` has changed the value, it waits until the setting has
   * been saved.
   */
  @step
  async ok(): Promise<void> {
    const confirm = (): Promise<void> => clickButton(targetOf(this), 'okButton');
    await (this.#wasChanged ? changeAndWaitForSave(this.#setting, confirm) : confirm());
  }

  /** Clicks Cancel in a row that is open for editing, and waits until its field is gone. Nothing is saved. */
  @step
  async cancel(): Promise<void> {
    await clickButton(targetOf(this), 'cancelButton');
    await untilGone(targetOf(this));
  }
}

/**
 * A setting that is a table of keys and values. `SettingsEditor.findSetting()` and `findSettingByID()` return it for
 * such a setting.
 */
export class ObjectSetting extends Setting {
  /** Always rejects, since a table has no single value. Use `getEntries()`. */
  getValue(): Promise<string | boolean> {
    return Promise.reject(new Error('This setting is a table. Use getEntries().'));
  }

  /** Always rejects, since a table has no single value. Use `setEntry()`. */
  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting is a table. Use setEntry().'));
  }

  /** Returns the table's keys and values as shown. A checkbox gives the string `'true'` or `'false'`. */
  @step
  async getEntries(): Promise<Record<string, string>> {
    return Object.fromEntries(
      (await rowsOf(this).now()).map(({ label, values }) => [label, values.checked ?? values.value ?? '']),
    );
  }

  /**
   * Edits the entry with this key, or adds one, with real input, and waits until the setting has been saved. It works
   * only for keys and values that are typed, not for those chosen from a drop-down list.
   */
  @step
  async setEntry(key: string, value: string): Promise<void> {
    const existing = (await rowsOf(this).now()).find(({ label }) => label === key);
    if (existing?.values.value === value) return;
    const row = await startEditing(this, existing?.target ?? targetOf(this), existing ? 'editButton' : 'arrayNewRow');
    const { rowInput, objectValueInput } = locators().SettingsEditor;
    if (!existing) await replaceText(row.part('key field', rowInput), key);
    await replaceText(row.part('value field', objectValueInput), value);
    await changeAndWaitForSave(targetOf(this), () => clickButton(row, 'okButton'));
  }

  /**
   * Clicks the remove button of the entry with this key, and waits until the setting has been saved. Throws if there is
   * no such entry.
   */
  @step
  async removeEntry(key: string): Promise<void> {
    const { target } = await rowsOf(this).get(key);
    await changeAndWaitForSave(targetOf(this), () => clickButton(target, 'removeButton'));
  }
}
