// What the engine and its script in the page say to each other. Types only: both sides import this file.

/** An element of a webview as its user knows it: by its role and name, by its label, or by its text. */
export interface AccessibleQuery {
  by: 'role' | 'label' | 'text';
  role?: string;
  /** The whole name, label or text, or a regular expression for it. */
  words?: string | { source: string; flags: string };
  /** What error messages call the query. */
  description: string;
}

export type Query = { css: string } | { xpath: string } | AccessibleQuery;

/** Reads the text of the `textBeside` element at the same height, or of the nearest on `side`, within `within`. */
export interface Beside {
  textBeside: Query;
  within: Query;
  side?: 'above' | 'below';
}

/** One fact about an element, or about a part of it. It reads as null when the part or the fact is absent. */
export interface Field {
  part?: Query;
  read:
    | 'text'
    | 'joinedText'
    | 'present'
    | 'shown'
    | 'inPlainView'
    | 'value'
    | 'valueUnlessSecret'
    | 'focused'
    | 'box'
    | 'terminalText'
    | 'terminalLine'
    | { attribute: string }
    | { hasClass: string }
    | { placeOfOwner: Query }
    | { splitAt: Query }
    | { style: string; pseudo?: string }
    | Beside;
  /** A regular expression of ours, never a user's text. The field's value is its first group. */
  pattern?: string;
}

export type Fields = Record<string, Field>;
export type Values<F extends Fields = Fields> = Record<keyof F, string | null>;

/** One segment of the path from the document to a target. It tells the page how to find one element within the last. */
export interface PathSegment {
  /** Absent for a target that is known only by its node. */
  query?: Query;
  /** The target is the whole document of its frame. */
  isDocument?: boolean;
  /** The index of an element that was sent along with the request. */
  element?: number;
  /** The name of the node that last showed the target. See `nodes.ts`. */
  node?: string;
  /** The values that tell the target from its siblings, whichever node shows it. */
  key?: { field: Field; value: string | null }[];
  /** The target's position among the siblings that had the same key, and how many those were. */
  amongDuplicates?: { position: number; count: number };
  /** The target's index in a virtual list, where it may have no node at all. */
  row?: number;
  /** The target's place in a tree, which tells it from rows with the same key in other branches. */
  branch?: Branch;
  /** The target is gone once its node is: no other node can take its place. */
  endsWithNode?: boolean;
  /** The target stays in the DOM when it is closed, and then counts as missing. */
  closable?: boolean;
  /** For an element that a test has found with a locator of its own, which has no key. */
  fingerprint?: Fingerprint;
}

/** What told an element from the locator's other matches when it was found. */
export interface Fingerprint {
  /** How many matches there were. */
  count: number;
  /** The element's label and text, with the text around it that belonged to no other match. */
  context: string;
  /** The element's position among the matches that had the same context, and how many those were. */
  amongDuplicates: { position: number; count: number };
  /** The element's label and text, if no other match had the same. */
  words?: string;
  /** The element's tag and classes, if no other match had the same. */
  classes?: string;
}

export interface Match {
  node: string;
  fingerprint: Fingerprint;
  /** The element lies in a node that the workbench reuses for other content. */
  isRecycled: boolean;
}

export interface Branch {
  level: number;
  /** The labels of the row's ancestors, as far up as they are known. The parent's comes last. */
  ancestors: (string | null)[];
  label: Field;
  /** The row's `aria-posinset`, if a sibling has the same key. */
  position?: string;
}

/** Where a segment was found. */
export interface ResolvedNode {
  node: string;
  row?: number;
}

/** How much of a virtual list to scroll through. With nothing set, all of it. */
export interface Scan {
  /** A list with more rows is not scanned, so that the caller can first make time for it. */
  maxLength?: number;
  /** Only the rows around this index. */
  index?: number;
  /** Only the rows beneath this row of a tree. */
  beneath?: { index: number; level: number };
  /** No further than the first row with this value, that is no deeper than `maxLevel`. */
  stopAt?: { field: string; value: string; maxLevel?: number };
}

export type Path = readonly PathSegment[];

export interface Point {
  x: number;
  y: number;
}

/** Why an operation cannot be done now. */
export type Obstacle =
  | { kind: 'missing'; segment: number; siblings: string[] }
  | { kind: 'hidden'; hoverAt?: Point }
  | { kind: 'covered'; by: string; byDialog: boolean; hoverAt?: Point }
  | { kind: 'unfocusable'; focused: string }
  /** `length` is the list's number of rows, if the scan was not begun because that is over its `maxLength`. */
  | { kind: 'unfinished'; rows: number; length?: number }
  | { kind: 'disabled' | 'moving' };

export interface Row {
  node: string;
  values: Values;
  /** Set for the rows of a virtual list. */
  index?: number;
  level: number;
  position: string | null;
}

/** A document as it stands, with no scripts. */
export interface Snapshot {
  html: string;
  styles: string[];
  width: number;
  height: number;
}

