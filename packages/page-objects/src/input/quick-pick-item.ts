import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { buttonsIn, labelOf } from '../controls/buttons';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readOne, readText } from '../engine/read';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Input } from './input';
import { pickFields } from './quick-picks';

/**
 * A button of an input, or a button at the end of a quick pick's entry. Get one from `getAction()` or `getActions()` of
 * an `InputBox` or a `QuickPickItem`.
 */
export class QuickInputAction extends AbstractElement {
  /** Wraps a button's element. Tests get a button from `getAction()` or `getActions()` instead. */
  constructor(element: WebElement, viewPart: QuickPickItem | Input) {
    super(element, viewPart);
  }

  /** Returns the button's accessible label, which VS Code takes from its tooltip. */
  @step
  async getLabel(): Promise<string> {
    return labelOf(targetOf(this));
  }
}

function actionsOf(item: Target): ReturnType<typeof buttonsIn> {
  return buttonsIn(item, locators().Input.button);
}

function rowAt(index: number, input: Input): Target {
  return new Target({
    name: `quick pick ${index}`,
    parent: targetOf(input),
    segment: { query: requireQuery(locators().InputBox.row), row: index },
  });
}

/**
 * One entry of a quick pick. Get one from `InputBox.findQuickPick()` or `getQuickPicks()`. Such an entry stays usable
 * when the list is scrolled or filtered.
 */
export class QuickPickItem extends AbstractElement {
  readonly #index: number;

  /**
   * Stands for the entry in a given row of the list.
   * @param index the row, counted from 0
   * @param isMultiSelect ignored; accepted for compatibility with ExTester
   */
  constructor(index: number, input: Input, isMultiSelect?: boolean);
  /** @internal */
  constructor(index: number, input: Input, found: Target);
  constructor(index: number, input: Input, found?: boolean | Target) {
    super(new LiveElement(found instanceof Target ? found : rowAt(index, input)), input);
    this.#index = index;
  }

  /** Returns the entry's label as shown, without its description or detail. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), pickFields().label);
  }

  /** Returns the dimmer text beside the label, or `undefined` if there is none. */
  @step
  async getDescription(): Promise<string | undefined> {
    return (await readOne(targetOf(this), pickFields().description)) || undefined;
  }

  /** Returns the row that the entry was in when it was found, counted from 0. Filtering does not update it. */
  getIndex(): number {
    return this.#index;
  }

  /** Clicks the entry, which accepts it. In a multi-select quick pick, the click toggles its checkbox instead. */
  @step
  async select(): Promise<void> {
    const command = (await readOne(targetOf(this), pickFields().id)) ?? undefined;
    await click(targetOf(this), { mayRunExtension: true, command });
  }

  /**
   * Returns whether the entry's checkbox is checked. An entry without a checkbox gives `false`, even if it is
   * highlighted.
   */
  @step
  override async isSelected(): Promise<boolean> {
    const { quickPickIsSelected, quickPickCheckbox } = locators().Input;
    return (await readOne(targetOf(this), fields.attribute(quickPickIsSelected, quickPickCheckbox))) === 'true';
  }

  /** Returns the entry's buttons, including those that show only under the mouse, or `[]` if it has none. */
  @step
  async getActions(): Promise<QuickInputAction[]> {
    return (await actionsOf(targetOf(this)).now()).map(
      ({ target }) => new QuickInputAction(new LiveElement(target), this),
    );
  }

  /**
   * Returns the entry's button with this tooltip, or else with a tooltip that contains this text from the start of a
   * word. Returns `undefined` if there is none.
   */
  @step
  async getAction(label: string): Promise<QuickInputAction | undefined> {
    const action = await actionsOf(targetOf(this)).find(label, { partial: true });
    return action && new QuickInputAction(new LiveElement(action.target), this);
  }
}
