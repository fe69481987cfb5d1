import { type Locator, WebElement } from 'selenium-webdriver';
import { editorArea } from '../editor/layout';
import { Collection, type Item } from '../engine/collection';
import { boxOf, fields } from '../engine/fields';
import type { FramePath } from '../engine/frames';
import { nodeOf } from '../engine/live-element';
import { Miss } from '../engine/miss';
import { peek } from '../engine/read';
import { Target, withArticle } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

type Frame = Item<Record<'name' | 'box' | 'container', Field>>;

/** Whether the middle of a frame lies within its owner's box. Both arguments are values of `fields.box`. */
export function liesOver(frameBox: string | null | undefined, ownerBox: string | null | undefined): boolean {
  const { x, y, width, height } = boxOf(frameBox);
  const owner = boxOf(ownerBox);
  const middleX = x + width / 2;
  const middleY = y + height / 2;
  return middleX > owner.x && middleX < owner.x + owner.width && middleY > owner.y && middleY < owner.y + owner.height;
}

export function areasOfViews(): Target[] {
  const names = ['panel', 'side bar', 'secondary side bar'];
  return locators().WebviewView.areas.map((area, index) => Target.inWorkbench(names[index] ?? 'view', area));
}

async function firstOver(frames: readonly Frame[], owners: readonly Target[]): Promise<Frame | undefined> {
  for (const owner of owners) {
    const { placeholder, containerId } = locators().WebView;
    const { box, own } =
      (await peek(owner, { box: fields.box(), own: fields.attribute(containerId, placeholder) })) ?? {};
    const over = frames.filter((candidate) => liesOver(candidate.values.box, box));
    const frame = over.find(({ values }) => values.container === own) ?? over[0];
    if (frame) return frame;
  }
  return undefined;
}

/**
 * The frame of the first owner that has a webview. In the DOM a webview is not inside its editor or view, but laid over
 * it, so it is found by its position.
 */
export async function frameOver(
  owners: readonly Target[],
  retry: 'untilQuiet' | 'untilDeadline',
): Promise<Frame | Miss> {
  for (const owner of owners) await owner.reveal();
  const workbench = Target.inWorkbench('workbench', locators().Workbench.constructor);
  const frameFields = {
    name: fields.attribute('name'),
    box: fields.box(),
    container: fields.attribute('id', locators().WebView.container),
  };
  const frames = new Collection({
    owner: workbench,
    noun: 'webview',
    each: locators().WebView.iframe,
    fields: frameFields,
    identity: ['name'],
  });
  return frames.watch(async (shown) => {
    if (shown instanceof Miss) return shown;
    const frame = await firstOver(shown, owners);
    if (frame) return frame;
    const elsewhere: string[] = [];
    for (const place of [editorArea(), ...areasOfViews()])
      if (await firstOver(shown, [place])) elsewhere.push(`the ${place.name}`);
    const details = [
      elsewhere.length > 0 ? `There are webviews in: ${elsewhere.join(', ')}` : 'No webview is showing.',
    ];
    return new Miss(`No webview in ${owners.map(({ fullName }) => withArticle(fullName)).join(' or ')}`, {
      details,
      retry,
      isItem: true,
    });
  });
}

/**
 * Extends a frame path by one frame element.
 * @param successor finds the element that takes over if this one is replaced
 */
export async function pathInto(path: FramePath, frame: Target, successor?: Locator): Promise<FramePath> {
  return [...path, { id: WebElement.buildId(await (await nodeOf(frame)).getId()), successor }];
}
