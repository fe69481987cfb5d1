import { By } from 'selenium-webdriver';

/** The status bar and its built-in items. */
export const StatusBar = {
  progress: By.id('status.progress'),
  constructor: By.css('.part.statusbar'),
  language: By.id('status.editor.mode'),
  lines: By.id('status.editor.eol'),
  encoding: By.id('status.editor.encoding'),
  indent: By.id('status.editor.indentation'),
  selection: By.id('status.editor.selection'),
  languageStatus: By.id('status.languageStatus'),
  bell: By.id('status.notifications'),
  item: By.css('.statusbar-item'),
  itemTitle: 'aria-label',
};

/** A row of the hover that the status bar's language status opens. */
export const LanguageStatusItem = {
  constructor: By.css('.hover-language-status'),
  /** The text, and after a separator the detail. */
  words: By.css('.left'),
  separator: By.css('.separator'),
  command: By.css('.right > .monaco-link'),
};
