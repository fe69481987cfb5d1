import type { By, WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { buttonsIn, labelOf } from '../controls/buttons';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { readText } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ActionButtonElementDropdown, ElementWithContextMenu } from '../menus/menu-owners';
import { ViewContent } from './view-content';

/** The side bar, with whichever view it is showing. */
export class SideBarView extends AbstractElement {
  constructor() {
    super(new LiveElement(Target.inWorkbench('side bar', locators().SideBarView.constructor)));
  }

  getTitlePart(): ViewTitlePart {
    return new ViewTitlePart(this);
  }

  getContent(): ViewContent {
    return new ViewContent(this);
  }
}

/** The heading of the side bar, and the buttons in it. */
export class ViewTitlePart extends ElementWithContextMenu {
  constructor(view: SideBarView = new SideBarView()) {
    super(new LiveElement(targetOf(view).part('heading', locators().ViewTitlePart.constructor)), view);
  }

  /** As shown, which may be in capitals. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ViewTitlePart.title));
  }

  @step
  async getActions(): Promise<TitleActionButton[]> {
    const buttons = await buttonsIn(targetOf(this), locators().ViewTitlePart.action).all();
    return buttons.map(({ target }) => new TitleActionButton(new LiveElement(target), this));
  }

  @step
  async getAction(title: string): Promise<TitleActionButton> {
    const { target } = await buttonsIn(targetOf(this), locators().ViewTitlePart.action).get(title, {
      withShortcut: true,
    });
    return new TitleActionButton(new LiveElement(target), this);
  }
}

export class TitleActionButton extends ActionButtonElementDropdown {
  constructor(actionConstructor: By | WebElement, viewTitle: ViewTitlePart) {
    super(actionConstructor, viewTitle);
  }

  @step
  async getTitle(): Promise<string> {
    return labelOf(targetOf(this));
  }
}
