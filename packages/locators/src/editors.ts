import { By } from 'selenium-webdriver';

/** The editor area, with its groups and tabs. */
export const EditorView = {
  /** The second selector is for a floating window, whose editor area has no id. */
  constructor: By.css('[id="workbench.parts.editor"], .part.editor:has(> .content.auxiliary)'),
  editorGroup: By.css('.editor-group-container'),
  activeGroup: By.css('.editor-group-container.active'),
  tab: By.css('.tabs-container > .tab'),
  activeTab: By.css('.tabs-container > .tab.active'),
  /** The name and its extension are separate elements in the modern UI. */
  tabName: By.css('.tab-label .monaco-icon-name-container, .tab-label .monaco-icon-suffix-container'),
  tabTooltip: By.css('.tab-label'),
  /** Finds a path in the tooltip, without the decorations that follow it. */
  tabPathPattern: '^([^•]*[\\\\/][^•]*?)(?: • |$)',
  settingsEditor: By.css('.settings-editor'),
  webView: By.css('[id^=webview-editor-element]'),
  diffEditor: By.css('.monaco-diff-editor'),
  notebook: By.css('[id^=notebook-editor-element]'),
  tabResource: 'data-resource-name',
  closeTab: By.css('.tab-actions .action-label'),
  actionItem: By.css('.editor-actions .action-label:not(.separator)'),
};

/** An editor of any kind. */
export const Editor = {
  constructor: By.css('.editor-instance'),
  /** The first selector applies with `editor.editContext` on, the second with it off. */
  inputArea: By.css('.native-edit-context, textarea.inputarea'),
};

/** The parts of a text editor. */
export const TextEditor = {
  editorContainer: By.css('.monaco-editor[data-uri]'),
  /** A text editor that fills its group, unlike a side of a diff. */
  plainEditor: By.css('.editor-instance > .monaco-editor[data-uri]'),
  /** Where the editor's own clicks and keys arrive, as opposed to those of its widgets. */
  textArea: By.css(
    ':scope > .monaco-editor > .overflow-guard > :is(.editor-scrollable, .native-edit-context, textarea.inputarea)',
  ),
  dataUri: 'data-uri',
  selection: By.css('.selected-text'),
  findWidget: By.css('.find-widget.visible'),
  codeLens: By.css('.codelens-decoration a'),
  /** An inline completion: its pieces on the cursor's line, and its further lines. */
  ghostText: By.css('.view-lines :is(.ghost-text-decoration, .ghost-text-decoration-preview)'),
  ghostLine: By.css('.suggest-preview-text .view-line'),
  lineNumbers: By.css('.margin-view-overlays .line-numbers'),
  glyphMarginWidget: By.css(
    '.glyph-margin-widgets > :is([class*=codicon-debug-breakpoint], .codicon-debug-stackframe)',
  ),
  /** This and the next two patterns match the classes of a `glyphMarginWidget`. */
  pausedPattern: '(codicon-debug-stackframe)(?: |$)',
  breakpointPattern: '(codicon-debug-breakpoint)',
  disabledPattern: '(codicon-debug-breakpoint\\S*-disabled)',
};
