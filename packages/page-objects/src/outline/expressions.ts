// For each kind of entry, the page-object call that reaches it. The snapshot and the recorder both write these.
import { normalise, withoutShortcut } from '../engine/matching';
import { enclosing, type Entry, flattened, ofKind } from './entries';
import { literal } from './source-text';

export interface Expression {
  /** The entry whose page object the call is made on. */
  receiver?: Entry;
  /** Builds the source from the receiver's source. Most calls ignore `typeArgument`, which is for TypeScript. */
  code: (receiver: string, typeArgument?: string) => string;
  /**
   * What the expression does:
   * - `object`: gives a page object at once, whether or not its element is there.
   * - `search`: gives a promise, and looks only until the window is quiet.
   * - `wait`: gives a promise, and waits for the element.
   * - `action`: uses the element, which has no page object.
   */
  gives: 'object' | 'search' | 'wait' | 'action';
  /** The expression picks the entry by position, so it may reach a different element later. */
  isByPlace?: boolean;
  /** The last word of a variable's name. */
  noun: string;
  /** The class to tell TypeScript of, where the call's own type is wider. */
  type?: string;
}

type Rule = (entry: Entry) => Expression | undefined;

const object = (code: string, noun: string): Expression => ({ code: () => code, gives: 'object', noun });

function call(
  gives: Expression['gives'],
  noun: string,
  receiver: Entry | string | undefined,
  method: string,
): Expression {
  return typeof receiver === 'string'
    ? { code: () => `${receiver}.${method}`, gives, noun }
    : { receiver, code: (own) => `${own}.${method}`, gives, noun };
}

function hasDuplicate(entry: Entry, labelOf: (entry: Entry) => string = ({ label }): string => label): boolean {
  return ofKind(entry.parent?.children, entry.kind).some(
    (other) => other !== entry && labelOf(other) === labelOf(entry),
  );
}

function placeOf(entry: Entry): number {
  return ofKind(entry.parent?.children, entry.kind).indexOf(entry);
}

/** An expression that picks by position, for one of several entries with the same label. */
function nth(noun: string, receiver: Entry | undefined, method: string, place: number): Expression {
  return {
    receiver,
    code: (own) => `${own}.${method}.then((all) => all[${place}])`,
    gives: 'search',
    noun,
    isByPlace: true,
  };
}

function buttonLabel({ label }: Entry): string {
  return literal(withoutShortcut(label));
}

/** The source of the argument that names the entry's editor group. Empty for the first group. */
export function groupArgument(entry: Entry): string {
  const index = enclosing(entry, 'editor group')?.values.index;
  return index && index !== '0' ? `, ${index}` : '';
}

/**
 * The source of a tab's title. An untitled editor shows its first line as its title, so its `Untitled-n` name is used.
 */
export function tabTitle({ label, values: { resource } }: Entry): string {
  return literal(resource && /^Untitled-\d+$/.test(resource) ? resource : label);
}

function editor(entry: Entry, type: string | undefined, noun: string): Expression {
  const group = enclosing(entry, 'editor group');
  // With no other editor open, there is no wrong one to get.
  if (type && group?.values.count === '1' && ofKind(group.children, 'tab').length === 1)
    return object(`new ${type}()`, noun);
  return { ...call('search', noun, 'new EditorView()', `openEditor(${tabTitle(entry)}${groupArgument(entry)})`), type };
}

function treeItem(entry: Entry): Expression {
  const { parent, label } = entry;
  if (parent?.kind === 'item')
    return hasDuplicate(entry)
      ? nth('item', parent, 'getChildren()', placeOf(entry))
      : call('search', 'item', parent, `findChildItem(${literal(label)})`);
  // If the row's parent is out of view, a row that we cannot see may have the same label.
  if (hasDuplicate(entry) || entry.values.level !== '1')
    return nth('item', parent, 'getAllItems()', Number(entry.values.index));
  const rows = ofKind(flattened(enclosing(entry, 'section')?.children ?? []), 'item');
  const isOnlyOne = rows.every((row) => row === entry || row.label !== label);
  return call('search', 'item', parent, `findItem(${literal(label)}${isOnlyOne ? '' : ', 1'})`);
}

function menuItem(entry: Entry): Expression {
  const path: string[] = [];
  let owner: Entry | undefined = entry;
  for (; owner && ['menu item', 'submenu'].includes(owner.kind); owner = owner.parent)
    if (owner.kind === 'menu item') path.unshift(literal(owner.label));
  return call('action', 'item', owner, `select(${path.join(', ')})`);
}

/** Prefers the item's text, which is shorter and more stable than its label. The label ends in the tooltip. */
function statusItem(entry: Entry): Expression | undefined {
  const textOf = ({ values }: Entry): string => normalise(values.text ?? '');
  const isTaken =
    hasDuplicate(entry, textOf) ||
    entry.parent?.children.some((other) => other !== entry && other.label === textOf(entry));
  const title = /\p{L}/u.test(textOf(entry)) && !isTaken ? textOf(entry) : entry.label;
  return title ? call('search', 'item', entry.parent, `getItem(${literal(title)})`) : undefined;
}

function webviewElement({ parent, values }: Entry): Expression | undefined {
  const [role, name, text] = [values.role, values.name, values.text].map((value) => literal(value ?? ''));
  const method = {
    name: `findByRole(${role}, ${name})`,
    label: `findByLabel(${name})`,
    role: `findByRole(${role})`,
    text: `findByText(${text})`,
    css: values.css && `findWebElement(By.css(${literal(values.css)}))`,
  }[values.by ?? ''];
  const noun =
    values.value !== null || values.secret
      ? 'field'
      : /^(button|link|checkbox|heading|status)$/.test(values.role ?? '')
        ? values.role
        : 'element';
  return method ? call(values.by === 'css' ? 'search' : 'wait', noun ?? 'element', parent, method) : undefined;
}

