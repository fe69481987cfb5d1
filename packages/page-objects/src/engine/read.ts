import type { Field, Fields, Values } from '../in-page/protocol';
import { ask } from './ask';
import { currentCall } from './call';
import { fields } from './fields';
import { capitalised, Miss, orThrow } from './miss';
import { explain } from './obstacles';
import { observe, retryUntilDeadline } from './observe';
import { readAhead } from './read-ahead';
import { type Target, withArticle } from './target';

/** In ms. Waits poll as well as watching the DOM, since a condition may depend on something else, such as a file. */
export const pollInterval = 50;

/** Reads several fields of a target in one round trip. Throws if the target is missing once the window is quiet. */
export async function read<F extends Fields>(target: Target, wanted: F): Promise<Values<F>> {
  const known = currentCall().holdsTurn && (await readAhead(target, wanted));
  if (known) return known as Values<F>;
  return orThrow(await observe({ op: 'read', args: { fields: wanted }, target }, (values) => values)) as Values<F>;
}

export async function readOne(target: Target, field: Field): Promise<string | null> {
  return (await read(target, { field })).field;
}

export async function readText(target: Target, field: Field = fields.text()): Promise<string> {
  return (await readOne(target, field)) ?? '';
}

export async function readFlag(target: Target, field: Field): Promise<boolean> {
  return (await readOne(target, field)) !== null;
}

/** Reads with no wait. Resolves to undefined if the target is not there at this moment. */
export async function peek<F extends Fields>(target: Target, wanted: F): Promise<Values<F> | undefined> {
  return (await ask({ op: 'read', args: { fields: wanted }, target })).result as Values<F> | undefined;
}

export async function isShownNow(target: Target): Promise<boolean> {
  return Boolean((await peek(target, { shown: fields.shown() }))?.shown);
}

/**
 * Waits until `holds` accepts the field's value, and throws at the deadline.
 * @param failure the error's words after the target's name, such as "is not active"
 */
export async function until(
  target: Target,
  field: Field,
  holds: (value: string | null) => boolean,
  failure: string,
): Promise<void> {
  const question = { op: 'read', args: { fields: { field } }, target } as const;
  const unmet = new Miss(`${capitalised(withArticle(target.fullName))} ${failure}`);
  orThrow(
    await observe(question, (values) =>
      retryUntilDeadline(values instanceof Miss ? values : holds(values.field ?? null) || unmet),
    ),
  );
}

/** The pause in a retry loop whose condition takes several questions. Throws `failure` if the deadline has passed. */
export async function untilNextChange(target: Target, failure: string): Promise<void> {
  if (currentCall().expired)
    throw new Miss(`${capitalised(withArticle(target.fullName))} ${failure}`, { retry: 'untilDeadline' }).toError();
  await ask({ op: 'change', args: { within: Math.min(pollInterval, currentCall().timeLeft) } });
}

export function untilShown(target: Target): Promise<void> {
  return until(target, fields.shown(), Boolean, 'is not visible');
}

/** Waits until the target is shown, and has the same box in two frames running. */
export async function untilStill(target: Target): Promise<void> {
  for (let last: string | null | undefined; ;) {
    await untilShown(target);
    const box = (await peek(target, { box: fields.box() }))?.box;
    if (box && box === last) return;
    if (currentCall().expired) throw explain({ kind: 'moving' }, target).toError();
    last = box;
    await ask({ op: 'frame', args: {}, frame: target.frame });
  }
}

/** Waits until the target is gone or hidden. */
export async function untilGone(target: Target): Promise<void> {
  const question = { op: 'read', args: { fields: { shown: fields.shown() } }, target } as const;
  const stillThere = new Miss(`${capitalised(withArticle(target.fullName))} is still there`, {
    retry: 'untilDeadline',
  });
  orThrow(await observe(question, (values) => values instanceof Miss || !values.shown || stillThere));
}
