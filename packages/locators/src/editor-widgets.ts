import { By } from 'selenium-webdriver';

/** A text editor's find and replace widget. */
export const FindWidget = {
  toggleReplace: By.css('.button.toggle'),
  searchInput: By.css('.find-part textarea'),
  replaceInput: By.css('.replace-part textarea'),
  matchCount: By.css('.matchesCount'),
  next: By.css('.codicon-find-next-match'),
  previous: By.css('.codicon-find-previous-match'),
  replace: By.css('.codicon-find-replace'),
  replaceAll: By.css('.codicon-find-replace-all'),
  close: By.css('.codicon-widget-close'),
  matchCase: By.css('.codicon-case-sensitive'),
  wholeWord: By.css('.codicon-whole-word'),
  regex: By.css('.codicon-regex'),
  preserveCase: By.css('.codicon-preserve-case'),
};

/** A text editor's list of suggestions. */
export const ContentAssist = {
  constructor: By.css('.suggest-widget.visible'),
  message: By.css(':scope > .message'),
  itemRow: By.css('.monaco-list-row'),
  /** A row that is more than a word taken from the open documents, or a snippet. */
  providedRow: By.css('.monaco-list-row .suggest-icon:not(.codicon-symbol-text, .codicon-symbol-snippet)'),
  itemLabel: By.css('.label-name'),
  itemDetails: By.css('.signature-label, .qualifier-label'),
};

/** The hover over a text editor's text. */
export const EditorHover = {
  constructor: By.css('.monaco-resizable-hover .monaco-hover:not(.hidden)'),
  row: By.css('.hover-row:not(.status-bar)'),
};

/** The input box of Rename Symbol. */
export const RenameBox = {
  input: By.css('.rename-box input.rename-input'),
};

/** The parameter hints widget. */
export const SignatureHelp = {
  constructor: By.css('.parameter-hints-widget.visible'),
  label: By.css('.signature .code'),
  activeParameter: By.css('.signature .parameter.active'),
  documentation: By.css('.docs'),
  overloads: By.css('.controls .overloads'),
  next: By.css('.codicon-parameter-hints-next'),
};

/** The inline view that commands such as Peek References open. */
export const PeekView = {
  constructor: By.css('.reference-zone-widget'),
  /** The message that the editor shows in place of the view when nothing was found. */
  message: By.css('.monaco-editor-overlaymessage .message'),
  fileName: By.css('.peekview-title .filename'),
  tree: By.css('.ref-tree'),
  rowLabel: By.css('.reference-file .label-name, .monaco-tl-contents > .monaco-highlighted-label'),
  fileRow: By.css('.reference-file'),
  close: By.css('.peekview-actions .codicon-close'),
};

/** A comment thread in a text editor. */
export const CommentThread = {
  constructor: By.css('.review-widget'),
  label: By.css('.review-title .filename'),
  comment: By.css('.review-comment'),
  author: By.css('.author'),
  body: By.css('.comment-body'),
  replyButton: By.css('.review-thread-reply-button'),
  input: By.css('.comment-form :is(.native-edit-context, textarea.inputarea)'),
  button: By.css(':is(.comment-form, .comment-form-container, .comment-additional-actions) .monaco-text-button'),
  action: By.css('.review-actions .action-label:not(.separator)'),
  commentAction: By.css('.comment-actions .action-label:not(.separator)'),
};

/** The breadcrumbs above an editor. */
export const Breadcrumbs = {
  constructor: By.css('.breadcrumbs-control'),
  item: By.css('.monaco-breadcrumb-item'),
  label: By.css('.label-name'),
  picker: By.css('.monaco-breadcrumbs-picker'),
};
