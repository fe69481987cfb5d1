// With `--trace`, records a screenshot just before each click and each piece of typing, and where the target was in it.
import type { WebElement } from 'selenium-webdriver';
import { askOnce } from './ask';
import { currentCall } from './call';
import { type FramePath, foreignWindowOf } from './frames';
import { currentScope } from './scope';
import type { Target } from './target';
import type { TracedAction } from './timeline';
import { currentWindow } from './window';

type Box = NonNullable<TracedAction['box']>;
type Located = { element: unknown; frame: FramePath };

/** A wait that clicks in a loop would otherwise keep hundreds of pictures. */
const actionsKept = 10;
const pictureTimeout = 10_000;

/**
 * An element's box in fractions of the window. Only the driver can cross frames of different origins, one at a time.
 */
async function boxInWindow({ element, frame }: Located): Promise<Box | undefined> {
  if (foreignWindowOf(frame)) return undefined;
  const { engineDriver: driver, frames } = currentWindow();
  const script = `const { x, y, width, height } = arguments[0].getBoundingClientRect();
    return { x, y, width, height, viewport: [innerWidth, innerHeight] }`;
  const boxes: (Box & { viewport: [number, number] })[] = [];
  for (const [depth, node] of [...frame.map(({ id }) => id), element].entries()) {
    await frames.enter(frame.slice(0, depth));
    boxes.push(await driver.executeScript(script, node));
  }
  const [across, down] = boxes[0]?.viewport ?? [1, 1];
  const { width, height } = boxes.at(-1) as Box;
  const sum = (axis: 'x' | 'y'): number => boxes.reduce((total, box) => total + box[axis], 0);
  return { x: sum('x') / across, y: sum('y') / down, width: width / across, height: height / down };
}

async function trace(text: string, locate: () => Promise<Located>): Promise<void> {
  const takePicture = currentScope()?.timeline?.takePicture;
  const entry = takePicture && currentCall().outermostEntry;
  if (!entry) return;
  const record = async (): Promise<void> => {
    // If the target is gone, the action itself will report that.
    const box = await locate()
      .then(boxInWindow)
      .catch(() => undefined);
    const picture = await takePicture().catch(() => undefined);
    if (picture)
      entry.actions = [...(entry.actions ?? []), { text, time: Date.now(), picture, box }].slice(-actionsKept);
  };
  await currentCall().untimed(pictureTimeout, record);
}

/** @param verb what is about to be done to the target, such as `Click` */
export function traceAction(verb: string, target: Target): Promise<void> {
  return trace(`${verb} ${target.fullName}`, async () => {
    const element: WebElement | undefined = (await askOnce({ op: 'element', args: {}, target }))?.elements[0];
    return { element, frame: target.frame };
  });
}

/** Traces an action on an element that the driver itself has found, in the frame that the test has chosen. */
export function tracePlainAction(verb: string, element: unknown): Promise<void> {
  return trace(`${verb} element`, () => Promise.resolve({ element, frame: currentWindow().frames.chosen }));
}
