import { AbstractElement, ItemList, type WebElement, WebView, Workbench } from 'extest-ui';
import type { ChoreLocators } from './locators';

abstract class ChoreElement extends AbstractElement {
  protected static get own(): ChoreLocators {
    return this.locators.ChoreList as ChoreLocators;
  }
}

export class Chore extends ChoreElement {
  async isDone(): Promise<boolean> {
    return this.findElement(Chore.own.checkbox).isSelected();
  }

  async finish(): Promise<void> {
    if (!(await this.isDone())) await this.findElement(Chore.own.checkbox).click();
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
