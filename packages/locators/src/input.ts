import { By } from 'selenium-webdriver';

/** The parts that input boxes and quick picks share. */
export const Input = {
  inputBox: By.css('.quick-input-box .monaco-inputbox'),
  input: By.css('.quick-input-box input'),
  quickPickLabel: By.css('.quick-input-list-row > .monaco-icon-label .monaco-icon-name-container'),
  quickPickDescription: By.css('.quick-input-list-row > .monaco-icon-label .label-description'),
  quickPickDetail: By.css('.quick-input-list-label-meta .label-name'),
  quickPickHighlight: By.css('.quick-input-list-rows .highlight'),
  quickPickEntry: By.css('.quick-input-list-entry'),
  /** The text at the start of a group of rows. */
  quickPickHeading: By.css('.quick-input-list-separator'),
  /** The headings that the palette can put on a command that it has found by its id. */
  headingsOfMatches: ['recently used', 'commonly used'],
  quickPickId: 'data-quick-input-id',
  quickPickCheckbox: By.css('.quick-input-list-label > .monaco-checkbox'),
  quickPickSelectAll: By.css('.quick-input-header > .monaco-checkbox'),
  quickPickIsSelected: 'aria-checked',
  title: By.css('.quick-input-title'),
  backButton: By.css('.codicon-quick-input-back'),
  titleButton: By.css(
    ':is(.quick-input-titlebar, .quick-input-header) :is(.action-label:not(.separator), .monaco-custom-toggle:not(.monaco-checkbox))',
  ),
  okButton: By.css('.quick-input-action .monaco-button'),
  button: By.css('.quick-input-list-entry-action-bar .action-label'),
};

/** The quick input widget, which shows input boxes, quick picks and the command palette. */
export const InputBox = {
  constructor: By.css('.quick-input-widget'),
  message: By.css('.quick-input-message'),
  progress: By.css('.quick-input-progress.active'),
  row: By.css('.quick-input-list .monaco-list-rows > .monaco-list-row'),
  separator: By.css('.quick-input-list-separator-as-item'),
};
