// The page nests outline nodes as the DOM does. Here they are nested as a person sees them, and as page objects do.
import { boxOf } from '../engine/fields';
import type { OutlineNode, Values } from '../in-page/protocol';
import { liesOver } from '../webview/frames';

/** An outline node, with links to its parent and children. */
export interface Entry {
  kind: string;
  node: string;
  label: string;
  values: Values;
  hit: OutlineNode['hit'];
  parent: Entry | undefined;
  children: Entry[];
}

export function ofKind(entries: readonly Entry[] | undefined, ...kinds: string[]): Entry[] {
  return (entries ?? []).filter(({ kind }) => kinds.includes(kind));
}

/** Each entry, followed by those inside it. */
export function flattened(entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry) => [entry, ...flattened(entry.children)]);
}

/** The entry itself or its nearest ancestor that is of one of these kinds. */
export function enclosing(entry: Entry | undefined, ...kinds: string[]): Entry | undefined {
  return !entry || kinds.includes(entry.kind) ? entry : enclosing(entry.parent, ...kinds);
}

/** The label as `getLabel` gives it. For a compact folder, that has several names. */
export function wholeLabelOf({ label, values }: Entry): string {
  return values.wholeLabel?.replace(/\s*\n\s*/g, '') ?? label;
}

export function toEntry({ kind, node, values, hit, parts }: OutlineNode, parent?: Entry): Entry {
  const entry: Entry = { kind, node, label: values.label ?? '', values, hit, parent, children: [] };
  // A list keeps its rows in the DOM in any order.
  const inOrder = parts.toSorted((first, second) =>
    first.kind === second.kind ? Number(first.values.index ?? 0) - Number(second.values.index ?? 0) : 0,
  );
  entry.children = inOrder.filter((part) => !part.values.separator).map((part) => toEntry(part, entry));
  return entry;
}

function move(entry: Entry, parent: Entry | undefined, place?: number): void {
  if (entry.parent) entry.parent.children = entry.parent.children.filter((child) => child !== entry);
  entry.parent = parent;
  parent?.children.splice(place ?? parent.children.length, 0, entry);
}

function nestRows(section: Entry): void {
  const above: Entry[] = [];
  for (const row of ofKind(section.children, 'item')) {
    const level = Number(row.values.level);
    while (above.length > 0 && Number(above.at(-1)?.values.level) >= level) above.pop();
    if (row.label === '') move(row, undefined);
    else if (above.length > 0) move(row, above.at(-1));
    if (row.label !== '') above.push(row);
  }
}

function arrangePart(part: Entry): void {
  const sections = ofKind(part.children, 'section');
  for (const section of sections) {
    nestRows(section);
    if (section.values.expanded === 'false')
      for (const hidden of ofKind(section.children, 'section action')) move(hidden, undefined);
    // The only section of a view has no header, and its buttons are in the heading of the part.
    if (sections.length === 1 && ofKind(section.children, 'header').length === 0) {
      for (const hidden of ofKind(section.children, 'section action')) move(hidden, undefined);
      for (const button of ofKind(part.children, 'heading action').reverse())
        move(Object.assign(button, { kind: 'section action' }), section, 0);
    }
  }
}

/** A webview is not inside the editor or view that it belongs to, but laid over it. */
function ownerOf(webview: Entry, entries: readonly Entry[]): Entry | undefined {
  return ofKind(flattened(entries), 'editor', 'section').find(({ values }) => liesOver(webview.values.box, values.box));
}

export function entriesOf(nodes: readonly OutlineNode[]): Entry[] {
  const all = nodes.map((outlineNode) => toEntry(outlineNode));
  const entries = all.filter(({ kind }) => kind !== 'webview');
  ofKind(entries, 'side bar', 'panel', 'secondary side bar').forEach(arrangePart);
  const groups = ofKind(entries, 'editor group').toSorted(
    (first, second) => boxOf(first.values.box).x - boxOf(second.values.box).x,
  );
  for (const [index, group] of groups.entries()) {
    Object.assign(group.values, { index: String(index), count: String(groups.length) });
    const front = ofKind(group.children, 'tab').find(({ values }) => values.active);
    for (const editor of ofKind(group.children, 'editor')) {
      editor.label = front?.label ?? '';
      editor.values.resource = front?.values.resource ?? null;
      editor.kind = editor.values.isText ? 'text editor' : 'editor';
    }
  }
  for (const webview of ofKind(all, 'webview')) {
    const owner = ownerOf(webview, entries);
    if (!owner) continue;
    Object.assign(webview, { label: owner.label, values: { ...owner.values, ...webview.values } });
    // In an editor, the webview's page object stands for both.
    move(webview, owner.kind === 'editor' ? owner.parent : owner);
    if (owner.kind === 'editor') move(owner, undefined);
  }
  return entries;
}
