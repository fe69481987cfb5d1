import { By } from 'selenium-webdriver';

export const Workbench = {
  constructor: By.css('.monaco-workbench'),
  notificationContainer: By.css('.notifications-toasts .notification-toast-container'),
  notificationItem: By.css('.monaco-list-row'),
  /** Its id is that of the command that shows it. */
  sideBarView: By.css('.part.sidebar .composite.viewlet'),
  centredMargin: By.css('.centered-layout-margin'),
};

export const AbstractElement = {
  tag: By.css('html'),
};
