// Two ways in which reading about the rows of a list needs no round trip for each row.
import type { Fields, Values } from '../in-page/protocol';
import { ask } from './ask';
import type { Target } from './target';
import { currentWindow } from './window';

/** What one answer of the page said about several things. It is void once anything else has been sent to the window. */
export interface Batch {
  /** The name under which each field was read, by the field's JSON: two callers may give it different names. */
  names: Map<string, string>;
  /** For each thing, the values that have not been handed out yet. */
  values: Map<Target, Partial<Values>>;
  commandsSent: number;
  isCurrent: () => boolean;
}

/** Taken now, since a test may install fake timers. */
const { setImmediate } = globalThis;

const mostAtOnce = 100;

function keep(fields: Fields, rows: Iterable<readonly [Target, Values]>, isCurrent: () => boolean): void {
  const window = currentWindow();
  const names = new Map(Object.entries(fields).map(([name, field]) => [JSON.stringify(field), name]));
  window.readAhead = { names, values: new Map(rows), commandsSent: window.commandsSent, isCurrent };
}

function take(target: Target, fields: Fields): Values | undefined {
  const { readAhead: batch, commandsSent } = currentWindow();
  if (batch?.commandsSent !== commandsSent || !batch.isCurrent()) return undefined;
  const known = batch.values.get(target) ?? {};
  const left = { ...known };
  const values: Values = {};
  for (const [name, field] of Object.entries(fields)) {
    const readAs = batch.names.get(JSON.stringify(field));
    const value = readAs === undefined ? undefined : known[readAs];
    if (value === undefined) return undefined;
    values[name] = value;
    // A call that asks again is waiting for a change.
    delete left[readAs as string];
  }
  batch.values.set(target, left);
  return Object.keys(values).length > 0 ? values : undefined;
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
