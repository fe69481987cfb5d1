import { activateTab } from '../controls/buttons';
import { Editor } from '../editor/editor';
import type { EditorGroup } from '../editor/editor-group';
import type { EditorView } from '../editor/editor-view';
import { step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { replaceEditorText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { normalise } from '../engine/matching';
import { Miss, orThrow, quote, quoteAll } from '../engine/miss';
import { afterDebounce, expectDebounce } from '../engine/settle';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { ArraySetting, ObjectSetting } from './list-settings';
import { CheckboxSetting, ComboSetting, keyField, LinkSetting, type Setting, TextSetting } from './settings';

type RowFields = Record<'label' | 'category' | 'key' | 'combo' | 'checkbox' | 'text' | 'object' | 'array', Field>;
type Row = Item<RowFields>;

/** The Settings editor searches once the text in its search box has not changed for this many ms. */
const searchDebounce = 250;

function comparable(text: string): string {
  return normalise(text.replace(/[:›>]/g, ' ')).toLowerCase();
}

/**
 * The Settings editor. Get it from `Workbench.openSettings()`. Finding a setting types into the search box, which
 * replaces the settings that were showing, so finish with one setting before finding the next.
 */
export class SettingsEditor extends Editor {
  /**
   * Stands for a Settings editor that is already open.
   * @param view the editor's group; with an `EditorView` or nothing, the group that is active at first use
   */
  constructor(view?: EditorView | EditorGroup) {
    super(view);
  }

  /**
   * Searches for a setting by its title, and returns the kind of `Setting` that fits its control. For "Demo › Tools:
   * Path", call `findSetting('Path', 'Demo', 'Tools')`. Throws if no single setting matches.
   * @param title the whole title, in any case
   * @param categories the categories before the title, outermost first; some may be left off either end if only one
   * setting then fits
   */
  @step
  async findSetting(title: string, ...categories: string[]): Promise<Setting> {
    const category = comparable(categories.join(' '));
    return this.#find([...categories, title].join(' '), (rows, areAll) => {
      const titled = rows.filter(({ label }) => comparable(label) === comparable(title));
      const categoryOf = ({ values }: Row): string => comparable(values.category ?? '');
      const underIt = titled.filter((row) => ` ${categoryOf(row)} `.includes(category ? ` ${category} ` : ' '));
      return (
        titled.find((row) => categoryOf(row) === category) ?? (areAll && underIt.length === 1 ? underIt[0] : undefined)
      );
    });
  }

  /**
   * Searches for a setting by its id, such as `editor.fontSize`, and returns the kind of `Setting` that fits its
   * control. Throws if there is no such setting.
   */
  @step
  async findSettingByID(id: string): Promise<Setting> {
    return this.#find(`@id:${id}`, (rows) => rows.find(({ values }) => values.key === id));
  }

  /**
   * Clicks the User or Workspace tab, and waits until it is active. Tabs are found by position, so this works in any
   * display language. `'Workspace'` throws if no folder is open.
   */
  @step
  async switchToPerspective(perspective: 'User' | 'Workspace'): Promise<void> {
    const tabs = await new Collection({
      owner: targetOf(this),
      noun: 'tab',
      each: locators().SettingsEditor.tabs,
      fields: { label: fields.text() },
    }).all();
    const tab = perspective === 'User' ? tabs[0] : tabs.slice(1).findLast(({ label }) => !label.includes('['));
    if (!tab) throw new Miss(`No ${perspective} settings`, { details: ['They need an open folder.'] }).toError();
    await activateTab(tab.target);
  }

  async #find(query: string, choose: (rows: Row[], areAll: boolean) => Row | undefined): Promise<Setting> {
    const { searchBox, itemRow, settingLabel, settingCategory, ...kinds } = locators().SettingsEditor;
    await replaceEditorText(targetOf(this).part('search box', searchBox), query);
    expectDebounce(searchDebounce);
    await afterDebounce();

    const rowFields = {
      label: fields.joinedText(settingLabel),
      category: fields.joinedText(settingCategory),
      key: keyField(),
      combo: fields.has(kinds.comboSetting),
      checkbox: fields.has(kinds.checkboxSetting),
      text: fields.has(kinds.textSetting),
      object: fields.has(kinds.objectSetting),
      array: fields.has(kinds.arraySetting),
    };
    const rows = new Collection({
      owner: targetOf(this),
      noun: 'setting',
      each: itemRow,
      fields: rowFields,
      identity: ['key'],
      virtual: 'list',
    });
    const check = (items: Row[] | Miss, areAll: boolean): Row | Miss => {
      if (items instanceof Miss) return items;
      const found = items
        .filter(({ values }) => values.key)
        .map(({ label, values }) => `${values.category ?? ''}${label}`);
      return (
        choose(items, areAll) ??
        new Miss(`No single setting ${quote(query)}`, {
          details: [found.length > 0 ? `The search finds: ${quoteAll(found)}` : 'The search finds nothing.'],
        })
      );
    };
    const inView = await rows.watch((items) => check(items, false));
    const { target, values } = orThrow(
      inView instanceof Miss ? await rows.watch((items) => check(items, true), {}) : inView,
    );
    const type = [
      values.object && ObjectSetting,
      values.array && ArraySetting,
      values.combo && ComboSetting,
      values.checkbox && CheckboxSetting,
      values.text && TextSetting,
    ].find(Boolean);
    return new (type || LinkSetting)(new LiveElement(target), this);
  }
}
