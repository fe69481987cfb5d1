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

/** A button of an input, or one at the end of a quick pick's row. */
export class QuickInputAction extends AbstractElement {
  constructor(element: WebElement, viewPart: QuickPickItem | Input) {
    super(element, viewPart);
  }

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

/** One entry of a quick pick. It stays usable when the list is scrolled or filtered. */
export class QuickPickItem extends AbstractElement {
  readonly #index: number;

  constructor(index: number, input: Input, isMultiSelect?: boolean);
  /** @internal */
  constructor(index: number, input: Input, found: Target);
  constructor(index: number, input: Input, found?: boolean | Target) {
    super(new LiveElement(found instanceof Target ? found : rowAt(index, input)), input);
    this.#index = index;
  }

  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), pickFields().label);
  }

  @step
  async getDescription(): Promise<string | undefined> {
    return (await readOne(targetOf(this), pickFields().description)) || undefined;
  }

  /** Its row in the list at the time it was found. */
  getIndex(): number {
    return this.#index;
  }

  /** Clicks it. Where several can be picked, that turns its checkbox on or off. */
  @step
  async select(): Promise<void> {
    const command = (await readOne(targetOf(this), pickFields().id)) ?? undefined;
    await click(targetOf(this), { mayRunExtension: true, command });
  }

  /** Whether its checkbox is on. */
  @step
  override async isSelected(): Promise<boolean> {
    const { quickPickIsSelected, quickPickCheckbox } = locators().Input;
    return (await readOne(targetOf(this), fields.attribute(quickPickIsSelected, quickPickCheckbox))) === 'true';
  }

  @step
  async getActions(): Promise<QuickInputAction[]> {
    return (await actionsOf(targetOf(this)).now()).map(
      ({ target }) => new QuickInputAction(new LiveElement(target), this),
    );
  }

  @step
  async getAction(label: string): Promise<QuickInputAction | undefined> {
    const action = await actionsOf(targetOf(this)).find(label, { partial: true });
    return action && new QuickInputAction(new LiveElement(action.target), this);
  }
}
