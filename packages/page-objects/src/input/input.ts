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
import { expectValidation, retryIfEmpty, waitWhileBusy } from './busy';
import { acceptPath, untilListed, untilLookedUp } from './file-dialog';
import { QuickInputAction, QuickPickItem } from './quick-pick-item';
import { type Pick, picksIn, textFieldOf } from './quick-picks';

/** VS Code validates an input box once its text has not changed for this many ms. */
const validationDebounce = 100;

/**
 * Reports a leniency if another rendered entry has the same label as `found`. A search stops at the first match, so it
 * cannot tell. Duplicates are usually close together, and differ in their description.
 */
async function checkHasNoDuplicate(input: Input, found: Pick, wanted: string | number): Promise<void> {
  if (wanted !== found.label) return;
  const duplicates = bestMatches(await picksIn(targetOf(input)).now(), ({ label }) => label, found.label);
  const names = duplicates.map(({ label, values }) => [label, values.description].filter(Boolean).join(' · '));
  checkUnambiguous(wanted, names, 'Give its index, or choose among getQuickPicks().');
}

/**
 * Waits while the input is busy, unless an entry has exactly the wanted label. A partial match or an index could pick
 * an entry that is about to be replaced.
 */
function untilSearchable(input: Input, wanted: string | number): Promise<void> {
  return waitWhileBusy(async () => (await picksIn(targetOf(input)).now()).some(({ label }) => label === wanted));
}

/**
 * The input's visible buttons. Hidden ones are left out, since VS Code keeps the previous input's buttons in the DOM.
 */
function buttonsOf(input: Input): Collection<{ label: Field }> {
  const label = fields.attribute('aria-label');
  return new Collection({
    owner: targetOf(input),
    noun: 'action',
    each: locators().Input.titleButton,
    fields: { label },
  });
}

/** The base class of `InputBox` and `QuickOpenBox`: a text field, with a list of entries if it is a quick pick. */
export abstract class Input extends AbstractElement {
  /** Returns the text in the input's text field. */
  @step
  override async getText(): Promise<string> {
    return readText(textFieldOf(targetOf(this)), fields.value());
  }

  /**
   * Replaces the text in the text field with real input, without pressing Enter. In a file dialog, it also waits until
   * VS Code has looked up the path.
   */
  @step
  async setText(text: string): Promise<void> {
    expectValidation();
    await untilListed(targetOf(this), text);
    await replaceText(textFieldOf(targetOf(this)), text);
    expectDebounce(validationDebounce);
    await untilLookedUp(text);
    await settle({ mayRunExtension: true });
  }

  /** Empties the text field with real input. */
  @step
  override async clear(): Promise<void> {
    await this.setText('');
  }

  /** Returns the text field's placeholder, or `''` if it has none. */
  @step
  async getPlaceHolder(): Promise<string> {
    return readText(textFieldOf(targetOf(this)), fields.attribute('placeholder'));
  }

  /** Presses Enter. If an extension has marked the input as busy, it first waits up to 5 s for that to end. */
  @step
  async confirm(): Promise<void> {
    await waitWhileBusy();
    await press(textFieldOf(targetOf(this)), Key.ENTER, { mayRunExtension: true });
  }

  /**
   * Accepts the path in a file dialog. It presses Enter, and then clicks OK if the dialog is still open, since Enter on
   * a folder only goes into it. A follow-up question, such as whether to overwrite, is left for the test.
   */
  @step
  async confirmPath(): Promise<void> {
    const path = await this.getText();
    await this.confirm();
    await acceptPath(targetOf(this), path);
  }

  /** Presses Escape in the text field, which dismisses the input. */
  @step
  async cancel(): Promise<void> {
    await press(textFieldOf(targetOf(this)), Key.ESCAPE, { mayRunExtension: true });
  }

  /**
   * Clicks an entry, scrolling to it if necessary. It waits while the list is empty or busy, and throws if there is no
   * match.
   * @param indexOrText a row index from 0, or a label. A whole label is preferred to a part of one, and a part has to
   * begin at the start of a word.
   */
  @step
  async selectQuickPick(indexOrText: string | number): Promise<void> {
    await untilSearchable(this, indexOrText);
    const pick = await picksIn(targetOf(this)).get(indexOrText, { partial: true, awaitFirst: true });
    await checkHasNoDuplicate(this, pick, indexOrText);
    await click(pick.target, { mayRunExtension: true, command: pick.values.id ?? undefined });
  }

  /**
   * Returns an entry without clicking it, scrolling to it if necessary, or `undefined` if there is no match. It waits
   * while the input is busy.
   * @param indexOrText a row index from 0, or a label. A whole label is preferred to a part of one, and a part has to
   * begin at the start of a word.
   */
  @step
  async findQuickPick(indexOrText: string | number): Promise<QuickPickItem | undefined> {
    await untilSearchable(this, indexOrText);
    const pick = await retryIfEmpty(targetOf(this), (picks) => picks.find(indexOrText, { partial: true }));
    return pick && new QuickPickItem(pick.index, this, pick.target);
  }

  /**
   * Checks (`true`) or unchecks (`false`) all entries by clicking the checkbox at the top. If the input is not a
   * multi-select quick pick, it does nothing, or throws in strict mode.
   */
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
    // With only some entries checked, the box shows as unchecked. To clear them, all have to be checked first.
    for (const goal of state ? ['true'] : ['true', 'false']) {
      if ((await readOne(checkbox, checked)) === goal) continue;
      await click(checkbox);
      await until(checkbox, checked, (value) => value === goal, 'has not changed');
    }
  }

  /** Returns the text in the input's title bar, or `undefined` if it has no title. */
  @step
  async getTitle(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().Input.title))) || undefined;
  }

  /** Clicks the Back button of a multi-step input and returns `true`, or returns `false` if there is no such button. */
  @step
  async back(): Promise<boolean> {
    const { backButton } = locators().Input;
    if (!(await readFlag(targetOf(this), fields.shown(backButton)))) return false;
    await click(targetOf(this).part('back button', backButton), { mayRunExtension: true });
    return true;
  }

  /** Returns whether the progress bar is showing now. VS Code shows it only once an input has been busy for 800 ms. */
  @step
  async hasProgress(): Promise<boolean> {
    return readFlag(targetOf(this), fields.shown(locators().InputBox.progress));
  }

  /** Returns the buttons in the input's title bar and beside its text field, or `[]` if there are none. */
  @step
  async getActions(): Promise<QuickInputAction[]> {
    return (await buttonsOf(this).all()).map(({ target }) => new QuickInputAction(new LiveElement(target), this));
  }

  /**
   * Returns the button with this tooltip in the title bar or beside the text field, or `undefined` if there is none.
   * The tooltip may leave out the button's keyboard shortcut.
   */
  @step
  async getAction(label: string): Promise<QuickInputAction | undefined> {
    const button = await buttonsOf(this).find(label, { withShortcut: true });
    return button && new QuickInputAction(new LiveElement(button.target), this);
  }

  /**
   * Returns the entries that are in view, from top to bottom and without separators. If the input is busy, it first
   * waits up to 5 s for that to end. `findQuickPick()` reaches the entries that are out of view.
   */
  @step
  async getQuickPicks(): Promise<QuickPickItem[]> {
    await waitWhileBusy();
    const picks = await retryIfEmpty(targetOf(this), (list) => list.all({ onlyRendered: true }));
    return picks.map(({ index, target }) => new QuickPickItem(index, this, target));
  }
}
