import { step } from '../engine/call';
import { LiveElement, targetOf } from '../engine/live-element';
import { isShownNow, untilGone, untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { arrange } from '../workbench/arrange';
import { TabbedPart } from './tabbed-part';

/** The side bar opposite the primary one. Get it with `new SecondarySideBar()` or `Workbench.getSecondarySideBar()`. */
export class SecondarySideBar extends TabbedPart {
  /** Stands for the window's secondary side bar, and does not open it. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('secondary side bar', locators().SecondarySideBar.constructor)));
  }

  /** Shows or hides the side bar through the bridge, unless it is in that state already, and waits until it is. */
  @step
  async toggle(open: boolean): Promise<void> {
    if ((await isShownNow(targetOf(this))) !== open) await arrange('workbench.action.toggleAuxiliaryBar');
    await (open ? untilShown : untilGone)(targetOf(this));
  }
}
