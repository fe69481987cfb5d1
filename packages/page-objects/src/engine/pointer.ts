import { type Actions, Button, error as seleniumErrors, type Locator } from 'selenium-webdriver';
import type { Point } from '../in-page/protocol';
import { ask, askOnce } from './ask';
import { currentCall } from './call';
import { viaDevTools } from './devtools';
import { foreignWindowOf, topFrame } from './frames';
import { keepingWebviews } from './input-to-webviews';
import { releaseKeys } from './keyboard';
import { tolerate } from './leniency';
import { capitalised, checkDeadline, Miss, orThrow } from './miss';
import { observe } from './observe';
import { type Effects, prepareForNotifications, settle } from './settle';
import { requireQuery, type Target, withArticle } from './target';
import { traceAction } from './trace';
import { currentWindow } from './window';

export interface ClickOptions extends Effects {
  /** The ancestor that receives the click, for a target that is only painted, such as a selection. */
  through?: Locator;
  button?: 'left' | 'middle' | 'right';
  /** In the workbench only. */
  double?: boolean;
  /** Click as WebDriver does: even a disabled target (except in strict mode), and with the modifiers that are held. */
  likeWebDriver?: boolean;
  /** Keep the modifiers that the test is holding down, as when it adds a row to a selection. */
  withHeldKeys?: boolean;
  /** If the target is covered, give up once the window is quiet, and do not wait until the deadline. */
  giveUpWhenQuiet?: boolean;
}

const webDriverButtons = { left: Button.LEFT, middle: Button.MIDDLE, right: Button.RIGHT };

/**
 * Begins actions at a point of the window. WebDriver's points are relative to its frame, so this enters the top one.
 */
async function actionsAt(point: Point): Promise<Actions> {
  const { engineDriver: driver, frames } = currentWindow();
  await frames.enter(topFrame);
  return driver.actions().move({ ...point, duration: 0 });
}

function moveTo({ x, y }: Point): Promise<void> {
  return viaDevTools([['Input.dispatchMouseEvent', { type: 'mouseMoved', x, y }]], async () =>
    (await actionsAt({ x, y })).perform(),
  );
}

function clickAt({ x, y }: Point, button: keyof typeof webDriverButtons, double: boolean): Promise<void> {
  const modifiers = currentWindow().heldKeys.bits;
  const event = (type: string, clickCount: number): [string, object] => [
    'Input.dispatchMouseEvent',
    { type, x, y, button, clickCount, modifiers },
  ];
  const counts = double ? [1, 2] : [1];
  const events = counts.flatMap((count) => [event('mousePressed', count), event('mouseReleased', count)]);
  return viaDevTools(events, async () => {
    const actions = await actionsAt({ x, y });
    counts.forEach(() => actions.press(webDriverButtons[button]).release(webDriverButtons[button]));
    return actions.perform();
  });
}

/**
 * Clicks through WebDriver. In a frame of another origin, only the driver knows where a point is on screen, and whether
 * the frame itself is covered.
 */
async function clickInFrame(target: Target, button: keyof typeof webDriverButtons): Promise<void> {
  const [element] = (await ask({ op: 'element', args: {}, target })).elements;
  try {
    if (button === 'left') return await element?.click();
    const actions = currentWindow().engineDriver.actions().move({ origin: element, duration: 0 });
    await actions.press(webDriverButtons[button]).release(webDriverButtons[button]).perform();
  } catch (error) {
    if (!(error instanceof seleniumErrors.StaleElementReferenceError)) throw error;
  }
}

export function tolerateDisabled(name: string): void {
  tolerate({
    problem: `${capitalised(name)} is disabled.`,
    fallback: 'It was clicked all the same.',
    advice: 'Wait until isEnabled() is true, or assert that it is false.',
  });
}

/**
 * Waits until the target can be clicked, moving the pointer if that uncovers or reveals it. Resolves to a point of the
 * window, or to null if only the driver can make the click. See `in-page/aim.ts`.
 */
