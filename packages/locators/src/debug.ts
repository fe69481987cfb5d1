import { By } from 'selenium-webdriver';

export const DebugView = {
  launchCombo: By.css('.start-debug-action-item .configuration'),
  /** Newer versions have this in place of a select box. */
  launchLabel: By.css('.start-debug-action-item-label'),
  startButton: By.css('.start-debug-action-item .codicon-debug-start'),
  variables: By.css('.pane:has(.debug-variables)'),
  watch: By.css('.pane:has(.debug-watch, .codicon-watch-expressions-add)'),
  callStack: By.css('.pane:has(.debug-call-stack, .call-stack-state-message)'),
  breakpoints: By.css('.pane:has(.debug-breakpoints, .codicon-breakpoints-remove-all)'),
};

export const DebugToolbar = {
  ctor: By.css('.debug-toolbar'),
  button: (name: string): By => By.css(`.action-label.codicon-debug-${name}`),
};

export const BreakpointSectionItem = {
  icon: By.css('[class*=codicon-debug-breakpoint]'),
  name: By.css('.name'),
  path: By.css('.file-path'),
  line: By.css('.line-number'),
};

export const VariableSectionItem = {
  name: By.css('.expression .name'),
  value: By.css('.expression .value'),
  input: By.css('.inputBoxContainer input'),
  inputOfFocusedRow: By.css('.monaco-list-row.focused .inputBoxContainer input'),
};

export const CallStackItem = {
  text: By.css('.state, .file'),
};

export const WatchSection = {
  input: By.css('.inputBoxContainer:not([style*="none"]) input'),
  add: By.css('.codicon-watch-expressions-add'),
  removeAll: By.css('.codicon-watch-expressions-remove-all'),
  collapseAll: By.css('.pane-header .codicon-collapse-all'),
  remove: By.css('.codicon-watch-expression-remove'),
};