/** What the workbench has told screen readers, such as `Info: Saved`. They are numbered from 1. */
export interface Announcement {
  text: string;
  number: number;
}

/** The counts are of what a terminal has been sent since it was first watched. */
export interface TerminalState {
  /** How often the cursor has gone to another line. */
  lines: number;
  /** How many commands the shell has marked as started, and as ended. */
  starts: number;
  ends: number;
  /** By the shell's last mark. */
  phase?: 'prompt' | 'running' | 'ended';
  /** Whether bracketed paste is on, as it is while a line editor takes input, and how often it has been turned on. */
  isEditing: boolean;
  edits: number;
  /** The line that the cursor is on, as far as the cursor. */
  line: string;
  lastLines: string[];
}

/**
 * A text editor decoration that an extension has drawn on a line, as `TextEditor.getDecorations` returns it. A style is
 * present only if it has a visible effect. Colours are `#rrggbb` or `#rrggbbaa`.
 */
export interface Decoration {
  /** Where it is drawn: on the document's `text`, attached `before` or `after` that text, or in the `gutter`. */
  kind: 'text' | 'before' | 'after' | 'gutter';
  /** The document's text that it covers on this line, or the text that it attaches. `''` if there is none. */
  text: string;
  /** The URL of its image, for a gutter icon or an attached icon. */
  icon?: string;
  /** The colour of its text. */
  color?: string;
  /** The colour behind it. Absent if that is transparent. */
  backgroundColor?: string;
  /** The colour of the first side that has a border, in the order top, right, bottom, left. */
  borderColor?: string;
  /** The colour of its outline, if it has one. */
  outlineColor?: string;
  /** Its CSS `font-style`, such as `italic`. Absent if that is `normal`. */
  fontStyle?: string;
  /** Its CSS `font-weight` as a number in a string, such as `700` for bold. Absent if that is 400. */
  fontWeight?: string;
  /** Its CSS `text-decoration-line`, such as `underline` or `line-through`. */
  textDecoration?: string;
  /** The CSS `opacity` of its text, such as `0.5`. Absent if that is 1. */
  opacity?: string;
}

/** The underline that a text editor draws for a diagnostic, on one line. */
export interface Squiggle {
  /** The diagnostic's severity, as the style of the underline shows it. */
  severity: 'error' | 'warning' | 'info' | 'hint';
  /** The underlined text. For a hint, VS Code marks only the first two characters. */
  text: string;
}

/** A line of a text editor as it is drawn. */
export interface RenderedLine {
  /** The document's own text, with no white space. */
  tokens: { text: string; color: string }[];
  inlayHints: string[];
  squiggles: Squiggle[];
  highlights: string[];
  swatches: string[];
  links: string[];
  /** Empty if no range starts on the line. */
  folding: ('expanded' | 'collapsed')[];
  decorations: Decoration[];
}

/** How to find the outline nodes of one kind, and what to read about each. */
export interface OutlineKind {
  name: string;
  each: Query;
  fields: Fields;
  /** For buttons that show only on hover. */
  includeHidden?: boolean;
  parts: OutlineKind[];
}

/** An element in the outline of what is on screen, with the nodes inside it. */
export interface OutlineNode {
  kind: string;
  node: string;
  values: Values;
  /** Set if the event that is being recorded took place inside this node. */
  hit?: {
    /** How many levels of the DOM the event's target lies below this node. */
    distance: number;
    /** Whether the event's target is a control inside this node, or lies in one. */
    isOnControl: boolean;
  };
  parts: OutlineNode[];
}

/** What a person has done. A password field's text and keys never leave the page. */
export type Gesture =
  | { type: 'press'; button: number; hasModifier: boolean }
  /** A moment after a press has ended, when the window has reacted. */
  | { type: 'release'; hasMoved: boolean }
  | { type: 'drop' | 'paste' }
  /** `key` is as in a `KeyboardEvent`, and `modifiers` are as Selenium names them. */
  | { type: 'key'; key: string; modifiers: string[] }
  /** The text of a field has changed. Both are null for a password. */
  | { type: 'fill'; before: string | null; value: string | null }
  | { type: 'choose'; option: string }
  /** A press that picks an element after Assert or Locate on the recorder's toolbar. It is kept from the page. */
  | { type: 'assert' | 'locate' }
  | { type: 'stop' };

export interface RecordedEvent {
  gesture: Gesture;
  /** The outline of the window at that moment. */
  outline: OutlineNode[];
  /** The element that the gesture took place on, if that was in a webview. */
  inWebview?: OutlineNode;
  /** A short description of the event's target, such as `<div.name> "Text"`. */
  place: string;
}

