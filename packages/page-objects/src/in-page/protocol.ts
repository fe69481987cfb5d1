// What the engine and its script in the page say to each other. Types only: both sides import this file.

/** An element of a webview as its user knows it: by its role and name, by its label, or by its text. */
export interface AccessibleQuery {
  by: 'role' | 'label' | 'text';
  role?: string;
  /** The whole name, label or text, or a regular expression for it. */
  words?: string | { source: string; flags: string };
  /** What errors call it. */
  description: string;
}

export type Query = { css: string } | { xpath: string } | AccessibleQuery;

/** The text of the nearest such element: at the same height, or else on the given side. */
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

/** One segment on the way from the document to a thing. */
export interface PathSegment {
  /** Absent for a thing that is known only as a node. */
  query?: Query;
  /** The whole document of its frame. */
  isDocument?: boolean;
  /** The index of an element that was sent along with the request. */
  element?: number;
  /** The node that it last was. */
  node?: string;
  /** What tells it from its siblings, whichever node shows it. */
  key?: { field: Field; value: string | null }[];
  /** Its place among the siblings that had the same key, and how many those were. */
  amongDuplicates?: { position: number; count: number };
  /** Its index in a virtual list, where it may have no node at all. */
  row?: number;
  /** Where it sits in a tree, which tells it from rows with the same key in other branches. */
  branch?: Branch;
  /** It ends with its node: no other node can be the same thing. */
  endsWithNode?: boolean;
  /** It stays in the DOM when closed, and then does not count. */
  closable?: boolean;
  /** For an element that a test has found with a locator of its own, which has no key. */
  fingerprint?: Fingerprint;
}

/** What told an element from the locator's other matches when it was found. */
export interface Fingerprint {
  /** How many matches there were. */
  count: number;
  /** Its label and text, with the text around it that belonged to no other match. */
  context: string;
  /** Its place among the matches that had the same context, and how many those were. */
  amongDuplicates: { position: number; count: number };
  /** Its label and text, if no other match had the same. */
  words?: string;
  /** Its tag and classes, if no other match had the same. */
  classes?: string;
}

export interface Match {
  node: string;
  fingerprint: Fingerprint;
  /** It lies in a node that the workbench reuses for other content. */
  isRecycled: boolean;
}

