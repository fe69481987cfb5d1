import { By } from 'selenium-webdriver';

/** The activity bar and its icons. */
export const ActivityBar = {
  constructor: By.id('workbench.parts.activitybar'),
  viewControl: By.css('.composite-bar .action-item'),
  globalAction: By.css('.action-item:not(.composite-bar *)'),
  itemLabel: By.css('.action-label'),
  label: 'aria-label',
  /** Finds the name in a label that goes on with a shortcut or a badge. */
  namePattern: '^(.*?)(?: \\([^(]*\\))?(?: - .*)?$',
  /** The icons of the built-in items, by the names that tests know them by in any display language. */
  icons: {
    'Explorer': 'codicon-explorer-view-icon',
    'Search': 'codicon-search-view-icon',
    'Source Control': 'codicon-source-control-view-icon',
    'Run and Debug': 'codicon-run-view-icon',
    'Extensions': 'codicon-extensions-view-icon',
    'Testing': 'codicon-test-view-icon',
    'Accounts': 'codicon-accounts-view-bar-icon',
    'Manage': 'codicon-settings-view-bar-icon',
  } as Record<string, string>,
};

/** An icon of the activity bar, and the ids of the built-in views that such icons open. */
export const ViewControl = {
  klass: 'checked',
  badge: By.css('.badge'),
  scmId: By.id('workbench.view.scm'),
  debugId: By.id('workbench.view.debug'),
  searchId: By.id('workbench.view.search'),
  testingId: By.id('workbench.view.extension.test'),
};

/** The primary side bar. */
export const SideBarView = {
  constructor: By.id('workbench.parts.sidebar'),
};

/** The secondary side bar, which VS Code's DOM calls the auxiliary bar. */
export const SecondarySideBar = {
  constructor: By.id('workbench.parts.auxiliarybar'),
};

/** The heading of a side bar, with its buttons. */
export const ViewTitlePart = {
  constructor: By.css('.composite.title'),
  title: By.css('h2'),
  action: By.css('.title-actions .action-label:not(.separator)'),
};

/** The part of a side bar that holds its sections. */
export const ViewContent = {
  constructor: By.css(':scope > .content'),
  progress: By.css('.monaco-progress-container.active'),
  section: By.css('.monaco-pane-view .pane'),
  defaultView: By.css(':scope.preserve-workspace-name-case > .pane-header, .explorer-folders-view'),
  extensionsView: By.css('.extension-view-header'),
};

/** A collapsible section of a side bar or the panel. */
export const ViewSection = {
  /**
   * Finds the title without the server's address, which the web host puts before "Installed" and no test could know.
   */
  titlePattern: String.raw`^(?:[\d.]+:\d+ - )?([^]*)`,
  title: By.css('.pane-header > .title'),
  header: By.css('.pane-header'),
  headerExpanded: 'aria-expanded',
  headerCollapseExpandButton: By.css('.pane-header > .twisty-container'),
  button: By.css('.pane-header .actions .action-label:not(.separator)'),
  moreActions: By.css(':is(.pane-header, .title-actions) .codicon-toolbar-more'),
  shrinkingToolbar: By.css('.title-actions .monaco-toolbar.responsive .codicon-toolbar-more'),
  description: By.css('.pane-header > .description'),
  message: By.css('.tree-explorer-viewlet-tree-view > .message'),
  progress: By.css(':scope > .monaco-progress-container.active'),
  /** The progress bar of the side bar or panel, which a section may use when it is the only one there. */
  partProgress: By.css(':scope > .content > .monaco-progress-container.active'),
  welcomeContent: By.css('.pane-body.welcome .welcome-view-content'),
};

/** The text and buttons that an empty view shows. */
export const WelcomeContent = {
  button: By.css('.monaco-button'),
  buttonOrText: By.css(':scope > p, .monaco-button'),
};

