import { By } from 'selenium-webdriver';

/** The two sides of a diff editor. */
export const DiffEditor = {
  originalEditor: By.css('.editor.original'),
  modifiedEditor: By.css('.editor.modified'),
};

/** A webview's frames, and what ties them to their editor. */
export const WebView = {
  iframe: By.css('iframe.webview.ready'),
  /** An editor names the container of its frame in this attribute of its placeholder. */
  placeholder: By.css('[aria-flowto]'),
  containerId: 'aria-flowto',
  container: By.xpath('..'),
  activeFrame: By.id('active-frame'),
};

/** The Settings editor, and the controls of each kind of setting. */
export const SettingsEditor = {
  header: By.css('.settings-header'),
  searchBox: By.css('.settings-header :is(.native-edit-context, textarea.inputarea)'),
  tabs: By.css('.settings-tabs-widget .action-label[role=tab]'),
  itemRow: By.css('.settings-tree-container .monaco-list-rows > .monaco-list-row'),
  contents: By.css('.setting-item-contents'),
  key: 'data-key',
  settingDescription: By.css('.setting-item-description'),
  settingLabel: By.css('.setting-item-label'),
  settingCategory: By.css('.setting-item-category'),
  validation: By.css('.setting-item-validation-message'),
  comboSetting: By.css('.setting-item-control > select'),
  textSetting: By.css('.setting-item-control .monaco-inputbox :is(input, textarea)'),
  checkboxSetting: By.css('.setting-item-bool-control .setting-value-checkbox'),
  checkboxChecked: 'aria-checked',
  linkButton: By.css('.edit-in-settings-button'),
  objectSetting: By.css('.setting-list-object-widget'),
  arraySetting: By.css('.setting-list-widget, .setting-list-include-exclude-widget'),
  arrayRow: By.css('.setting-list-row'),
  arrayRowValue: By.css('.setting-list-value, .setting-list-object-key'),
  objectRowValue: By.css('.setting-list-object-value'),
  objectRowCheckbox: By.css('.setting-value-checkbox'),
  arrayNewRow: By.css('.setting-list-addButton'),
  arrayEditRow: By.css('.setting-list-edit-row'),
  rowInput: By.css('input'),
  objectValueInput: By.css('.setting-list-object-input-value input'),
  editButton: By.css('.codicon-settings-edit'),
  removeButton: By.css('.codicon-settings-remove'),
  okButton: By.css('.setting-list-ok-button'),
  cancelButton: By.css('.setting-list-cancel-button'),
};

/** The editor that shows an extension's page. */
export const ExtensionEditorView = {
  constructor: By.css('.extension-editor'),
  name: By.css('.header .title .name'),
  publisher: By.css('.header .publisher-name'),
  description: By.css('.header .description'),
  count: By.css('.header .install'),
  tab: By.css('.navbar .action-label'),
  activeTab: By.css('.navbar .action-label.checked'),
};

/** The Details tab of an extension's page. */
export const ExtensionEditorDetailsSection = {
  category: By.css('.categories .category'),
  resource: By.css('.resources a'),
  moreInfo: By.css('.more-info-entry'),
  moreInfoName: By.css('.more-info-entry-name'),
  moreInfoValue: By.css('.more-info-entry-name + *'),
  readmeContent: By.css('body'),
};

/** A notebook and its cells. */
export const NotebookEditor = {
  /** The notebook is laid over the editor, not inside it. */
  overlay: By.css('.notebookOverlay'),
  cell: By.css('.cell-list-container .monaco-list-rows > .monaco-list-row'),
  runAll: By.css('.notebook-toolbar-container .codicon-notebook-execute-all'),
  /** Matches while a cell is running or queued: the stop button, and the cell's state icon. */
  running: By.css('.codicon-notebook-stop, .codicon-notebook-state-executing, .codicon-notebook-state-pending'),
  action: By.css('.notebook-toolbar-container .action-label[aria-label]:not(.separator, .notebook-label)'),
  cellAction: By.css('.cell-title-toolbar .action-label:not(.separator)'),
  cellStatusItem: By.css('.cell-statusbar-container .cell-status-item'),
  run: By.css('.run-button-container .codicon-notebook-execute'),
};

/** A walkthrough of the Welcome page. */
export const Walkthrough = {
  constructor: By.css('.gettingStartedContainer'),
  heading: By.css('.gettingStartedSlideDetails .category-title'),
  step: By.css('.getting-started-step'),
  stepId: 'data-step-id',
  stepTitle: By.css('.step-title'),
  stepDescription: By.css('.step-description-container'),
  checkbox: By.css('[role=checkbox]'),
  action: By.css('.step-description-container :is(.monaco-button, a)'),
};

/** The Workspace Trust editor. */
export const WorkspaceTrustEditor = {
  constructor: By.css('.workspace-trust-editor'),
  /** The button that trusts the workspace. */
  trust: By.css('.workspace-trust-limitations.trusted .workspace-trust-buttons .monaco-button'),
  /**
   * "Don't Trust" is there only for a local folder. Any other folder has to be removed from the list of trusted ones.
   */
  distrust: By.css(
    '.workspace-trust-limitations.untrusted .workspace-trust-buttons .monaco-button, .monaco-list-row:has(.current-workspace-parent) .codicon-workspace-trust-editor-remove-folder',
  ),
};
