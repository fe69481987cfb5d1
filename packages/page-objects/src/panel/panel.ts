import type { Locator, WebElement } from 'selenium-webdriver';
import { knownTarget, LiveElement } from '../engine/live-element';
import { read } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';

export function panel(): Target {
  return Target.inWorkbench('panel', locators().BottomBarPanel.constructor);
}

/** A view of the panel, whose buttons are in the panel's heading. */
export function viewIn(owner: WebElement | undefined, name: string, locator: Locator): LiveElement {
  const advice = 'Open it first, through BottomBarPanel.';
  return new LiveElement(((owner && knownTarget(owner)) ?? panel()).part(name, locator, { closable: true, advice }));
}

/** A control in the heading of the panel that holds this view. */
export function controlOf(view: Target, name: string, locator: Locator): Target {
  return (view.parent ?? panel()).part(name, locator, { closable: true });
}

/**
 * A control in the panel's heading, after checking that the view is open. All views share the heading, so without the
 * check the control might be another view's.
 */
export async function ownControlOf(view: Target, name: string, locator: Locator): Promise<Target> {
  await read(view, {});
  return controlOf(view, name, locator);
}