const rules: Record<string, Rule> = {
  'dialog': () => object('new ModalDialog()', 'dialog'),
  'dialog button': ({ parent, label }) => call('action', 'button', parent, `pushButton(${literal(label)})`),
  'menu bar': () => object('new TitleBar()', 'bar'),
  'menu': () => object('new ContextMenu(new Workbench())', 'menu'),
  'menu item': menuItem,
  'input': () => object('new InputBox()', 'input'),
  'pick': (entry) => {
    const which = hasDuplicate(entry) || entry.label === '' ? entry.values.index : literal(entry.label);
    return call('action', 'pick', entry.parent, `selectQuickPick(${which})`);
  },
  'ok': ({ parent }) => call('action', 'button', parent, 'confirm()'),
  'input action': (entry) => call('search', 'button', entry.parent, `getAction(${buttonLabel(entry)})`),
  'notification': ({ label }) =>
    call('wait', 'notification', 'new Workbench()', `waitForNotification(${literal(label)})`),
  'notification action': ({ parent, label }) => call('action', 'button', parent, `takeAction(${literal(label)})`),
  'notification center': () => object('new NotificationsCenter()', 'center'),

  'activity bar': () => object('new ActivityBar()', 'bar'),
  'view': ({ parent, label }) => call('search', 'view', parent, `getViewControl(${literal(label)})`),
  'global action': ({ parent, label }) => call('search', 'button', parent, `getGlobalAction(${literal(label)})`),
  'side bar': () => object('new SideBarView()', 'bar'),
  'panel': () => object('new BottomBarPanel()', 'panel'),
  'secondary side bar': () => object('new SecondarySideBar()', 'bar'),
  'view tab': ({ parent, label }) =>
    label && parent?.kind !== 'side bar' ? call('action', 'tab', parent, `openTab(${literal(label)})`) : undefined,
  'heading action': (entry) =>
    entry.parent?.kind === 'side bar'
      ? call('search', 'button', entry.parent, `getTitlePart().getAction(${buttonLabel(entry)})`)
      : undefined,
  'section': ({ parent, label, values }) => ({
    receiver: parent,
    code: (part, typeArgument = '') => `${part}.getContent().getSection${typeArgument}(${literal(label)})`,
    gives: 'search',
    noun: 'section',
    type: values.isExplorer ? 'DefaultTreeSection' : 'CustomTreeSection',
  }),
  'section action': (entry) => call('search', 'button', entry.parent, `getAction(${buttonLabel(entry)})`),
  'welcome': ({ parent }) => call('search', 'welcome', parent, 'findWelcomeContent()'),
  'welcome button': ({ parent, label }) => call('search', 'button', parent, `getButton(${literal(label)})`),
  'item': treeItem,
  'item action': (entry) => call('search', 'button', entry.parent, `getActionButton(${buttonLabel(entry)})`),
  'terminal': () => object('new TerminalView()', 'terminal'),
  'output': () => object('new OutputView()', 'output'),
  'search': () => object('new SearchView()', 'view'),
  'source control': () => object('new NewScmView()', 'view'),
  'problems': () => object('new ProblemsView()', 'problems'),
  'problem': ({ parent, values }) => nth('marker', parent, 'getAllMarkers(MarkerType.Any)', Number(values.index)),

  'tab': (entry) =>
    hasDuplicate(entry)
      ? {
          code: () =>
            `new EditorView().getOpenTabs(${entry.parent?.values.index}).then((all) => all[${placeOf(entry)}])`,
          gives: 'search',
          noun: 'tab',
          isByPlace: true,
        }
      : call('search', 'tab', 'new EditorView()', `getTabByTitle(${tabTitle(entry)}${groupArgument(entry)})`),
  'editor action': (entry) =>
    call('search', 'button', 'new EditorView()', `getAction(${buttonLabel(entry)}${groupArgument(entry)})`),
  'editor': (entry) => editor(entry, undefined, 'editor'),
  'text editor': (entry) => editor(entry, 'TextEditor', 'editor'),
  'code lens': (entry) => ({
    ...call(
      'search',
      'lens',
      entry.parent,
      `getCodeLens(${hasDuplicate(entry) ? placeOf(entry) : literal(entry.label)})`,
    ),
    isByPlace: hasDuplicate(entry),
  }),
  'webview': (entry) =>
    entry.parent?.kind === 'section'
      ? { receiver: entry.parent, code: (section) => `new WebviewView(${section})`, gives: 'object', noun: 'view' }
      : editor(entry, 'WebView', 'view'),
  'element': webviewElement,

  'status bar': () => object('new StatusBar()', 'bar'),
  'status item': statusItem,
};

/** Undefined for a part of an element, such as a row's arrow, and for what no page object reaches. */
export function expressionOf(entry: Entry): Expression | undefined {
  return rules[entry.kind]?.(entry);
}

/** The words to name the entry's variable after. */
export function nameFor({ kind, label, values }: Entry): string {
  if (kind === 'element') return values.by === 'role' ? '' : (values.name ?? '') || (values.text ?? '');
  if (kind === 'status item') return values.text || label;
  return ['notification', 'dialog', 'input'].includes(kind) ? '' : withoutShortcut(label);
}
