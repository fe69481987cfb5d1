import { By } from 'selenium-webdriver';

/** The Run and Debug view, and its sections. */
export const DebugView = {
  launchCombo: By.css('.start-debug-action-item .configuration'),
  /** Newer versions of VS Code have this label in place of a select box. */
  launchLabel: By.css('.start-debug-action-item-label'),
  startButton: By.css('.start-debug-action-item .codicon-debug-start'),
  variables: By.css('.pane:has(.debug-variables)'),
  watch: By.css('.pane:has(.debug-watch, .codicon-watch-expressions-add)'),
  callStack: By.css('.pane:has(.debug-call-stack, .call-stack-state-message)'),
  breakpoints: By.css('.pane:has(.debug-breakpoints, .codicon-breakpoints-remove-all)'),
};

/** The toolbar that shows during a debug session. */
export const DebugToolbar = {
  ctor: By.css('.debug-toolbar'),
  button: (name: string): By => By.css(`.action-label.codicon-debug-${name}`),
};

/** A row of the Breakpoints section. */
export const BreakpointSectionItem = {
  icon: By.css('[class*=codicon-debug-breakpoint]'),
  name: By.css('.name'),
  path: By.css('.file-path'),
  line: By.css('.line-number'),
};

/** A row of the Variables or Watch section. */
export const VariableSectionItem = {
  name: By.css('.expression .name'),
  value: By.css('.expression .value'),
  input: By.css('.inputBoxContainer input'),
  inputOfFocusedRow: By.css('.monaco-list-row.focused .inputBoxContainer input'),
};

/** A row of the Call Stack section. */
export const CallStackItem = {
  text: By.css('.state, .file'),
};

/** The Watch section of the Run and Debug view. */
export const WatchSection = {
  input: By.css('.inputBoxContainer:not([style*="none"]) input'),
  add: By.css('.codicon-watch-expressions-add'),
  removeAll: By.css('.codicon-watch-expressions-remove-all'),
  collapseAll: By.css('.pane-header .codicon-collapse-all'),
  remove: By.css('.codicon-watch-expression-remove'),
};
