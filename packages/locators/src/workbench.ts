import { By } from 'selenium-webdriver';

/** The workbench as a whole, and its toasts. */
export const Workbench = {
  constructor: By.css('.monaco-workbench'),
  notificationContainer: By.css('.notifications-toasts .notification-toast-container'),
  notificationItem: By.css('.monaco-list-row'),
  /** The view that the side bar shows. Its id is also the id of the command that shows it. */
  sideBarView: By.css('.part.sidebar .composite.viewlet'),
  centredMargin: By.css('.centered-layout-margin'),
};

/** What all page objects share. */
export const AbstractElement = {
  tag: By.css('html'),
};

/** The hover of anything in the workbench other than an editor's text. */
export const Tooltip = {
  constructor: By.css('.monaco-hover.workbench-hover'),
  text: By.css('.hover-contents'),
  link: By.css('a'),
  /** The tooltip's English text while its content is loading. */
  loadingText: 'Loading...',
};

/** What a `FileDecorationProvider` adds to the label of a row or a tab. */
export const FileDecoration = {
  label: By.css('.monaco-icon-label'),
  badge: By.css('.monaco-icon-label[class*=monaco-decoration-itemBadge]'),
  coloured: By.css('.monaco-icon-label[class*=monaco-decoration-itemColor]'),
  /** Finds the decoration's tooltip within the label's tooltip, which starts with the path. */
  tooltipPattern: ' • ([^]*)',
};
