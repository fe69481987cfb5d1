import { By } from 'selenium-webdriver';

/** The panel and its tabs. */
export const BottomBarPanel = {
  constructor: By.id('workbench.parts.panel'),
  tabItem: By.css('.composite-bar .action-item'),
  tabLabel: By.css('.action-label'),
  /** Opens a menu of the tabs that there is no room for. */
  moreTabs: By.css('.composite-bar .action-label.codicon-more'),
  resize: By.css('.global-actions :is(.codicon-panel-maximize, .codicon-panel-restore)'),
  /** A class that the workbench has while the panel is maximised. */
  maximizedClass: 'nomaineditorarea',
  closeAction: By.css('.global-actions .codicon-panel-close'),
};

/** What several views of the panel share. */
export const BottomBarViews = {
  clearText: By.css('.codicon-clear-all, .codicon-debug-console-clear-all'),
};

/** The Problems view. */
export const ProblemsView = {
  constructor: By.css('.markers-panel'),
  input: By.css('.viewpane-filter input'),
  collapseAll: By.css('.codicon-collapse-all'),
  label: By.css('.resource-label-container .label-name, .marker-message'),
  error: By.css('.marker-icon .codicon-error'),
  warning: By.css('.marker-icon .codicon-warning'),
  file: By.css('.resource-label-container'),
  changeCount: By.css('.composite-bar .action-item.checked .badge'),
};

/** The Output view. */
export const OutputView = {
  constructor: By.css('.output-view'),
};

/** The Debug Console. */
export const DebugConsoleView = {
  constructor: By.css('.repl'),
  row: By.css('.repl-tree .monaco-list-rows > .monaco-list-row'),
  rowText: By.css('.expression > :is(.name, .value), .expression:not(:has(> .value))'),
  input: By.css('.repl-input-wrapper :is(.native-edit-context, textarea.inputarea)'),
  inputText: By.css('.repl-input-wrapper .view-line'),
};

/** The Terminal view, with its list of terminals. */
export const TerminalView = {
  constructor: By.css('.integrated-terminal'),
  active: By.css('.terminal-wrapper.active'),
  textArea: By.css('.xterm-helper-textarea'),
  row: By.css('.tabs-list .monaco-list-row'),
  rowName: By.css('.label-name'),
  activeRow: By.css('.is-active'),
  singleTab: By.css('.single-terminal-tab'),
};

/** A webview that is shown as a view. */
export const WebviewView = {
  /** The parts of the workbench that hold views, in the order to look in. */
  areas: [By.id('workbench.parts.panel'), By.id('workbench.parts.sidebar'), By.id('workbench.parts.auxiliarybar')],
};

/** The Chat view. */
export const ChatView = {
  constructor: By.css('.part .interactive-session:not(.monaco-editor *)'),
  input: By.css(
    '.interactive-input-part:not(.monaco-list *) .interactive-input-editor :is(.native-edit-context, textarea.inputarea)',
  ),
  send: By.css(
    '.chat-execute-toolbar .action-label:not(.disabled):is([class*=codicon-arrow-up], [class*=codicon-send])',
  ),
  row: By.css('.interactive-list > .monaco-list > * > .monaco-list-rows > .monaco-list-row'),
  text: By.css('.interactive-item-container > .value'),
  response: By.css('.interactive-response'),
  loading: By.css('.chat-response-loading'),
  /** Within a response, what has come from the participant, as opposed to the editor's own progress messages. */
  answer: By.css('.value .chat-markdown-part'),
};