/** A row of a tree. */
export const TreeItem = {
  row: By.css('.monaco-list-rows > .monaco-list-row'),
  /** For a compact folder, this matches the first of its names. */
  label: By.css(
    '.label-name .monaco-highlighted-label, .label-name:not(:has(.monaco-highlighted-label)), .monaco-tl-contents :is(.scope, .name:not(:has(.label-name)), .label, .load-all)',
  ),
  wholeLabel: By.css('.monaco-icon-name-container'),
  description: By.css('.label-description, .test-label-description'),
  tooltip: By.css('.monaco-icon-label'),
  twistie: By.css('.monaco-tl-twistie'),
  loading: By.css('.codicon-tree-item-loading'),
  checkbox: By.css('.monaco-checkbox, input[type=checkbox]'),
  actionLabel: By.css('.monaco-action-bar .action-label:not(.separator)'),
};

/** The Extensions view. */
export const ExtensionsViewSection = {
  view: By.css('.extensions-viewlet'),
  itemRow: By.css('.extensions-list .monaco-list-row'),
  itemTitle: By.css('.name'),
  /** The progress bar belongs to the side bar, so this matches anything beneath the bar while it is active. */
  busy: By.css('.part > .content:has(> .monaco-progress-container.active) *, .monaco-progress-container.active'),
  searchBox: By.css('.extensions-search-container :is(.native-edit-context, textarea.inputarea)'),
};

/** A row of the Extensions view. */
export const ExtensionsViewItem = {
  id: 'data-extension-id',
  /** Finds the version in the row's label, which is the only place that has it. */
  versionPattern: ', (\\d+\\.\\d+\\.\\d+[^,]*),',
  author: By.css('.publisher-name'),
  description: By.css('.description'),
  install: By.css('.action-label.install:not(.disabled):not(.dropdown)'),
  manage: By.css('.action-label.manage:not(.hide)'),
};

/** The Source Control view. */
export const ScmView = {
  tree: By.css('.scm-view:not(.scm-history-view, .scm-repositories-view)'),
  section: By.css('.pane:has(.scm-view:not(.scm-history-view, .scm-repositories-view))'),
  /** The view's progress bar, or the side bar's if the view is alone there. */
  progress: By.css(':is(.pane, .part > .content):has(.scm-view) > .monaco-progress-container.active'),
  provider: By.css('.scm-provider'),
  providerLabel: By.css('.scm-provider .monaco-icon-label'),
  /** Finds the kind in a label such as `Git: /path`. */
  providerTypePattern: '^([^:]*):',
  initButton: By.css('.welcome-view-content .monaco-button'),
  input: By.css('.scm-input'),
  inputEditor: By.css('.scm-input .monaco-editor[data-uri]'),
  statusItem: By.id('status.scm.0'),
  group: By.css('.resource-group'),
  stagedGroup: By.css('.resource-group .codicon-remove'),
  changeCount: By.css('.count'),
  resource: By.css('.resource'),
  status: 'data-tooltip',
  more: By.css('.codicon-toolbar-more'),
};

/** The Search view. */
export const SearchView = {
  constructor: By.css('.search-view'),
  input: By.css('.search-container textarea'),
  matchCase: By.css('.search-container .codicon-case-sensitive'),
  wholeWord: By.css('.search-container .codicon-whole-word'),
  regex: By.css('.search-container .codicon-regex'),
  detailsToggle: By.css('.query-details > .more'),
  include: By.css('.file-types.includes input'),
  summary: By.css('.messages .message'),
  match: By.css('.match'),
  rowLabel: By.css('.label-name, .match'),
};

/** The Testing view. */
export const TestingView = {
  section: By.css('.pane:has(.test-explorer)'),
  runAll: By.css('.codicon-testing-run-all-icon'),
  run: By.css('.codicon-testing-run-icon'),
  running: By.css('.test-explorer :is(.codicon-loading, .codicon-testing-queued-icon)'),
  state: By.css('.computed-state'),
  statePattern: 'codicon-(?:testing-)?(passed|failed|error|skipped|queued|unset|loading)',
};
