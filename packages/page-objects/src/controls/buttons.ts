import type { Locator } from 'selenium-webdriver';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { click } from '../engine/pointer';
import { readOne, readText, until } from '../engine/read';
import type { Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import type { Field } from '../in-page/protocol';

type ButtonFields = Record<'label' | 'opensMenu', Field>;
export type Button = Item<ButtonFields>;

export function labelOf(button: Target): Promise<string> {
  return readText(button, fields.attribute('aria-label'));
}

/** The buttons of a toolbar, including those that show only on hover. */
export function buttonsIn(owner: Target, each: Locator): Collection<ButtonFields> {
  const buttonFields = { label: fields.attribute('aria-label'), opensMenu: fields.attribute('aria-haspopup') };
  return new Collection({ owner, noun: 'action', each, fields: buttonFields, includeHidden: true });
}

export function findButton(owner: Target, each: Locator, label: string): Promise<Button | undefined> {
  return buttonsIn(owner, each).find(label, { withShortcut: true });
}

export interface WantedState {
  field: Field;
  holds: (value: string | null) => boolean;
  /** Ends the timeout's message, after the element's name: "has not opened". */
  failure: string;
}

/** Calls `act` unless the element is in the wanted state already, and waits until it is. */
export async function ensureState(
  thing: Target,
  { field, holds, failure }: WantedState,
  act: () => Promise<void>,
): Promise<void> {
  const window = currentWindow();
  while (!holds(await readOne(thing, field))) {
    const pageBefore = window.page?.id;
    await act();
    // If the window has reloaded meanwhile, through some earlier action, the effect may be lost: check and act again.
    if (window.page?.id === pageBefore) return until(thing, field, holds, failure);
  }
}

/** Clicks a checkbox or a toggle if it is not in that state, and waits until it is. */
export async function setToggle(toggle: Target, on: boolean, attribute: string = 'aria-checked'): Promise<void> {
  const goal: WantedState = {
    field: fields.attribute(attribute),
    holds: (value) => (value === 'true') === on,
    failure: `has not turned ${on ? 'on' : 'off'}`,
  };
  await ensureState(toggle, goal, () => click(toggle, { mayRunExtension: true }));
}

/** Clicks one of a row of tabs, and waits until it is the active one. */
export async function activateTab(tab: Target): Promise<void> {
  await click(tab, { mayRunExtension: true });
  await until(tab, fields.hasClass('checked'), Boolean, 'has not become active');
}
