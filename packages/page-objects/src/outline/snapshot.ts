// What is on screen, as text.
import { ask } from '../engine/ask';
import { asStep, currentCall } from '../engine/call';
import { type FramePath, topFrame } from '../engine/frames';
import { quote } from '../engine/miss';
import { showsWorkbench } from '../engine/readiness';
import { Target } from '../engine/target';
import { pathInto } from '../webview/frames';
import { entriesOf, type Entry, flattened, ofKind, toEntry, wholeLabelOf } from './entries';
import { expressionOf, nameFor } from './expressions';
import { outlineKinds } from './kinds';
import { literal, Names } from './source-text';

/** How long a webview gets to load, in ms, and how often it is looked at meanwhile. */
const loadTimeout = 5000;
const loadInterval = 50;
/** The kinds that are listed even when they have no expression. */
const headings = ['editor group', 'suggestions', 'suggestion', 'rest', 'element'];
const flags = [
  'open',
  'active',
  'dirty',
  'selected',
  'focused',
  'disabled',
  'busy',
  'loading',
  'file',
  'error',
  'warning',
];
const texts = ['description', 'detail', 'placeholder', 'value', 'message', 'badge', 'buttons'];

export function outerFrameOf(node: string): Promise<FramePath> {
  return pathInto(topFrame, new Target({ name: 'webview', segment: { node, endsWithNode: true } }));
}

async function readEntries(): Promise<Entry[]> {
  const entries = entriesOf((await ask({ op: 'outline', args: { kinds: outlineKinds() } })).result ?? []);
  for (const webview of ofKind(flattened(entries), 'webview')) {
    // A webview that has just closed must not fail the whole snapshot.
    const answer = await outerFrameOf(webview.node)
      .then((frame) => ask({ op: 'webviewOutline', args: {}, frame }))
      .catch(() => undefined);
    webview.values.loading = answer?.result ? null : 'yes';
    webview.children = answer?.result?.map((outlineNode) => toEntry(outlineNode, webview)) ?? [];
  }
  for (const editor of ofKind(flattened(entries), 'editor')) if (editor.values.isWebview) editor.values.loading = 'yes';
  return entries;
}

function notesOn({ kind, label, values }: Entry): string[] {
  const checked = values.checked ?? values.ariaChecked;
  return [
    ...(kind === 'notification' && values.type ? [values.type] : []),
    ...(values.expanded === 'false' ? ['collapsed'] : []),
    ...(checked ? [checked === 'true' ? 'checked' : 'unchecked'] : []),
    ...flags.filter((name) => values[name]),
    ...(values.secret ? ['password'] : []),
    ...texts.flatMap((name) => (values[name] && values[name] !== label ? `${name} ${quote(values[name])}` : [])),
  ];
}

function titleOf(entry: Entry, code: string): string {
  const { kind, values } = entry;
  if (kind === 'rest') return `… and ${values.count} more`;
  if (kind === 'editor group') return `${kind} ${values.index}`;
  const noun =
    kind === 'element'
      ? (values.role ?? (values.secret ? 'field' : 'text'))
      : kind.replace(/^(dialog|notification|section|item|editor|heading|input|welcome) (?=action|button)/, '');
  const shown =
    kind === 'element'
      ? [values.name, values.value === null && values.text]
      : [kind === 'welcome' ? values.text : kind !== 'status item' && wholeLabelOf(entry)];
  // What the expression says need not be said twice.
  const unsaid = [...new Set(shown)].filter(
    (words) => words && !code.includes(literal(words).slice(0, -1)) && !kind.endsWith('action'),
  );
  return [noun, ...unsaid.map((words) => quote(words as string))].join(' ');
}

/** The rows of a tree mostly have the same buttons. The first row shows each one's call, and the rest its name. */
function foldRowButtons(section: Entry): void {
  const shown = new Set<string>();
  for (const row of ofKind(flattened(section.children), 'item')) {
    const repeated = ofKind(row.children, 'item action').filter(({ label }) => shown.has(label) || !shown.add(label));
    row.values.buttons = repeated.map(({ label }) => label).join(', ');
    row.children = row.children.filter((child) => !repeated.includes(child));
  }
}

function render(entries: readonly Entry[]): string {
  ofKind(flattened(entries), 'section').forEach(foldRowButtons);
  const names = new Names();
  const sources = new Map<Entry | undefined, string>();
  const receivers = new Set(flattened(entries).map((entry) => expressionOf(entry)?.receiver));
  const linesOf = (entry: Entry, indent: string): string[] => {
    const expression = expressionOf(entry);
    if (!expression && !headings.includes(entry.kind)) return entry.children.flatMap((child) => linesOf(child, indent));
    let code = expression?.code(sources.get(expression.receiver) ?? '') ?? '';
    if (expression && expression.gives !== 'object') code = `await ${code}`;
    sources.set(entry, code);
    if (expression && receivers.has(entry) && (expression.gives !== 'object' || entry.kind === 'webview')) {
      sources.set(entry, names.next(nameFor(entry), expression.noun));
      code = `const ${sources.get(entry)} = ${code}`;
    }
    // The menu bar is the same in every window, so it gets one line unless a menu is open.
    if (entry.kind === 'menu bar' && entry.children.every(({ children }) => children.length === 0))
      return entry.children.length > 0
        ? [`menu bar (${entry.children.map(({ label }) => label).join(', ')}) → ${code}`]
        : [];
    const notes = notesOn(entry);
    const line = `${indent}${titleOf(entry, code)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}${code && ` → ${code}`}`;
    const inner = entry.children.flatMap((child) => linesOf(child, `${indent}  `));
    return entry.kind === 'editor group' && inner.length === 0 ? [] : [line, ...inner];
  };
  return entries.flatMap((entry) => linesOf(entry, '')).join('\n');
}

/**
 * What is on screen as indented text, with the page-object call that reaches each element.
 * @param awaitsWebviews whether a webview that is still loading is given a few seconds
 */
export function textSnapshot({ awaitsWebviews = true }: { awaitsWebviews?: boolean } = {}): Promise<string> {
  const take = async (): Promise<string> => {
    if (!(await showsWorkbench())) throw new Error('The window that the driver is in shows no workbench.');
    const giveUpAt = Date.now() + (awaitsWebviews ? Math.min(loadTimeout, currentCall().timeLeft / 2) : 0);
    for (;;) {
      const entries = await readEntries();
      if (Date.now() >= giveUpAt || !flattened(entries).some(({ values }) => values.loading)) return render(entries);
      await ask({ op: 'timer', args: { delay: loadInterval } });
    }
  };
  return asStep(take, { name: 'snapshot', args: [], onlyReads: true });
}
