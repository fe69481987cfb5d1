import { By, type LocatorDiff } from 'extest-ui';

/** `extester.config.json` names this module, so these are laid over the built-in locators. */
export const locators = {
  ChoreList: {
    constructor: By.id('chores'),
    chore: By.css('li'),
    name: By.css('label'),
    checkbox: By.css('input'),
  },
} satisfies LocatorDiff['locators'];

export type ChoreLocators = typeof locators.ChoreList;
