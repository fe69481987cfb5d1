import { currentCall } from '../engine/call';
import { boxOf, fields } from '../engine/fields';
import { peek } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { textModel, type TextModel } from './text-model';

/**
 * Scrolls a line into view together with the lines above and below it, since its code lenses and comment threads are
 * drawn between them.
 */
export async function scrollToLine(pane: Target, line: number): Promise<TextModel> {
  const model = await textModel(pane, { revealLine: line - 1 });
  await settle();
  return model;
}

async function boxNow(target: Target): Promise<ReturnType<typeof boxOf>> {
  return boxOf((await peek(target, { box: fields.box() }))?.box);
}

/** Wraps a Target so that using it first scrolls the editor back to its line. An editor draws only what is in view. */
export function keptInView(pane: Target, thing: Target, line: string | null): Target {
  let lastCheckedTurn: unknown;
  // Scroll only once per call: the call's own action may remove the element, which must not cause another scroll.
  const reveal = async (): Promise<void> => {
    const turn = currentCall().outermostTurn;
    if (lastCheckedTurn === turn || !(Number(line) > 0)) return;
    lastCheckedTurn = turn;
    const ownBox = await boxNow(thing);
    const paneBox = await boxNow(pane);
    const isInView =
      ownBox.height > 0 && ownBox.y >= paneBox.y && ownBox.y + ownBox.height <= paneBox.y + paneBox.height;
    if (!isInView && paneBox.height > 0) await scrollToLine(pane, Number(line));
  };
  const target = new Target({ name: thing.name, parent: thing.parent, reveal });
  target.become(thing);
  return target;
}
