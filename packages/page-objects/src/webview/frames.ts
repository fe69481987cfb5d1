import { type Locator, WebElement } from 'selenium-webdriver';
import { editorArea } from '../editor/layout';
import { asStep, currentCall } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { targetFrom } from '../engine/custom-target';
import { boxOf, fields } from '../engine/fields';
import { type FramePath, topFrame } from '../engine/frames';
import { nodeOf } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import { isShownNow, peek, untilNextChange } from '../engine/read';
import { expectEffects } from '../engine/settle';
import { requireQuery, Target, withArticle } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { WebviewElement } from './webview-element';

type Frame = Item<Record<'name' | 'box', Field>>;

/** The first webview of a window has to install a service worker, which takes many seconds on a busy machine. */
const loadAllowance = 30_000;

function liesOver(frame: Frame, ownerBox: string | null | undefined): boolean {
  const [{ x, y, width, height }, owner] = [boxOf(frame.values.box), boxOf(ownerBox)];
  const [middleX, middleY] = [x + width / 2, y + height / 2];
  return middleX > owner.x && middleX < owner.x + owner.width && middleY > owner.y && middleY < owner.y + owner.height;
}

export function areasOfViews(): Target[] {
  const names = ['panel', 'side bar', 'secondary side bar'];
  return locators().WebviewView.areas.map((area, index) => Target.inWorkbench(names[index] ?? 'view', area));
}

async function firstOver(frames: readonly Frame[], owners: readonly Target[]): Promise<Frame | undefined> {
  for (const owner of owners) {
    const box = (await peek(owner, { box: fields.box() }))?.box;
    const frame = frames.find((candidate) => liesOver(candidate, box));
    if (frame) return frame;
  }
  return undefined;
}

/** A webview is not inside the editor or view that it belongs to. It is laid over it, so it is found by its place. */
export function frameOver(owners: readonly Target[], patience: 'brief' | 'full'): Promise<Frame | Miss> {
  const workbench = Target.inWorkbench('workbench', locators().Workbench.constructor);
  const frameFields = { name: fields.attribute('name'), box: fields.box() };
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
      patience,
      isItem: true,
    });
  });
}

export async function into(path: FramePath, frame: Target): Promise<FramePath> {
  return [...path, WebElement.buildId(await (await nodeOf(frame)).getId())];
}

/** The way into one page object's webview. */
export class WebviewAccess {
  #path: FramePath | undefined;

  constructor(private readonly owners: () => readonly Target[]) {}

  /** Waits until the webview has its content, and leaves the driver in it. */
  async enter(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const { target } = orThrow(await frameOver(this.owners(), 'full'));
    await currentCall().untimed(loadAllowance, () => this.#enterContent(target));
  }

  async #enterContent(first: Target): Promise<void> {
    for (let outer = first; ; outer = orThrow(await frameOver(this.owners(), 'full')).target) {
      const outerPath = await into(topFrame, outer);
      const content = new Target({
        name: 'content of the webview',
        frame: outerPath,
        step: { query: requireQuery(locators().WebView.activeFrame) },
      });
      if (await isShownNow(content)) {
        currentWindow().frames.choose((this.#path = await into(outerPath, content)));
        return expectEffects(); // Its scripts may have yet to draw.
      }
      await untilNextChange(outer, 'has not loaded its content');
    }
  }

  leave(): void {
    currentWindow().frames.choose(topFrame);
  }

  async findAll(locator: Locator): Promise<WebElement[]> {
    await this.#ensureInside();
    try {
      await nodeOf(targetFrom('element', locator));
    } catch {
      // There is none, even after a moment. The driver says so with an empty list, or says what else is wrong.
    }
    await currentWindow().frames.enter(currentWindow().frames.chosen);
    return (await currentWindow().driver.findElements(locator)).map((node) => new WebviewElement(node));
  }

  async find(locator: Locator): Promise<WebElement> {
    await this.#ensureInside();
    return new WebviewElement(await nodeOf(targetFrom('such element in the webview', locator)));
  }

  async within<T>(work: () => T | PromiseLike<T>, timeout: number | undefined): Promise<T> {
    const { frames } = currentWindow();
    const before = await asStep(
      async () => {
        const { chosen } = frames;
        await this.enter(timeout);
        await frames.enter(frames.chosen);
        return chosen;
      },
      { name: 'within', args: [work] },
    );
    try {
      return await work();
    } finally {
      await asStep(() => Promise.resolve(frames.choose(before)), { name: 'switchBack', args: [] });
    }
  }

  /** Setting a webview's HTML gives it a new frame, which the driver has to enter again. */
  async #ensureInside(): Promise<void> {
    const { frames } = currentWindow();
    const document = new Target({ name: 'webview', frame: frames.chosen, step: { query: { css: 'html' } } });
    if (frames.chosen !== this.#path || !(await peek(document, {}))) await this.enter();
  }
}
