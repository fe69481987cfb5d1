import { Key } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { press, replaceText } from '../engine/keyboard';
import { tolerate } from '../engine/leniency';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatches, checkUnambiguous } from '../engine/matching';
import { click } from '../engine/pointer';
import { readFlag, readOne, readText, until } from '../engine/read';
import { expectDebounce, settle } from '../engine/settle';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { expectValidation, unlessStillBlank, whileBusy } from './busy';
import { acceptPath, untilListed, untilLookedUp } from './file-dialog';
import { QuickInputAction, QuickPickItem } from './quick-pick-item';
import { type Pick, picksIn, textFieldOf } from './quick-picks';

/** VS Code validates an input box once its text has not changed for this many ms. */
const validationDebounce = 100;

/** A search ends at the first entry with the label. Others like it mostly stand close by, and differ in their description. */
async function checkHasNoDuplicate(input: Input, found: Pick, wanted: string | number): Promise<void> {
  if (wanted !== found.label) return;
  const duplicates = bestMatches(await picksIn(targetOf(input)).now(), ({ label }) => label, found.label);
  const names = duplicates.map(({ label, values }) => [label, values.description].filter(Boolean).join(' · '));
  checkUnambiguous(wanted, names, 'Give its index, or choose among getQuickPicks().');
}

/** An entry with the very label is the right one, however busy the input is. Any other may soon be replaced. */
function untilSearchable(input: Input, wanted: string | number): Promise<void> {
  return whileBusy(async () => (await picksIn(targetOf(input)).now()).some(({ label }) => label === wanted));
}

/** A closed input keeps the buttons of the last one, so hidden ones do not count. */
function buttonsOf(input: Input): Collection<{ label: Field }> {
  const label = fields.attribute('aria-label');
  return new Collection({
    owner: targetOf(input),
    noun: 'action',
    each: locators().Input.titleButton,
    fields: { label },
  });
}

/** What input boxes and quick picks have in common. */
export abstract class Input extends AbstractElement {
  /** The text in its field. */
  @step
  override async getText(): Promise<string> {
    return readText(textFieldOf(targetOf(this)), fields.value());
  }

  /** Replaces the text in its field, with real input. */
  @step
  async setText(text: string): Promise<void> {
    expectValidation();
    await untilListed(targetOf(this), text);
    await replaceText(textFieldOf(targetOf(this)), text);
    expectDebounce(validationDebounce);
    await untilLookedUp(text);
    await settle({ mayRunExtension: true });
  }

  @step
  override async clear(): Promise<void> {
    await this.setText('');
  }

  @step
  async getPlaceHolder(): Promise<string> {
    return readText(textFieldOf(targetOf(this)), fields.attribute('placeholder'));
  }

  /** Presses Enter. If the input is busy, it first waits for up to 5 s until it no longer is. */
  @step
  async confirm(): Promise<void> {
    await whileBusy();
    await press(textFieldOf(targetOf(this)), Key.ENTER, { mayRunExtension: true });
  }

  /** Confirms a path in a file dialog, where Enter may only step into the folder: then OK is clicked too. */
  @step
  async confirmPath(): Promise<void> {
    const path = await this.getText();
    await this.confirm();
    await acceptPath(targetOf(this), path);
  }

  /** Presses Escape. */
  @step
  async cancel(): Promise<void> {
    await press(textFieldOf(targetOf(this)), Key.ESCAPE, { mayRunExtension: true });
  }

  /** Clicks the entry with that index or label, scrolling to it if need be. An exact label beats a partial one. */
  @step
  async selectQuickPick(indexOrText: string | number): Promise<void> {
    await untilSearchable(this, indexOrText);
    const pick = await picksIn(targetOf(this)).get(indexOrText, { partial: true, awaitFirst: true });
    await checkHasNoDuplicate(this, pick, indexOrText);
    await click(pick.target, { mayRunExtension: true, command: pick.values.id ?? undefined });
  }

  /** Finds the entry with that index or label anywhere in the list. An exact label beats a partial one. */
  @step
  async findQuickPick(indexOrText: string | number): Promise<QuickPickItem | undefined> {
    await untilSearchable(this, indexOrText);
    const pick = await unlessStillBlank(targetOf(this), (picks) => picks.find(indexOrText, { partial: true }));
    return pick && new QuickPickItem(pick.index, this, pick.target);
  }

  /** Turns all checkboxes on or off by clicking the one at the top. Does nothing where only one entry can be picked. */
  @step
  async toggleAllQuickPicks(state: boolean): Promise<void> {
    const { quickPickSelectAll, quickPickIsSelected } = locators().Input;
    if (!(await readFlag(targetOf(this), fields.shown(quickPickSelectAll))))
      return tolerate({
        problem: 'The input has no checkboxes to toggle.',
        fallback: 'Nothing was done.',
        advice: 'Only a quick pick with canPickMany has them.',
      });
    const checkbox = targetOf(this).part('select-all checkbox', quickPickSelectAll);
    const checked = fields.attribute(quickPickIsSelected);
    // With some entries on, the box shows as off. The way to none then leads through all.
    for (const goal of state ? ['true'] : ['true', 'false']) {
      if ((await readOne(checkbox, checked)) === goal) continue;
      await click(checkbox);
      await until(checkbox, checked, (value) => value === goal, 'has not changed');
    }
  }

  @step
  async getTitle(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().Input.title))) || undefined;
  }

  /** Clicks its back button, and says whether it had one. */
  @step
  async back(): Promise<boolean> {
    const { backButton } = locators().Input;
    if (!(await readFlag(targetOf(this), fields.shown(backButton)))) return false;
    await click(targetOf(this).part('back button', backButton), { mayRunExtension: true });
    return true;
  }

  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.shown(locators().InputBox.progress));
  }

  /** The buttons in its title and beside its field. */
  @step
  async getActions(): Promise<QuickInputAction[]> {
    return (await buttonsOf(this).all()).map(({ target }) => new QuickInputAction(new LiveElement(target), this));
  }

  /** The button in its title or beside its field that has this tooltip. */
  @step
  async getAction(label: string): Promise<QuickInputAction | undefined> {
    const button = await buttonsOf(this).find(label, { withShortcut: true });
    return button && new QuickInputAction(new LiveElement(button.target), this);
  }

  /** The entries that are in view, once it is not busy or has been for 5 s. `findQuickPick` reaches the rest. */
  @step
  async getQuickPicks(): Promise<QuickPickItem[]> {
    await whileBusy();
    const picks = await unlessStillBlank(targetOf(this), (list) => list.all({ onlyRendered: true }));
    return picks.map(({ index, target }) => new QuickPickItem(index, this, target));
  }
}
