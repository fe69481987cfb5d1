import { By } from 'selenium-webdriver';

/** A context menu or a submenu. */
export const ContextMenu = {
  constructor: By.css('.monaco-menu'),
  itemElement: By.css(':scope > .monaco-action-bar > ul > li:has(> .action-menu-item > .action-label:not(.separator))'),
  itemLabel: By.css('.action-label'),
  itemText: 'aria-label',
  itemLink: By.css('.action-menu-item'),
  itemNesting: By.css(':scope > .monaco-submenu-item'),
};

/** The title bar, with its menu bar. */
export const TitleBar = {
  constructor: By.css('.part.titlebar'),
  itemElement: By.css('.menubar-menu-button'),
  itemTitle: By.css('.menubar-menu-title'),
  itemLabel: 'aria-label',
  overflow: By.css('.toolbar-toggle-more'),
  menuBar: By.css('.menubar'),
  title: By.css('.window-title'),
};

/** The minimise, maximise and close buttons of the title bar. */
export const WindowControls = {
  constructor: By.css('.titlebar-right .window-controls-container'),
  minimize: By.css('.window-minimize'),
  maximize: By.css('.window-max-restore.codicon-chrome-maximize, .window-maximize'),
  restore: By.css('.window-max-restore.codicon-chrome-restore, .window-unmaximize'),
  close: By.css('.window-close'),
};

/** VS Code's own drop-down, as settings and the Output view have. */
export const SelectBox = {
  constructor: By.css('select.monaco-select-box'),
  option: By.css('option'),
  dropDown: By.css('.monaco-select-box-dropdown-container'),
  row: By.css('.monaco-list-rows > .monaco-list-row'),
  rowText: By.css('.option-text'),
};

/** The list that quick fixes open in, and in newer versions some drop-downs. */
export const ActionWidget = {
  constructor: By.css('.context-view .action-widget:not(.action-list-submenu-panel)'),
  row: By.css('.monaco-list-rows > .monaco-list-row'),
  rowTitle: By.css('.title'),
  actionClass: 'action',
};
