import type { By, WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { setToggle } from '../controls/buttons';
import { choose, chosenIn, optionsOf } from '../controls/select-box';
import { step } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { replaceText } from '../engine/keyboard';
import { tolerate } from '../engine/leniency';
import { targetOf } from '../engine/live-element';
import { quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { readOne, readText, untilNextChange } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import type { SettingsEditor } from './settings-editor';

export function keyField(): Field {
  const { key, contents } = locators().SettingsEditor;
  return fields.attribute(key, contents);
}

/**
 * Makes a change in a setting's row, and waits until the stored value differs: the Settings editor saves after a delay.
 * Without the bridge it cannot tell, and does not wait.
 */
export async function changeAndWaitForSave(row: Target, change: () => Promise<void>): Promise<void> {
  if (!currentWindow().bridge) return change();
  const key = await readText(row, keyField());
  const stored = (): Promise<string> =>
    inExtensionHost((vscode, name) => JSON.stringify(vscode.workspace.getConfiguration().inspect(name)), [key]);
  const before = await stored();
  await change();
  while ((await stored()) === before) {
    const refusal = await readOne(row, fields.text(locators().SettingsEditor.validation));
    if (refusal !== null) {
      tolerate({
        problem: `The setting ${quote(key)} has refused the value: ${quote(refusal)}.`,
        fallback: 'It was not saved.',
        advice: 'Give it a value that its schema allows.',
      });
      break;
    }
    await untilNextChange(row, 'has not been saved');
  }
  await settle({ mayRunExtension: true });
}

/**
 * The base class of the rows of the Settings editor. Get one from `SettingsEditor.findSetting()` or
 * `findSettingByID()`.
 */
export abstract class Setting extends AbstractElement {
  /** Wraps a row's element or locator. Tests get a setting from `SettingsEditor` instead. */
  constructor(settingsConstructor: By | WebElement, settings: SettingsEditor) {
    super(settingsConstructor, settings);
  }

  /**
   * Returns the value that the setting's control shows: a boolean for a checkbox, and otherwise a string. Rejects for a
   * list, a table, or a setting that can only be edited as JSON.
   */
  abstract getValue(): Promise<string | boolean>;

  /**
   * Changes the setting's control with real input, and waits until the value has been saved. Rejects for a list, a
   * table, or a setting that can only be edited as JSON.
   */
  abstract setValue(value: string | boolean): Promise<void>;

  /** Returns the category before the title as shown, with its colon, such as `Editor:`. */
  getCategory(): Promise<string> {
    return this.#text('settingCategory');
  }

  /** Returns the rendered text of the setting's description. */
  getDescription(): Promise<string> {
    return this.#text('settingDescription');
  }

  /** Returns the setting's title without its category, such as `Font Size`. */
  getTitle(): Promise<string> {
    return this.#text('settingLabel');
  }

  @step
  async #text(part: 'settingCategory' | 'settingDescription' | 'settingLabel'): Promise<string> {
    return readText(targetOf(this), fields.text(locators().SettingsEditor[part]));
  }
}

function controlOf(setting: Setting, kind: 'comboSetting' | 'textSetting' | 'checkboxSetting' | 'linkButton'): Target {
  return targetOf(setting).part('control', locators().SettingsEditor[kind]);
}

/**
 * A setting with a drop-down list. `SettingsEditor.findSetting()` and `findSettingByID()` return it for such a setting.
 */
export class ComboSetting extends Setting {
  /** Returns the option that is selected, in the form in which `getValues()` lists it. */
  @step
  async getValue(): Promise<string> {
    return chosenIn(controlOf(this, 'comboSetting'));
  }

  /**
   * Opens the drop-down list, clicks this option, and waits until the value has been saved. Does nothing if the option
   * is selected already, and throws if there is no such option.
   */
  @step
  async setValue(value: string): Promise<void> {
    if ((await this.getValue()) !== value)
      await changeAndWaitForSave(targetOf(this), async () => {
        await choose(controlOf(this, 'comboSetting'), value, { isNativeOnMac: false });
      });
  }

  /** Returns the options that can be chosen, in the list's order, without opening the list. */
  @step
  async getValues(): Promise<string[]> {
    return optionsOf(controlOf(this, 'comboSetting'));
  }
}

/**
 * A setting with a field for text or a number. `SettingsEditor.findSetting()` and `findSettingByID()` return it for
 * such a setting.
 */
export class TextSetting extends Setting {
  /** Returns the text in the field. A number is returned as a string too. */
  @step
  async getValue(): Promise<string> {
    return readText(controlOf(this, 'textSetting'), fields.value());
  }

  /**
   * Replaces the text in the field with real input, and waits until the value has been saved. If the setting shows a
   * validation error instead, it returns with the value unsaved, or throws in strict mode.
   */
  @step
  async setValue(value: string): Promise<void> {
    if ((await this.getValue()) !== String(value))
      await changeAndWaitForSave(targetOf(this), () => replaceText(controlOf(this, 'textSetting'), String(value)));
  }
}

/**
 * A boolean setting. `SettingsEditor.findSetting()` and `findSettingByID()` return it for a setting with a checkbox.
 */
export class CheckboxSetting extends Setting {
  /** Returns whether the checkbox is checked. */
  @step
  async getValue(): Promise<boolean> {
    return (
      (await readOne(
        controlOf(this, 'checkboxSetting'),
        fields.attribute(locators().SettingsEditor.checkboxChecked),
      )) === 'true'
    );
  }

  /** Clicks the checkbox unless it is in this state already, and waits until the value has been saved. */
  @step
  async setValue(value: boolean): Promise<void> {
    if ((await this.getValue()) !== value)
      await changeAndWaitForSave(targetOf(this), () => setToggle(controlOf(this, 'checkboxSetting'), value));
  }
}

/**
 * A setting that can only be edited as JSON. `SettingsEditor.findSetting()` and `findSettingByID()` return it for a
 * setting that has none of the other controls.
 */
export class LinkSetting extends Setting {
  /** Always rejects, since the row shows no value. Read the setting with `VSBrowser.instance.evaluate()`. */
  getValue(): Promise<string> {
    return Promise.reject(
      new Error('This setting shows no value. Use openLink(), or read it with VSBrowser.instance.evaluate.'),
    );
  }

  /** Always rejects, since the row has no control. Use `openLink()` or `VSBrowser.instance.setSetting()`. */
  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting has no control. Use openLink(), or VSBrowser.instance.setSetting.'));
  }

  /** Clicks "Edit in settings.json", which opens that file in a text editor. */
  @step
  async openLink(): Promise<void> {
    await click(controlOf(this, 'linkButton'), { mayRunExtension: true });
  }
}
