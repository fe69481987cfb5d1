import * as dialog from './dialog';
import * as editors from './editors';
import * as input from './input';
import * as notifications from './notifications';
import * as statusBar from './status-bar';
import * as workbench from './workbench';

export { withOverrides } from './overrides';
export { type Structure, structure } from './structure';

/** One group of selectors for each page object. */
export const builtInLocators = { ...dialog, ...editors, ...input, ...notifications, ...statusBar, ...workbench };

export type Locators = typeof builtInLocators;

/** The VS Code versions that these selectors are kept for. */
export const supportedVersions = { min: '1.112.0', max: '1.139.1' };
