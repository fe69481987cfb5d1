/** What the engine itself has to know about the workbench. These go into the page, so they are plain CSS. */
export const structure = {
  workbench: '.monaco-workbench',
  /** Only a floating window has this element. */
  floatingWindow: '.part.editor > .content.auxiliary',
  /** The performance mark that VS Code sets when the workbench has been restored. */
  restoredMark: 'code/LifecyclePhase/Restored',
  /** The marks between which the restored workbench adds, while it is idle, such parts as the status bar's problems. */
  contributionMarks: ['code/willCreateWorkbenchContributions/3', 'code/didCreateWorkbenchContributions/3'],
  /** The marks between which VS Code restores the terminals that were open before a reload. */
  terminalMarks: ['code/terminal/willReconnect', 'code/terminal/didReplay'],
  modalDialog: '.monaco-dialog-box',
  /** Holds the dialog, and covers the rest of the window. */
  modalDialogBackdrop: '.monaco-dialog-modal-block',
  modalDialogText: '.dialog-message-container',
  modalDialogProgress: '.dialog-icon.codicon-loading',
  hover: '.monaco-hover, .workbench-hover-container',
  /** The Testing view puts a test's description and duration inside its label, at the end. */
  descriptionInLabel: ':scope > .test-label-description',
  /** The hover delay in our settings: a week, in ms, so that no hover shows unless a test asks for it. */
  hoverDelay: 604_800_000,
  /** An overlay that keeps a newly opened list from being clicked until the pointer has moved. */
  pointerBlock: '.context-view-pointerBlock',
  toasts: '.notifications-toasts',
  toast: '.notification-toast-container',
  /** Where each new notification is put into words for screen readers. */
  alert: '.monaco-aria-container > .monaco-alert',
  /** Things that do something of their own when clicked. */
  control: 'a[role], a[href], button, input, select, textarea, [role=button], [role=checkbox]',
  /** What ignores a click: a disabled control, a part of one, and an item of the status bar that has no command. */
  disabled: [
    ':disabled, .disabled, [disabled], [aria-disabled=true]',
    ':is([disabled], .action-item.disabled, [role=button][aria-disabled=true]) *',
    '.statusbar-item:has(> a.disabled)',
  ].join(),
  /** Controls that act on the press or the release alone, and so need not keep their node in between. */
  needsNoClick: '.monaco-dropdown, .menubar-menu-button, .codelens-decoration',
  /** Controls that take a second click for half of a double click, and ignore it. */
  ignoresQuickSecondClick: '.composite-bar .action-item',
  /** Areas that are worth naming when they are in the way. */
  landmarks: {
    '.monaco-dialog-modal-block': 'the dialog',
    '.notification-toast': 'the notification',
    '.notifications-center': 'the notification center',
    '.quick-input-widget': 'the input box',
    '.monaco-hover': 'the hover',
    '.monaco-menu-container': 'the menu',
  },
  /** Nodes that the workbench reuses for other content. */
  recycled: '.monaco-list-row, .tabs-container > .tab',
  /** A list that keeps only the rows in view in the DOM. */
  list: '.monaco-list',
  listRow: '.monaco-list-row',
  listScroller: ':scope > .monaco-scrollable-element',
  listRows: ':scope > .monaco-scrollable-element > .monaco-list-rows',
  listStickyRows: ':scope > .monaco-scrollable-element > .monaco-tree-sticky-container:not(.empty)',
  lastRow: ':scope > [data-last-element=true]',
  rowIndexAttribute: 'data-index',
  /** The Explorer's tree, where no two children of a folder have the same name. */
  fileTree: '.explorer-folders-view',
  /** The Explorer's tree together with its header's buttons. */
  fileSection: '.pane:has(.explorer-folders-view)',
  /** The side bar's progress bar. It is active whenever the Explorer reads a folder, even before the bar is visible. */
  readingFolders: ':scope > .content > .monaco-progress-container.active',
  /** A compact folder's row has the level of its last name. It sits in the tree where its first name does. */
  firstCompactName: '[data-icon-label-index="0"]',
  /** The field that a row has in place of its label while it is being named. */
  rowInput: '.monaco-inputbox input',
  /** How a text editor draws its lines. */
  editor: {
    root: '.monaco-editor',
    lineNumber: '.margin-view-overlays .line-numbers',
    row: '.view-lines > .view-line',
    box: '.view-overlays .cdr',
    glyph: '.glyph-margin-widgets > .cgmr',
    whitespace: '.mtkw, .mtkz',
    inlayHint: '[class*=dyn-rule-]:not(.colorpicker-color-decoration)',
    link: '.detected-link, .detected-link-active',
    swatch: '.colorpicker-color-decoration',
    highlight: '.view-overlays :is(.wordHighlight, .wordHighlightStrong, .wordHighlightText)',
    /** Finds a diagnostic's severity in the classes of a box. */
    squiggleClass: '\\bsquiggly-(error|warning|info|hint)\\b',
    foldingArrow: '.margin-view-overlays [class*=codicon-folding-]',
    collapsedArrow: '[class*=-collapsed]',
    injectedText: '[class*=dyn-rule-], [class*=ghost-text-decoration]',
    /** Finds a decoration's type, and which part of it is drawn, in a class. */
    decorationClass: '^ced-(.*)-(\\d)$',
  },
  extensionTree: '.customview-tree .monaco-list-row',
  /** The editor area, a side bar, the panel and their like. */
  part: '.part',
  webviewFrame: 'iframe.webview',
  /** An overlay that a CSS anchor positions over an editor or a view, and the placeholder that it is anchored to. */
  anchoredOverlay: '[style*="position-anchor: --overlay-anchor"]',
  overlayAnchor: '[style*="anchor-name: --overlay-anchor"]',
  placeholderIdAttribute: 'data-parent-flow-to-element-id',
  /** These two lie within a webview's outer frame. */
  loadingWebviewContent: '#pending-frame',
  webviewContent: '#active-frame',
  scrollBar: '.monaco-scrollable-element > .scrollbar, .minimap',
  /** Some menus are drawn in the shadow root of one of these. */
  shadowHost: '.shadow-root-host',
};

export type Structure = typeof structure;
