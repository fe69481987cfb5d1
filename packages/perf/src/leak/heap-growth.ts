// What has been added between two heap snapshots, and what keeps it alive. The analysis is that of Chromium's DevTools.
import { createReadStream } from 'node:fs';
import type { parse } from 'heap-snapshot-toolkit' with { 'resolution-mode': 'import' };

type Snapshot = Awaited<ReturnType<typeof parse>>;
type HeapNode = ReturnType<Snapshot['rootNode']>;

interface ClassDiff {
  name: string;
  countDelta: number;
  sizeDelta: number;
  addedIndexes: number[];
}

/** An object on a retaining path, and the property or variable by which the one before it holds it. */
interface RetainingLink {
  node: HeapNode;
  edge: string;
}

export interface HeapGrowth {
  /** The kinds of object that have grown most. Sizes are in bytes. */
  kinds: { name: string; count: number; size: number }[];
  /** The retaining path, from the retainer down to an object of the first of `kinds`. */
  path: string[];
  /** Whether the path leads through the extension's own code. */
  isOwn: boolean;
}

/** Gives a script's name within the extension, if it is the extension's. */
export type OwnScript = (url: string) => string | undefined;

/** Limits on the output. A kind is shown only if its growth is at least `share` of the largest growth. */
const shown = { kinds: 5, share: 0.01, links: 8, holders: 2, nameLength: 60 };

function childOf(node: HeapNode | undefined, name: RegExp): HeapNode | undefined {
  for (const edges = node?.edges(); edges?.hasNext(); edges.next())
    if (name.test(edges.item().name())) return edges.item().node();
  return undefined;
}

/** Maps script ids, which are all that a location has, to names. A name is read from any function of the script. */
function scriptNames(snapshot: Snapshot): Map<number, string> {
  const names = new Map<number, string>();
  for (let ordinal = 0; ordinal < snapshot.nodeCount; ordinal++) {
    const index = ordinal * snapshot.nodeFieldCount;
    const id = snapshot.getLocation(index)?.scriptId;
    if (id === undefined || names.has(id)) continue;
    const script = childOf(childOf(snapshot.createNode(index), /^shared$/), /^script(_or_debug_info)?$/);
    if (script) names.set(id, script.name().replace(/^system \/ Script( \/ )?/, ''));
  }
  return names;
}

/** The shortest path from a GC root to this object. */
function retainingPath(snapshot: Snapshot, leaked: HeapNode): RetainingLink[] {
  const path: RetainingLink[] = [];
  for (let node: HeapNode | undefined = leaked; node;) {
    const link: RetainingLink = { node, edge: '' };
    path.unshift(link);
    node = undefined;
    for (const retainers = link.node.retainers(); retainers.hasNext() && !node; retainers.next()) {
      const retainer = retainers.item();
      const distance = retainer.node().distance();
      if (retainer.type() === 'weak' || distance < 0 || distance >= link.node.distance()) continue;
      node = snapshot.createNode(retainer.nodeIndex());
      link.edge =
        { element: `[${retainer.name()}]`, property: retainer.name(), context: retainer.name() }[retainer.type()] ?? '';
    }
  }
  return path;
}

function shortened(text: string): string {
  return text.length > shown.nameLength ? `${text.slice(0, shown.nameLength)}...` : text;
}

function describePath(snapshot: Snapshot, leaked: HeapNode, ownScript: OwnScript): Pick<HeapGrowth, 'path' | 'isOwn'> {
  const scripts = scriptNames(snapshot);
  const placeOf = (node: HeapNode): string | undefined => {
    const location = snapshot.getLocation(node.nodeIndex);
    // A CommonJS module retains its exports directly, with no function on the path to give a location.
    if (node.name() === 'Module') return ownScript(childOf(node, /^filename$/)?.name() ?? '');
    const file = location && ownScript(scripts.get(location.scriptId) ?? '');
    return file ? `${file}:${location.lineNumber + 1}` : undefined;
  };
  const links = retainingPath(snapshot, leaked).flatMap(({ node, edge }, index, { length }) => {
    const place = placeOf(node);
    // V8's internal tables and scopes tell the user nothing, unless a variable leads to them.
    const isInternal = ['hidden', 'array', 'synthetic', 'code'].includes(node.type()) || /^system \//.test(node.name());
    if (isInternal && !edge && !place && index < length - 1) return [];
    // The name of a string is its text, which may be a secret.
    const kind = node.type() === 'closure' ? `function ${node.name()}`.trim() : node.className();
    return { edge: shortened(edge), text: `${shortened(kind)}${place ? ` (${place})` : ''}`, place, node };
  });
  const inCode = links.findIndex(({ place, node }) => place && node.name() !== 'Module');
  const own = inCode < 0 ? links.findIndex(({ place }) => place) : inCode;
  // An object of one of the extension's classes may be the very thing that piles up, so its holders are shown too.
  const holders = links[own]?.node.type() === 'closure' ? 0 : shown.holders;
  const texts = links
    .slice(own < 0 ? -shown.links : Math.max(0, own - holders))
    .map(({ edge, text }, index) => (edge && index > 0 ? `${edge}: ${text}` : text));
  const half = shown.links / 2;
  return {
    path: texts.length > shown.links ? [...texts.slice(0, half), '...', ...texts.slice(-half)] : texts,
    isOwn: own >= 0,
  };
}

/** Compares two snapshot files. Resolves to undefined if nothing has grown. */
export async function growthBetween(
  before: string,
  after: string,
  ownScript: OwnScript,
): Promise<HeapGrowth | undefined> {
  const { parse, diff } = await import('heap-snapshot-toolkit');
  const earlier = await parse(createReadStream(before, 'utf8'));
  const later = await parse(createReadStream(after, 'utf8'));
  const grown = (Object.values(await diff(earlier, later)) as ClassDiff[])
    // Code is compiled as it runs more often, which is no leak.
    .filter(
      ({ name, sizeDelta, addedIndexes }) => sizeDelta > 0 && addedIndexes.length > 0 && name !== '(compiled code)',
    )
    .sort((first, second) => second.sizeDelta - first.sizeDelta)
    .slice(0, shown.kinds);
  if (!grown[0]) return undefined;
  // The size-weighted median object is typical of the growth, whether that is one buffer or a million strings.
  const added = grown[0].addedIndexes
    .map((index) => later.createNode(index))
    .sort((first, second) => first.selfSize() - second.selfSize());
  let rest = added.reduce((sum, node) => sum + node.selfSize(), 0) / 2;
  const typical = added.find((node) => (rest -= node.selfSize()) <= 0) as HeapNode;
  const least = shown.share * grown[0].sizeDelta;
  const kinds = grown
    .filter(({ sizeDelta }) => sizeDelta >= least)
    .map(({ name, countDelta, sizeDelta }) => ({
      name: shortened(name),
      count: countDelta,
      size: sizeDelta,
    }));
  return { kinds, ...describePath(later, typical, ownScript) };
}
