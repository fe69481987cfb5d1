// Two ways in which reading about the rows of a list needs no round trip for each row.
import type { Fields, Values } from '../in-page/protocol';
import { ask } from './ask';
import type { Target } from './target';
import { currentWindow } from './window';

/** What one answer of the page said about several things. It is void once anything else has been sent to the window. */
export interface Batch {
  /** For each thing, the values that have not been handed out yet, under the JSON of their fields. */
  values: Map<Target, Map<string, string | null>>;
  commandsSent: number;
  isCurrent: () => boolean;
}

/** Taken now, since a test may install fake timers. */
const { setImmediate } = globalThis;

const mostAtOnce = 100;

/** Two callers may give the same field different names, so its value is filed under its JSON. */
function keysOf(fields: Fields): [name: string, key: string][] {
  return Object.entries(fields).map(([name, field]) => [name, JSON.stringify(field)]);
}

function keep(fields: Fields, rows: Iterable<readonly [Target, Values]>, isCurrent: () => boolean): void {
  const window = currentWindow();
  const keys = keysOf(fields);
  const values: Batch['values'] = new Map();
  for (const [target, read] of rows) values.set(target, new Map(keys.map(([name, key]) => [key, read[name] ?? null])));
  window.readAhead = { values, commandsSent: window.commandsSent, isCurrent };
}

function take(target: Target, fields: Fields): Values | undefined {
  const { readAhead: batch, commandsSent } = currentWindow();
  const known = batch?.commandsSent === commandsSent && batch.isCurrent() ? batch.values.get(target) : undefined;
  if (!known) return undefined;
  const keys = keysOf(fields);
  if (keys.length === 0 || !keys.every(([, key]) => known.has(key))) return undefined;
  const values = Object.fromEntries(keys.map(([name, key]) => [name, known.get(key) ?? null]));
  // A call that asks again is waiting for a change.
  for (const [, key] of keys) known.delete(key);
  return values;
}

/**
 * Keeps what was read with a list for the calls that follow at once, as `getLabel()` on each row does. It is dropped
 * when this process next waits for anything, so a test that has slept or done other work gets a new reading.
 */
export function keepListed(fields: Fields, rows: Iterable<readonly [Target, Values]>): void {
  let hasWaited = false;
  setImmediate(() => (hasWaited = true));
  keep(fields, rows, () => !hasWaited);
}

/**
 * `Promise.all(rows.map((row) => row.getDescription()))` queues one call for each row. The first then reads the same of
 * its neighbours too, for the calls that were waiting by then. Gives undefined where the usual way has to be taken.
 */
export async function readAhead(target: Target, fields: Fields): Promise<Values | undefined> {
  const known = take(target, fields);
  if (known) return known;
  const { queue } = currentWindow().calls;
  const { currentTurn, lastTurn } = queue;
  const group = target.withNextSiblings(Math.min(mostAtOnce, lastTurn - currentTurn));
  if (group.length < 2 || target.isFoundByDriver) return undefined;
  const paths = await Promise.all(group.map(async (member) => (await member.route()).path));
  const { result = [] } = await ask({ op: 'readEach', args: { paths, fields }, frame: target.frame });
  const neighbours = group.flatMap((member, index) => {
    const values = result[index];
    return index > 0 && values ? [[member, values] as const] : [];
  });
  keep(fields, neighbours, () => queue.currentTurn <= lastTurn);
  return result[0] ?? undefined;
}
