// Turns a recorded click into a statement. Unless noted, a function here returns whether it could express the click.
import { enclosing, type Entry, ofKind } from '../outline/entries';
import { expressionOf, groupArgument, tabTitle } from '../outline/expressions';
import { literal } from '../outline/source-text';
import { chooseIn } from './inputs';
import type { Scene } from './scene';
import type { Script } from './script';

/** The page objects of these have `openContextMenu`. */
const menuOwners = ['item', 'tab', 'view', 'text editor', 'notification', 'terminal', 'output', 'problem'];
/** The page objects of these have `open`, for a button that opens a menu. */
const menuButtons = ['heading action', 'section action', 'editor action'];
const plainButtons = ['input action', 'item action', 'welcome button', 'code lens', 'status item', 'problem'];

/** Adds a call of a method of the entry's page object, and says whether the entry could be reached. */
export function callOn(script: Script, entry: Entry | undefined, method: string, topic?: string): boolean {
  const source = script.reach(entry);
  if (source) script.act(`${source}.${method}`, topic);
  return source !== undefined;
}

/** Adds the statement for an entry whose expression is an action, such as `pushButton('OK')`. */
export function recordUse(script: Script, entry: Entry): boolean {
  const source = script.reach(entry);
  if (source) script.act(source);
  return source !== undefined;
}

function openMenuOf(script: Script, entry: Entry | undefined, method: string): boolean {
  const source = script.reach(entry);
  if (source) script.declare('menu', ['', 'menu'], `await ${source}.${method}`);
  return source !== undefined;
}

export function selectInMenu(script: Script, item: Entry): boolean {
  // An item that opens a submenu is skipped: it is named in the path of the item that is chosen there.
  if (item.values.nests || item.values.disabled) return true;
  const isRecorded = recordUse(script, item);
  script.forget('menu');
  return isRecorded;
}

export function acceptSuggestion(script: Script, suggestion: Entry): boolean {
  const editor = script.reach(enclosing(suggestion, 'text editor'));
  if (!editor) return false;
  const list = script.declare(
    'suggestions',
    ['', 'suggestions'],
    `await ${editor}.toggleContentAssist(true)`,
    'ContentAssist',
  );
  script.act(`${list}.select(${literal(suggestion.label)})`);
  return true;
}

function closeTab(script: Script, tab: Entry): boolean {
  if (expressionOf(tab)?.isByPlace) return false;
  script.act(`new EditorView().closeEditor(${tabTitle(tab)}${groupArgument(tab)})`);
  return true;
}

function close(script: Script, owner: Entry | undefined): boolean {
  if (owner?.kind === 'tab') return closeTab(script, owner);
  const methods: Record<string, string> = { dialog: 'close()', notification: 'dismiss()', panel: 'closePanel()' };
  return callOn(script, owner, methods[owner?.kind ?? ''] ?? '');
}

function toggle({ values }: Entry): string {
  return values.expanded === 'true' ? 'collapse()' : 'expand()';
}

/** A click on a row's label runs its command, or if it has none, opens or closes it. Only the outcome tells which. */
function clickRow(script: Script, row: Entry, after: Scene | undefined): boolean {
  const now = ofKind(after?.all, 'item').find(
    ({ label, values, parent }) =>
      label === row.label && values.index === row.values.index && parent?.label === row.parent?.label,
  );
  const hasToggled = row.values.expanded !== null && now !== undefined && now.values.expanded !== row.values.expanded;
  return callOn(script, row, hasToggled ? toggle(row) : 'select()');
}

function clickInText(script: Script, editor: Entry, after: Scene | undefined): boolean {
  // In any display language, these are the line, the column, and how much is selected.
  const [line, column, selected] = ofKind(after?.all, 'status bar')[0]?.values.position?.match(/\d+/g) ?? [];
  if (selected) script.comment('a selection made with the mouse. TextEditor.selectText selects a text.');
  return (
    Boolean(selected) || (column !== undefined && callOn(script, editor, `setCursor(${line}, ${column})`, 'cursor'))
  );
}