export interface Branch {
  level: number;
  /** The labels of the rows above it, as far up as they are known, with its parent's last. */
  ancestors: (string | null)[];
  label: Field;
  /** Its place among its siblings, if one of them looks the same. */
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

/** What an extension has drawn on a line. A property is there only if it shows. Colours are `#rrggbb` or `#rrggbbaa`. */
export interface Decoration {
  kind: 'text' | 'before' | 'after' | 'gutter';
  /** The document's text that it covers, or the text that it adds. */
  text: string;
  /** The address of its image. */
  icon?: string;
  color?: string;
  backgroundColor?: string;
  borderColor?: string;
  outlineColor?: string;
  fontStyle?: string;
  fontWeight?: string;
  textDecoration?: string;
  opacity?: string;
}

/** The underline of a diagnostic, on one line. */
export interface Squiggle {
  severity: 'error' | 'warning' | 'info' | 'hint';
  /** What it underlines. For a hint, VS Code marks only the first two characters. */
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

/** How to find the things of one kind, and what to read about each. */
export interface OutlineKind {
  name: string;
  each: Query;
  fields: Fields;
  /** For buttons that show only under the pointer. */
  includeHidden?: boolean;
  parts: OutlineKind[];
}

/** Something on screen, with the things inside it. */
export interface OutlineNode {
  kind: string;
  node: string;
  values: Values;
  /** Set if the event that is being recorded took place in it. */
  hit?: {
    /** How many elements lie between the two. */
    distance: number;
    /** Whether one of those is a control. */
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
  /** A press after a button of the recorder's toolbar, which the window has not seen. */
  | { type: 'assert' | 'locate' }
  | { type: 'stop' };

export interface RecordedEvent {
  gesture: Gesture;
  /** The window at that moment. */
  things: OutlineNode[];
  /** Where it took place, if that was in a webview. */
  inWebview?: OutlineNode;
  /** The same in a few words of HTML. */
  place: string;
}

/** For each operation, what it takes and what it gives. */
export interface Operations {
  /** Gives the element itself, hidden or not, beside the answer. */
  element: { args: object; result: null };
  /** What a test's own locator finds in the thing, with the elements beside the answer. Null if the locator is invalid. */
  matches: { args: { query: Query; onlyFirst: boolean }; result: Match[] | null };
  read: { args: { fields: Fields }; result: Values };
  /** Reads several things at one moment, and gives null for those that are not in the DOM. */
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
  /** Finds a point that a click would land on, and holds back a click that would land elsewhere. It is a point of the window, or null where a frame cannot tell that. */
  aim: { args: { mustBeEnabled: boolean; through?: Query }; result: Point | null };
  clickResult: { args: object; result: 'landed' | 'held back' };
  /** Between these two, input is sent. A webview that is closed meanwhile stays in the page, hidden, until the second. */
  keepWebviews: { args: object; result: null };
  releaseWebviews: { args: object; result: null };
  /** Gives the value of the field that it focused. */
  focus: { args: { select?: boolean }; result: string | null };
  /** Makes sure that the workbench, not a dialog, would get a shortcut. */
  reachKeys: { args: { leaveFocus?: boolean }; result: null };
  /**
   * Waits for a frame, and says whether anything has happened since the last `frame`, and whether a webview has been given new HTML.
   * With `onlyIfDue`, the workbench answers at once if it has nothing to draw.
   */
  frame: { args: { onlyIfDue?: boolean }; result: { changed: boolean; isBeingReplaced: boolean } };
  change: { args: { within: number }; result: null };
  /** Outlasts a timer of the workbench's own, whose length is known. */
  timer: { args: { delay: number }; result: null };
  /** Has the next clicks in the Explorer wait until it has caught up with files that were just added or removed. */
  expectExplorerRefresh: { args: object; result: null };
  /** Between these two, the pointer is moved. The second shows the hover that is then due, and says whether one was. */
  catchHoverTimers: { args: object; result: null };
  endHoverDelay: { args: object; result: boolean };
  /** Null if the line is not in view. */
  renderedLine: { args: { line: number }; result: RenderedLine | null };
  /** The latest last. */
  announcements: { args: object; result: Announcement[] };
  restored: { args: object; result: boolean };
  terminalsRestored: { args: object; result: boolean };
  snapshot: { args: object; result: Snapshot };
  outline: { args: { kinds: OutlineKind[] }; result: OutlineNode[] };
  /** In a webview's outer frame. Null while it has no content. */
  webviewOutline: { args: object; result: OutlineNode[] | null };
  /**
   * Starts recording if need be, and gives what has been done since the last time, after waiting that many ms for something.
   * `unheard` are the nodes of the webviews that are not being recorded yet.
   */
  record: {
    args: { kinds: OutlineKind[]; token: string; note: string; within: number };
    result: { events: RecordedEvent[]; unheard: string[] };
  };
  /** In a webview's outer frame. It sends its events to the workbench's page, which knows it by that token. */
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
  /** Do nothing unless this is still that page. */
  page?: string;
  /** The ms that are left of the caller's deadline. */
  timeLeft: number;
  /** Hold the answer back while it has this digest, for at most `slice` ms or until the page is quiet. */
  wait?: { digest: number; slice: number; untilQuiet: boolean };
}

export interface Outcome<Op extends Operation = Operation> {
  result?: Operations[Op]['result'];
  obstacle?: Obstacle;
  /** One for each segment that was found, or null for one that did not have to be. */
  resolvedNodes: (ResolvedNode | null)[];
  /** The text of the modal dialog, if one is open. */
  dialog?: string;
  /** Whether the path leads into that dialog. */
  isInDialog?: boolean;
}

export interface Answer<Op extends Operation = Operation> {
  page: { id: string; age: number; leaving: boolean; heldBy?: string; toastPause: number; hasWebviews: boolean };
  /** Absent when the request was meant for another page. */
  outcome?: Outcome<Op>;
  digest: number;
  quiet: boolean;
}
