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

/**
 * The primary side bar, with whichever view it is showing. Get it with `new SideBarView()`, `Workbench.getSideBar()` or
 * `ViewControl.openView()`.
 */
export class SideBarView extends AbstractElement {
  /** Stands for the window's side bar, and opens neither it nor any view. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('side bar', locators().SideBarView.constructor)));
  }

  /** The heading at the top of the side bar, with its title and buttons. */
  getTitlePart(): ViewTitlePart {
    return new ViewTitlePart(this);
  }

  /** The area under the heading, which holds the view's sections. */
  getContent(): ViewContent {
    return new ViewContent(this);
  }
}

/** The heading of the side bar, and the buttons in it. `SideBarView.getTitlePart` returns it. */
export class ViewTitlePart extends ElementWithContextMenu {
  /** Stands for the heading of `view`, which by default is the primary side bar. */
  constructor(view: SideBarView = new SideBarView()) {
    super(new LiveElement(targetOf(view).part('heading', locators().ViewTitlePart.constructor)), view);
  }

  /** The heading's text as shown, which may be in capitals. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ViewTitlePart.title));
  }

  /** The heading's buttons, in order, or `[]` if it has none. */
  @step
  async getActions(): Promise<TitleActionButton[]> {
    const buttons = await buttonsIn(targetOf(this), locators().ViewTitlePart.action).all();
    return buttons.map(({ target }) => new TitleActionButton(new LiveElement(target), this));
  }

  /**
   * Finds a button of the heading. If there is none, it throws an error that lists the buttons there are.
   * @param title the whole title, with or without the shortcut that follows it
   */
  @step
  async getAction(title: string): Promise<TitleActionButton> {
    const { target } = await buttonsIn(targetOf(this), locators().ViewTitlePart.action).get(title, {
      withShortcut: true,
    });
    return new TitleActionButton(new LiveElement(target), this);
  }
}

/** A button in the heading of the side bar. `ViewTitlePart.getAction` returns one. */
export class TitleActionButton extends ActionButtonElementDropdown {
  /** Wraps a button's element, or finds it by a locator within the heading. */
  constructor(actionConstructor: By | WebElement, viewTitle: ViewTitlePart) {
    super(actionConstructor, viewTitle);
  }

  /** The button's accessible label, which may end in its shortcut. */
  @step
  async getTitle(): Promise<string> {
    return labelOf(targetOf(this));
  }
}
