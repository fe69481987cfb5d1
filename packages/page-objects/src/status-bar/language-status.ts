import { AbstractElement } from '../abstract-element';
import { anyTooltip } from '../controls/tooltip';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';

export async function findLanguageStatus(bar: Target, text: string): Promise<LanguageStatusItem | undefined> {
  const { constructor: each, words, separator } = locators().LanguageStatusItem;
  const advice = "The status bar has it only while the active editor's language has such items.";
  if (!(await readFlag(Target.inWorkbench('workbench', locators().Workbench.constructor), fields.shown(each))))
    await click(bar.part('language status', locators().StatusBar.languageStatus, { advice }));
  const label = fields.splitText(words, separator, '^ *(.*?) *(?:\\n|$)');
  const item = await new Collection({
    owner: anyTooltip(),
    noun: 'language status item',
    each,
    fields: { label },
  }).find(text);
  return item && new LanguageStatusItem(new LiveElement(item.target));
}

/**
 * An item made by `languages.createLanguageStatusItem`, in the pop-up that the braces in the status bar open. Get it
 * from `StatusBar.getLanguageStatusItem()`.
 */
export class LanguageStatusItem extends AbstractElement {
  /** Returns the detail that is shown after the item's text, or `''` if it has none. */
  @step
  async getDetail(): Promise<string> {
    const { words, separator } = locators().LanguageStatusItem;
    return readText(targetOf(this), fields.splitText(words, separator, '\\n *(.*?) *$'));
  }

  /** Clicks the link that runs the item's command. Throws if the item has no command. */
  @step
  async clickCommand(): Promise<void> {
    await click(targetOf(this).part('command', locators().LanguageStatusItem.command), { mayRunExtension: true });
  }
}
