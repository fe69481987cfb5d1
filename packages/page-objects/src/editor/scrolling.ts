import { currentCall } from '../engine/call';
import { boxOf, fields } from '../engine/fields';
import { peek } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { textModel, type TextModel } from './text-model';

/** Brings a line into view, with the one above and the one below, between which its lenses and comments are drawn. */
export async function scrollToLine(pane: Target, line: number): Promise<TextModel> {
  const model = await textModel(pane, { revealLine: line - 1 });
  await settle();
  return model;
}

async function boxNow(target: Target): Promise<ReturnType<typeof boxOf>> {
  return boxOf((await peek(target, { box: fields.box() }))?.box);
}

/** The same thing, for which the editor scrolls back to its line. An editor draws only what is in view. */
export function keptInView(pane: Target, thing: Target, line: string | null): Target {
  let checkedIn: unknown;
  // Only once in a call, whose own action may take the thing away.
  const reveal = async (): Promise<void> => {
    const turn = currentCall().outermostTurn;
    if (checkedIn === turn || !(Number(line) > 0)) return;
    checkedIn = turn;
    const own = await boxNow(thing);
    const around = await boxNow(pane);
    const isInView = own.height > 0 && own.y >= around.y && own.y + own.height <= around.y + around.height;
    if (!isInView && around.height > 0) await scrollToLine(pane, Number(line));
  };
  const target = new Target({ name: thing.name, parent: thing.parent, reveal });
  target.become(thing);
  return target;
}
