import * as debug from './debug';
import * as dialog from './dialog';
import * as editorWidgets from './editor-widgets';
import * as editors from './editors';
import * as input from './input';
import * as menus from './menus';
import * as notifications from './notifications';
import * as panel from './panel';
import * as sideBar from './side-bar';
import * as specialEditors from './special-editors';
import * as statusBar from './status-bar';
import * as workbench from './workbench';

export { locatorsExportedBy, withOverrides } from './overrides';
export { type Structure, structure } from './structure';

/** One group of selectors for each page object. */
export const builtInLocators = {
  ...debug,
  ...dialog,
  ...editorWidgets,
  ...editors,
  ...input,
  ...menus,
  ...notifications,
  ...panel,
  ...sideBar,
  ...specialEditors,
  ...statusBar,
  ...workbench,
};

/**
 * The selectors that page objects use, in one group for each page object. Most values are Selenium locators. The others
 * include the names of attributes and classes, and regular expressions as text. A group's `constructor` locates the
 * page object's own element.
 */
export type Locators = typeof builtInLocators;

/** The VS Code versions that these selectors are kept for. */
export const supportedVersions = { min: '1.112.0', max: '1.139.1' };