/** For each operation, what it takes and what it gives. */
export interface Operations {
  /** Gives the element itself, hidden or not, beside the answer. */
  element: { args: object; result: null };
  /** What a test's own locator finds in the target, with the elements beside the answer. Null if it is invalid. */
  matches: { args: { query: Query; onlyFirst: boolean }; result: Match[] | null };
  read: { args: { fields: Fields }; result: Values };
  /** Reads several targets at one moment, and gives null for those that are not in the DOM. */
  readEach: { args: { paths: Path[]; fields: Fields }; result: (Values | null)[] };
  list: {
    args: {
      query: Query;
      fields: Fields;
      includeHidden?: boolean;
      /** Facts about the list's owner, read at the same moment. */
      ownFields: Fields;
      scan?: Scan;
    };
    result: { rows: Row[]; own: Values };
  };
  /**
   * Finds a point where a click would reach the target, and arms a guard against a click that would land elsewhere. The
   * point is relative to the window. It is null in a frame where only the driver can make the click.
   */
  aim: { args: { mustBeEnabled: boolean; through?: Query }; result: Point | null };
  /** Disarms the guard, and says whether the click reached the target. */
  clickResult: { args: object; result: 'landed' | 'held back' };
  /**
   * Input is sent between these two. A webview that is closed meanwhile stays in the page, hidden, until the release.
   */
  keepWebviews: { args: object; result: null };
  releaseWebviews: { args: object; result: null };
  /** Gives the value of the field that it focused. */
  focus: { args: { select?: boolean }; result: string | null };
  /** Makes sure that the workbench, not a dialog, would get a shortcut. */
  reachKeys: { args: { leaveFocus?: boolean }; result: null };
  /**
   * Waits for an animation frame. Says whether anything has changed since the last `frame`, and whether a webview is
   * loading new HTML. With `onlyIfDue`, the workbench answers at once if it has nothing to draw.
   */
  frame: { args: { onlyIfDue?: boolean }; result: { changed: boolean; isBeingReplaced: boolean } };
  /** Waits for the next change to the DOM, for at most `within` ms. */
  change: { args: { within: number }; result: null };
  /** Waits in the page, to outlast a timer of the workbench's whose length is known. */
  timer: { args: { delay: number }; result: null };
  /** Has the next clicks in the Explorer wait until it has caught up with files that were just added or removed. */
  expectExplorerRefresh: { args: object; result: null };
  /** The pointer is moved between these two. The second shows the pending hover, and says whether there was one. */
  catchHoverTimers: { args: object; result: null };
  endHoverDelay: { args: object; result: boolean };
  /** Null if the line is not in view. */
  renderedLine: { args: { line: number }; result: RenderedLine | null };
  /** The newest comes last. */
  announcements: { args: object; result: Announcement[] };
  restored: { args: object; result: boolean };
  terminalsRestored: { args: object; result: boolean };
  snapshot: { args: object; result: Snapshot };
  outline: { args: { kinds: OutlineKind[] }; result: OutlineNode[] };
  /** In a webview's outer frame. Null while it has no content. */
  webviewOutline: { args: object; result: OutlineNode[] | null };
  /**
   * Starts recording if need be, and gives the events since the last request. If there are none, it waits up to
   * `within` ms for one. `unrecorded` has the nodes of the webviews that are not being recorded yet.
   */
  record: {
    args: { kinds: OutlineKind[]; token: string; note: string; within: number };
    result: { events: RecordedEvent[]; unrecorded: string[] };
  };
  /** Runs in a webview's outer frame, and has it send its events to the workbench's page, which checks the token. */
  recordWebview: { args: { token: string }; result: null };
  /** Gives an id by which to ask for the terminal's state, wherever it is then. */
  watchTerminal: { args: object; result: string };
  terminalState: { args: { id: string }; result: TerminalState | 'closed' | 'reloaded' };
}

export type Operation = keyof Operations;

export interface Request<Op extends Operation = Operation> {
  op: Op;
  args: Operations[Op]['args'];
  path: Path;
  /** The id of the page that the request is meant for. Any other page does nothing. */
  page?: string;
  /** The ms that are left of the caller's deadline. */
  timeLeft: number;
  /** Hold the answer back while it has this digest, for at most `slice` ms or until the page is quiet. */
  wait?: { digest: number; slice: number; untilQuiet: boolean };
}

export interface Outcome<Op extends Operation = Operation> {
  result?: Operations[Op]['result'];
  obstacle?: Obstacle;
  /** The node of each segment that was found, or null for a segment that was skipped. */
  resolvedNodes: (ResolvedNode | null)[];
  /** The text of the modal dialog, if one is open. */
  dialog?: string;
  /** Whether the path leads into that dialog. */
  isInDialog?: boolean;
}

export interface Answer<Op extends Operation = Operation> {
  page: { id: string; age: number; leaving: boolean; heldBy?: string; toastPause: number; hasWebviews: boolean };
  /** Absent when the request was meant for another page, or this page is unloading. */
  outcome?: Outcome<Op>;
  /** A hash of the outcome, for the next request's `wait`. */
  digest: number;
  /** Whether the DOM had stopped changing while the answer was held back. */
  quiet: boolean;
}