function clickLeft(script: Script, scene: Scene, hit: Entry, after: Scene | undefined): boolean {
  const { kind, values, parent } = hit;
  if (values.disabled) return true;
  // The click was on a control inside, such as a filter or a drop-down, and not on the header or row itself.
  if (hit.hit?.isOnControl && ['header', 'item', 'tab', 'terminal', 'line', 'text area'].includes(kind)) return false;
  if (menuButtons.includes(kind) && values.opensMenu && values.opensMenu !== 'false')
    return openMenuOf(script, hit, 'open()');
  if (menuButtons.includes(kind) || plainButtons.includes(kind)) return callOn(script, hit, 'click()');
  switch (kind) {
    case 'dialog button':
    case 'notification action':
    case 'view tab':
      return recordUse(script, hit);
    case 'menu item':
      return selectInMenu(script, hit);
    case 'pick':
    case 'ok':
      return chooseIn(script, parent as Entry, kind === 'pick' ? hit : undefined);
    case 'field':
    case 'terminal':
      return true; // It only moves the focus, which the call that types will do.
    case 'view':
      return callOn(script, hit, values.open ? 'closeView()' : 'openView()');
    case 'global action':
      return openMenuOf(script, hit, 'openActionMenu()');
    case 'header':
      return callOn(script, parent, toggle(parent as Entry));
    case 'arrow':
      if (parent?.kind === 'notification') return callOn(script, parent, 'expand()');
      return callOn(script, parent, parent?.values.expanded === null ? 'select()' : toggle(parent as Entry));
    case 'checkbox':
      return callOn(script, parent, `setChecked(${parent?.values.checked !== 'true'})`);
    case 'item':
      return clickRow(script, hit, after);
    case 'tab':
      return callOn(script, hit, 'select()');
    case 'close':
      return close(script, parent);
    case 'suggestion':
      return acceptSuggestion(script, hit);
    case 'line':
    case 'text area':
      return parent?.kind === 'text editor' && clickInText(script, parent, after);
    case 'element':
      // A click on a `<select>` is skipped: the `choose` gesture that follows records the choice.
      return (
        values.tag === 'select' ||
        callOn(script, hit, 'click()', values.value !== null || values.secret ? `focus ${hit.node}` : undefined)
      );
    default:
      return ofKind(scene.all, 'menu').length > 0 && dismissMenu(script);
  }
}

export function dismissMenu(script: Script): boolean {
  const menu = script.known('menu');
  if (menu) script.act(`${menu}.close()`);
  script.forget('menu');
  return true;
}

function isDrag(start: Entry | undefined, { gesture, hit: end }: Scene<'release' | 'drop'>): boolean {
  if (gesture.type !== 'release') return true;
  // In a menu, moving with the button down only chooses an item. In a text editor, it only selects text.
  return gesture.hasMoved && end?.node !== start?.node && !enclosing(start, 'menu', 'menu bar', 'text editor');
}

/** @param after the window once it has reacted, if the press has ended as a click or a drag */
export function recordPress(script: Script, scene: Scene<'press'>, after: Scene<'release' | 'drop'> | undefined): void {
  const { gesture, hit, place } = scene;
  if (after && isDrag(hit, after)) {
    const rows = [enclosing(hit, 'item'), enclosing(after.hit, 'item')];
    const [source, destination] = rows.every(Boolean) ? rows.map((row) => script.reach(row)) : [];
    return source && destination
      ? script.act(`${source}.dragTo(${destination})`)
      : script.comment(`a drag from ${place}.`);
  }
  if (gesture.hasModifier) return script.comment(`a click on ${place} while a key was held down.`);
  const tab = enclosing(hit, 'tab');
  const isRecorded =
    hit !== undefined &&
    (gesture.button === 2
      ? openMenuOf(script, enclosing(hit, ...menuOwners), 'openContextMenu()')
      : gesture.button === 1
        ? tab !== undefined && closeTab(script, tab)
        : clickLeft(script, scene, hit, after));
  if (!isRecorded) script.comment(`a click on ${place}, which no page object reaches.`);
}
