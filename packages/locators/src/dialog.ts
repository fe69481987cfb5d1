import { By } from 'selenium-webdriver';

/** A modal dialog that VS Code draws itself. */
export const Dialog = {
  constructor: By.css('.monaco-dialog-box'),
  // With no details, the message is the only text and takes the details' place.
  message: By.css('.dialog-message-text, .dialog-message-detail'),
  details: By.css('.dialog-message-detail'),
  button: By.css('.dialog-buttons .monaco-text-button'),
  closeButton: By.css('.codicon-dialog-close'),
};
