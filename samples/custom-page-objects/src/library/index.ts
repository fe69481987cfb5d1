import { AbstractElement, ItemList, type WebElement, WebView, Workbench } from 'extest-ui';
import type { ChoreLocators } from './locators';

abstract class ChoreElement extends AbstractElement {
  protected static get own(): ChoreLocators {
    return this.locators.ChoreList as ChoreLocators;
  }
}

class Checkbox extends AbstractElement {}

export class Chore extends ChoreElement {
  readonly #checkbox = new Checkbox(Chore.own.checkbox, this);

  async isDone(): Promise<boolean> {
    return this.#checkbox.isSelected();
  }

  async finish(): Promise<void> {
    if (!(await this.isDone())) await this.#checkbox.click();
  }
}

export class ChoreList extends ChoreElement {
  readonly chores: ItemList<Chore>;

  /** It belongs to the frame that the driver is in. */
  constructor() {
    super(ChoreList.own.constructor);
    const { chore, name } = ChoreList.own;
    this.chores = new ItemList(
      this,
      { noun: 'chore', each: chore, label: name },
      (row: WebElement) => new Chore(row, this),
    );
  }
}

export class ChoresWorkbench extends Workbench {
  async openChores(): Promise<ChoreList> {
    await this.executeCommand('Show Chores');
    return new WebView().within(() => new ChoreList());
  }
}
