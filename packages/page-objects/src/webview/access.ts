import type { Locator, WebElement } from 'selenium-webdriver';
import { findElements, toWebElement } from '../driver/found-elements';
import { asStep, currentCall } from '../engine/call';
import { targetFrom } from '../engine/custom-target';
import { type FramePath, liesWithin, meansGone, topFrame } from '../engine/frames';
import { focus, press } from '../engine/keyboard';
import { nodeOf } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow, peek, untilNextChange } from '../engine/read';
import { currentScope } from '../engine/scope';
import { expectEffects, settle } from '../engine/settle';
import { describeLocator, queryOf, requireQuery, Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { AccessibleQuery } from '../in-page/protocol';
import { findAccessible } from './accessible';
import { frameOver, pathInto } from './frames';

/** A webview installs a service worker and runs its scripts before it shows, which on a busy machine takes seconds. */
const loadTimeout = 30_000;

export type Keys = string | number | Promise<string | number>;

interface Loaded {
  /** The frame element in the workbench. */
  outer: Target;
  /** The path to the inner frame, which holds the extension's own document. */
  frame: FramePath;
}

function documentIn(frame: FramePath): Target {
  return new Target({ name: 'webview', frame, segment: { isDocument: true } });
}

/** Finds, enters and searches the webview of one page object. */
export class WebviewAccess {
  #path: FramePath | undefined;

  constructor(private readonly owners: () => readonly Target[]) {}

  /** Waits until the webview has its content, and makes it the test's frame. */
  async enter(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const { frame } = await this.#loaded();
    const isKnown = JSON.stringify(frame) === JSON.stringify(this.#path);
    currentWindow().frames.chosen = this.#path = frame;
    // The webview's script may still have to ask its extension for the data to show.
    if (isKnown) expectEffects();
    else await settle({ mayRunExtension: true, frame });
  }

  /** Clicks the middle of the webview. It waits for the content first, since a click before then would be lost. */
  async click(): Promise<void> {
    const { outer, frame } = await this.#loaded();
    await click(outer, { likeWebDriver: true, mayRunExtension: true, frame });
  }

  /** Types into whatever has the focus within the webview. */
  async sendKeys(keys: readonly Keys[]): Promise<void> {
    const text = (await Promise.all(keys.map(async (key) => key))).join('');
    const { outer, frame } = await this.#loaded();
    // Focus the outer frame first: a dialog that covers the webview cannot be detected from inside it.
    await focus(outer);
    await press(documentIn(frame), text, { mayRunExtension: true });
  }

  async #loaded(): Promise<Loaded> {
    const { target } = orThrow(await frameOver(this.owners(), 'untilDeadline'));
    return currentCall().untimed(loadTimeout, () => this.#untilContent(target));
  }

  async #untilContent(first: Target): Promise<Loaded> {
    const { activeFrame } = locators().WebView;
    for (let outer = first; ; outer = orThrow(await frameOver(this.owners(), 'untilDeadline')).target) {
      const outerPath = await pathInto(topFrame, outer);
      const content = new Target({
        name: 'content of the webview',
        frame: outerPath,
        segment: { query: requireQuery(activeFrame) },
      });
      if (await isShownNow(content)) return { outer, frame: await pathInto(outerPath, content, activeFrame) };
      await untilNextChange(outer, 'has not loaded its content');
    }
  }

  leave(): void {
    currentWindow().frames.chosen = topFrame;
  }

  async findAll(locator: Locator): Promise<WebElement[]> {
    const found = await this.#search(locator, false);
    return found instanceof Miss ? [] : found;
  }

  async find(locator: Locator): Promise<WebElement> {
    return orThrow(await this.#search(locator, true))[0] as WebElement;
  }

  findAccessible(query: AccessibleQuery): Promise<WebElement> {
    return this.#inside((frame) => findAccessible(documentIn(frame), query));
  }

  #search(locator: Locator, onlyFirst: boolean): Promise<WebElement[] | Miss> {
    return this.#inside((frame) => this.#searchIn(frame, locator, onlyFirst));
  }

  async #inside<T>(search: (frame: FramePath) => Promise<T>): Promise<T> {
    // Search the test's current frame, which may be an iframe nested within the webview.
    const { chosen } = currentWindow().frames;
    if (this.#path && liesWithin(chosen, this.#path)) {
      try {
        return await search(chosen);
      } catch (error) {
        if (!meansGone(error) || (await peek(documentIn(chosen), {}))) throw error;
      }
    }
    // The test is outside the webview, or the webview has been closed and its editor may now show another.
    await this.enter();
    return search(currentWindow().frames.chosen);
  }

  async #searchIn(frame: FramePath, locator: Locator, onlyFirst: boolean): Promise<WebElement[] | Miss> {
    const { driver } = currentWindow();
    const query = queryOf(locator);
    const absence = new Miss('No such element in the webview', {
      details: [`Looked for: ${describeLocator(locator)}`],
    });
    if (query) return findElements({ scope: documentIn(frame), query, onlyFirst, absence, waitsForCover: true });

    // Only WebDriver can run this kind of locator, so the elements cannot be found again once their nodes are replaced.
    const first = nodeOf(targetFrom('such element in the webview', locator));
    const nodes = onlyFirst
      ? [await first]
      : await first.catch(() => undefined).then(() => driver.findElements(locator));
    const asFound = (node: WebElement): Promise<WebElement> => {
      const element = (): Promise<WebElement> => Promise.resolve(node);
      const target = new Target({ name: 'element in the webview', frame, segment: { node: '' }, element });
      return toWebElement(target, { node, isRecycled: false, waitsForCover: true });
    };
    return Promise.all(nodes.map(asFound));
  }

  async within<T>(work: () => T | PromiseLike<T>, timeout: number | undefined): Promise<T> {
    const { frames } = currentWindow();
    let before = topFrame;
    let removeCancelHandler: (() => void) | undefined;
    const goBack = (): void => void (frames.chosen = before);
    await asStep(
      async () => {
        before = frames.chosen;
        await this.enter(timeout);
        removeCancelHandler = currentScope()?.onCancel(goBack);
      },
      { name: 'within', args: [work] },
    );
    try {
      return await work();
    } finally {
      await asStep(() => Promise.resolve(goBack()), { name: 'switchBack', args: [] });
      removeCancelHandler?.();
    }
  }
}
