// Two caches that save a round trip for each row when a test reads the rows of a list: `keepListed` and `readAhead`.
import type { Fields, Values } from '../in-page/protocol';
import { ask } from './ask';
import type { Target } from './target';
import { currentWindow } from './window';

/** The values that one answer gave for several targets. It is invalid once any other command has been sent. */
export interface Batch {
  /** The name under which each field was read, by the field's JSON: two callers may give it different names. */
  names: Map<string, string>;
  /** For each target, the values that have not been used yet. */
  values: Map<Target, Partial<Values>>;
  commandsSent: number;
  isCurrent: () => boolean;
}

/** Captured at load, since a test may install fake timers. */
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
    // Each value is used only once: a call that reads it again is waiting for it to change.
    delete left[readAs as string];
  }
  batch.values.set(target, left);
  return Object.keys(values).length > 0 ? values : undefined;
}

/**
 * Caches the values that were read with a list for the calls that follow at once, such as `getLabel()` on each row. The
 * cache is dropped when this process next yields to the event loop, so a test that has slept gets a new reading.
 */
export function keepListed(fields: Fields, rows: Iterable<readonly [Target, Values]>): void {
  let hasWaited = false;
  setImmediate(() => (hasWaited = true));
  keep(fields, rows, () => !hasWaited);
}

/**
 * `Promise.all(rows.map((row) => row.getDescription()))` queues one call for each row. The first call then reads the
 * same fields of the following rows too, and caches them for the calls that are already queued. Resolves to undefined
 * if the caller has to read in the usual way.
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
