// Helpers for taking a screenshot of one element. Boxes are in the pixels of the window's screenshot.
import { structure } from '@extest-ui/locators';
import { type Locator, WebElement } from 'selenium-webdriver';
import { type FramePath, topFrame } from '../engine/frames';
import { knownTarget, nodeOf } from '../engine/live-element';
import { settle } from '../engine/settle';
import { currentWindow, locators } from '../engine/window';

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Runs in a page, and gives a frame's content box. `frame` is the frame's element or its index, as WebDriver takes. */
function contentBoxOf(frame: Element | number): Box {
  const element =
    typeof frame === 'number'
      ? [...document.querySelectorAll('iframe')].find(({ contentWindow }) => contentWindow === window[frame])
      : frame;
  const { x, y } = (element as Element).getBoundingClientRect();
  const { clientLeft, clientTop, clientWidth: width, clientHeight: height } = element as Element;
  return { x: x + clientLeft, y: y + clientTop, width, height };
}

async function locate(element: WebElement): Promise<{ node: WebElement; frame: FramePath }> {
  const target = knownTarget(element);
  const { frames } = currentWindow();
  const found = {
    node: target ? await nodeOf(target) : new WebElement(currentWindow().engineDriver, element.getId()),
    frame: target?.frame ?? frames.chosen,
  };
  await frames.enter(found.frame);
  return found;
}

/** The box of an element, or the boxes of what `inner` finds within it, clipped to the frames around them. */
export async function boxesOf(element: WebElement, inner?: Locator): Promise<Box[]> {
  const { engineDriver: driver, frames } = currentWindow();
  const { node, frame } = await locate(element);
  const nodes = inner ? await node.findElements(inner) : [node];
  let boxes = await driver.executeScript<Box[]>(
    'return arguments[0].map((node) => node.getBoundingClientRect().toJSON())',
    nodes,
  );
  for (let depth = frame.length - 1; depth >= -1; depth--) {
    await frames.enter(frame.slice(0, Math.max(depth, 0)));
    const outer = await driver.executeScript<Box>(
      depth < 0 ? 'return { x: 0, y: 0, width: innerWidth, height: innerHeight }' : contentBoxOf,
      frame[depth]?.id ?? null,
    );
    boxes = boxes.map(({ x, y, width, height }) => {
      const left = Math.max(x, 0);
      const top = Math.max(y, 0);
      return {
        x: outer.x + left,
        y: outer.y + top,
        width: Math.min(x + width, outer.width) - left,
        height: Math.min(y + height, outer.height) - top,
      };
    });
  }
  const scale = await pixelRatio();
  return boxes.map(({ x, y, width, height }) => ({
    x: x * scale,
    y: y * scale,
    width: width * scale,
    height: height * scale,
  }));
}

/** Scrolls an element into view, and resolves to its box. */
export async function reveal(element: WebElement): Promise<Box> {
  const { node, frame } = await locate(element);
  // Only inside a frame: the workbench's lists do their own scrolling, which `locate` has already triggered.
  if (frame.length > 0)
    await currentWindow().engineDriver.executeScript(
      'arguments[0].scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" })',
      node,
    );
  return (await boxesOf(element))[0] as Box;
}

/** Runs in the workbench, and gives the visible frames that overlap the element. */
function framesOver(element: Element, selector: string): Element[] {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return [...document.querySelectorAll(selector)].filter((frame) => {
    const box = frame.getBoundingClientRect();
    const overlaps = box.left < right && box.right > left && box.top < bottom && box.bottom > top;
    return overlaps && box.width > 1 && frame.checkVisibility({ visibilityProperty: true });
  });
}

/**
 * Waits until the webviews over an element have loaded. A loading webview does not change on screen, so it would pass
 * for a stable, blank picture.
 * @param deadline by `performance.now()`
 */
export async function untilWebviewsLoaded(element: WebElement, deadline: number): Promise<void> {
  const { engineDriver: driver, frames } = currentWindow();
  const isLoaded = async (outer: WebElement): Promise<boolean> => {
    await frames.enter([{ id: WebElement.buildId(await outer.getId()) }]);
    const contents = await driver.findElements(locators().WebView.activeFrame);
    return contents.length > 0 && (await driver.findElements({ css: structure.loadingWebviewContent })).length === 0;
  };
  for (let areLoaded = false; !areLoaded;) {
    await settle({ mayRunExtension: true });
    const { node, frame } = await locate(element);
    const outers =
      frame.length > 0 ? [] : await driver.executeScript<WebElement[]>(framesOver, node, structure.webviewFrame);
    areLoaded = true;
    // A webview may be closed or replaced during the check, which counts as not loaded.
    for (const outer of outers) areLoaded &&= await isLoaded(outer).catch(() => false);
    if (!areLoaded && performance.now() > deadline)
      throw new Error('A webview in the picture has not loaded its content.');
  }
}

/** Runs a function in the workbench and in each frame that is showing. It is sent as source. */
export async function inEveryFrame<T>(script: () => T | Promise<T>, frame: FramePath = topFrame): Promise<T[]> {
  const { engineDriver: driver, frames } = currentWindow();
  await frames.enter(frame);
  const shown = `[...document.querySelectorAll('iframe')].filter((each) => each.offsetWidth > 1 && each.checkVisibility({ visibilityProperty: true }))`;
  const [result, inner] = await driver.executeScript<[T, WebElement[]]>(
    `return Promise.resolve((${script.toString()})()).then((result) => [result, ${shown}])`,
  );
  const results = [result];
  for (const element of inner) {
    // A webview replaces its frame whenever it is given new HTML.
    results.push(
      ...(await inEveryFrame(script, [...frame, { id: WebElement.buildId(await element.getId()) }]).catch(() => [])),
    );
  }
  return results;
}

export async function pixelRatio(): Promise<number> {
  const { engineDriver: driver, frames } = currentWindow();
  await frames.enter(topFrame);
  return driver.executeScript('return devicePixelRatio');
}

export async function ofWindow(): Promise<Buffer> {
  const { engineDriver: driver, frames } = currentWindow();
  await frames.enter(topFrame);
  return Buffer.from(await driver.takeScreenshot(), 'base64');
}
