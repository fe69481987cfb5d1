import { By } from 'selenium-webdriver';

/** One notification, as a toast or in the notification center. */
export const Notification = {
  message: By.css('.notification-list-item-message'),
  icon: By.css('.notification-list-item-icon'),
  source: By.css('.notification-list-item-source'),
  progress: By.css('.monaco-progress-container.active'),
  progressWithShare: By.css('.monaco-progress-container.active.discrete'),
  dismiss: By.css('.codicon-notifications-clear'),
  expand: By.css('.codicon-notifications-expand'),
  expanded: By.css('.notification-list-item.expanded'),
  actions: By.css('.notification-list-item-buttons-container'),
  action: By.css('.notification-list-item-buttons-container .monaco-text-button'),
  /** Finds the severity in the icon's classes. */
  severityPattern: 'codicon-(info|warning|error)\\b',
};

/** The list of notifications that the status bar's bell opens. */
export const NotificationsCenter = {
  constructor: By.css('.notifications-center'),
  close: By.css('.notifications-center-header .codicon-notifications-hide'),
  clear: By.css('.notifications-center-header .codicon-notifications-clear-all'),
  row: By.css('.monaco-list-row'),
};
