import { By } from 'selenium-webdriver';

export const Workbench = {
  constructor: By.css('.monaco-workbench'),
  notificationContainer: By.css('.notifications-toasts .notification-toast-container'),
  notificationItem: By.css('.monaco-list-row'),
};

export const AbstractElement = {
  tag: By.css('html'),
};
