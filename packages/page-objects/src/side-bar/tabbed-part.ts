import { AbstractElement } from '../abstract-element';
import { badgeOfTabIn, openTabIn } from '../controls/view-tabs';
import { step } from '../engine/call';
import { targetOf } from '../engine/live-element';
import { ViewContent } from './view-content';

/**
 * A part of the workbench that has a tab for each of its view containers: the base class of `BottomBarPanel` and
 * `SecondarySideBar`.
 */
export abstract class TabbedPart extends AbstractElement {
  /** Shows or hides this part of the workbench, and waits until it is in that state. */
  abstract toggle(open: boolean): Promise<void>;

  /**
   * Shows this part, and clicks a tab or its entry in the overflow menu. It throws if there is no such tab.
   * @param title the whole title, in upper or lower case
   */
  @step
  async openTab(title: string): Promise<void> {
    await this.toggle(true);
    await openTabIn(targetOf(this), title);
  }

  /**
   * Shows this part, and reads the badge of a tab, such as `'3'`, or `undefined` if it has none. It throws if the tab
   * is missing or is in the overflow menu.
   * @param title the whole title, in upper or lower case
   */
  @step
  async getTabBadge(title: string): Promise<string | undefined> {
    await this.toggle(true);
    return badgeOfTabIn(targetOf(this), title);
  }

  /** The area under the tabs, which holds the sections of whichever tab is open. */
  getContent(): ViewContent {
    return new ViewContent(this);
  }
}
