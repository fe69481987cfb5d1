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

/** Makes a change to a setting's row, and waits until the editor has saved it, which it does after a pause. */
export async function saving(row: Target, change: () => Promise<void>): Promise<void> {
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

/** One row of the Settings editor. `setValue` uses real input, and returns when the value has been saved. */
export abstract class Setting extends AbstractElement {
  constructor(settingsConstructor: By | WebElement, settings: SettingsEditor) {
    super(settingsConstructor, settings);
  }

  abstract getValue(): Promise<string | boolean>;

  abstract setValue(value: string | boolean): Promise<void>;

  /** As shown, with its colon. */
  getCategory(): Promise<string> {
    return this.#text('settingCategory');
  }

  getDescription(): Promise<string> {
    return this.#text('settingDescription');
  }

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

export class ComboSetting extends Setting {
  @step
  async getValue(): Promise<string> {
    return chosenIn(controlOf(this, 'comboSetting'));
  }

  @step
  async setValue(value: string): Promise<void> {
    if ((await this.getValue()) !== value)
      await saving(targetOf(this), async () => {
        await choose(controlOf(this, 'comboSetting'), value, { isNativeOnMac: false });
      });
  }

  @step
  async getValues(): Promise<string[]> {
    return optionsOf(controlOf(this, 'comboSetting'));
  }
}

/** A setting with a field for text or a number. */
export class TextSetting extends Setting {
  @step
  async getValue(): Promise<string> {
    return readText(controlOf(this, 'textSetting'), fields.value());
  }

  @step
  async setValue(value: string): Promise<void> {
    if ((await this.getValue()) !== String(value))
      await saving(targetOf(this), () => replaceText(controlOf(this, 'textSetting'), String(value)));
  }
}

export class CheckboxSetting extends Setting {
  @step
  async getValue(): Promise<boolean> {
    return (
      (await readOne(
        controlOf(this, 'checkboxSetting'),
        fields.attribute(locators().SettingsEditor.checkboxChecked),
      )) === 'true'
    );
  }

  @step
  async setValue(value: boolean): Promise<void> {
    if ((await this.getValue()) !== value)
      await saving(targetOf(this), () => setToggle(controlOf(this, 'checkboxSetting'), value));
  }
}

/** A setting that can only be edited as JSON. */
export class LinkSetting extends Setting {
  getValue(): Promise<string> {
    return Promise.reject(
      new Error('This setting shows no value. Use openLink(), or read it with VSBrowser.instance.evaluate.'),
    );
  }

  setValue(_value: string | boolean): Promise<void> {
    return Promise.reject(new Error('This setting has no control. Use openLink(), or VSBrowser.instance.setSetting.'));
  }

  /** Clicks "Edit in settings.json". */
  @step
  async openLink(): Promise<void> {
    await click(controlOf(this, 'linkButton'), { mayRunExtension: true });
  }
}