async function aimAt(target: Target, options: ClickOptions, mustBeEnabled: boolean): Promise<Point | null> {
  const { likeWebDriver, through, giveUpWhenQuiet } = options;
  let isDisabled = false;
  const point = await observe(
    { op: 'aim', args: { mustBeEnabled, through: through && requireQuery(through) }, target },
    async (result, { obstacle }) => {
      isDisabled = obstacle?.kind === 'disabled';
      const hoverAt = obstacle && 'hoverAt' in obstacle ? obstacle.hoverAt : undefined;
      if (hoverAt && target.frame.length === 0 && !currentCall().expired) await moveTo(hoverAt);
      return giveUpWhenQuiet && result instanceof Miss ? result.with({ retry: 'untilQuiet' }) : result;
    },
  );
  if (!isDisabled || !likeWebDriver) return orThrow(point);
  tolerateDisabled(withArticle(target.fullName));
  return aimAt(target, options, false);
}

/** Clicks with the real pointer. A click that would land on anything else is held back and tried again. */
export async function click(
  target: Target,
  {
    button = 'left',
    likeWebDriver = false,
    withHeldKeys = likeWebDriver,
    double = false,
    through,
    giveUpWhenQuiet,
    ...effects
  }: ClickOptions = {},
): Promise<void> {
  const name = withArticle(target.fullName);
  if (!withHeldKeys) await releaseKeys();
  if (effects.mayRunExtension) await prepareForNotifications();
  for (;;) {
    const point = await aimAt(target, { likeWebDriver, through, giveUpWhenQuiet }, true);
    let clickResult: string | undefined;
    try {
      await traceAction(double ? 'Double-click' : button === 'right' ? 'Right-click' : 'Click', target);
      checkDeadline(`click ${name}`);
      if (foreignWindowOf(target.frame)) await clickInFrame(target, button);
      else
        await keepingWebviews(() => (point ? clickAt(point, button, double) : clickInFrame(target, button)), {
          hasJustAsked: target.frame.length === 0,
        });
    } finally {
      // This also disarms the guard. No answer means that the click has reloaded the page or closed the frame.
      clickResult = (await askOnce({ op: 'clickResult', args: {}, frame: target.frame }))?.result;
    }
    if (clickResult !== 'held back') return settle({ frame: target.frame, ...effects });
    if (currentCall().expired) {
      const details = ['No click was let through to anything else.'];
      throw new Miss(`${capitalised(name)} kept moving from under the pointer`, {
        retry: 'untilDeadline',
        details,
      }).toError();
    }
  }
}

/** A point on the target, for a gesture that is not a click. It disarms the click guard that aiming sets up. */
async function pointOn(target: Target): Promise<Point> {
  const point = (await aimAt(target, {}, false)) as Point;
  await askOnce({ op: 'clickResult', args: {}, frame: target.frame });
  await traceAction('Point at', target);
  return point;
}

/** Moves the pointer to the window's corner, where it hovers over nothing. */
export function parkPointer(): Promise<void> {
  return moveTo({ x: 0, y: 0 });
}

/**
 * Moves the pointer away, then onto the target, and leaves it there.
 * @param beforeArrival called while the pointer is away
 */
export async function hover(target: Target, beforeArrival: () => Promise<unknown>): Promise<void> {
  const { x, y } = await pointOn(target);
  checkDeadline(`point at ${withArticle(target.fullName)}`);
  await parkPointer();
  await beforeArrival();
  await moveTo({ x, y });
  // A button that shows only on hover was not there for the first move, so it needs a second.
  await ask({ op: 'frame', args: {} });
  await moveTo({ x: x + 1, y });
}

/** Drags one target onto another with the real pointer. */
export async function drag(source: Target, destination: Target): Promise<void> {
  const { engineDriver: driver } = currentWindow();
  await releaseKeys();
  const start = await pointOn(source);
  checkDeadline(`drag ${withArticle(source.fullName)}`);
  // A drag begins only once the pointer has travelled a few pixels.
  await (
    await actionsAt(start)
  )
    .press()
    .move({ x: start.x + 10, y: start.y, duration: 0 })
    .perform();
  try {
    const end = await pointOn(destination); // This may scroll, with the button held.
    await driver
      .actions()
      .move({ x: end.x + 1, y: end.y, duration: 0 })
      .move({ ...end, duration: 0 })
      .perform();
    await settle();
  } finally {
    await driver.actions().release().perform();
  }
  await settle({ mayRunExtension: true });
}
