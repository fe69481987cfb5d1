import { pictures } from '@extest-ui/page-objects/capture';
import { asStep, currentDeadline } from '@extest-ui/page-objects/engine';
import { currentSession, type Session } from '@extest-ui/session';
import { say } from '@extest-ui/setup';
import { type Locator, WebElement } from 'selenium-webdriver';
import { type Baseline, Baselines } from './compare/baselines';
import { type Capture, check, type Shot } from './compare/check';
import { type Box, crop, haveSameSize } from './compare/pixels';
import { freezePage, unfreezePage } from './page/freeze';

/** Controls how `expectScreenshot` compares an element with its baseline, the approved image. */
export interface ScreenshotOptions {
  /**
   * The share of pixels that may differ, from 0 to 1. It overrides `--tolerance`. With neither, any change that a
   * person would see fails.
   */
  tolerance?: number;
  /**
   * Areas to paint over before comparing, such as a clock: elements, or locators to find within the pictured element.
   */
  mask?: readonly (WebElement | Locator)[];
  /**
   * How long to retry a screenshot that does not match, in ms; 2,000 by default. With `--update`, a new baseline is
   * written only after this time.
   */
  timeout?: number;
}

/** Extra time for the last captures, which begin before the timeout and end after it. */
const captureTimeout = 20_000;
/** On the web host, a webview that is opened just as another closes can stay blank for over half a minute. */
const loadTimeout = 60_000;
const baselinesOf = new WeakMap<Session, Baselines>();

async function systemOf({ driver, editor }: Session): Promise<string> {
  // Ask the driver: on a Grid, the browser's platform is not this machine's.
  const platform = String((await driver.getCapabilities()).getPlatform()).toLowerCase();
  return `${editor.host === 'desktop' ? 'electron' : 'chromium'}-${platform.startsWith('mac') ? 'darwin' : platform.startsWith('win') ? 'win32' : 'linux'}`;
}

async function capture(element: WebElement, mask: NonNullable<ScreenshotOptions['mask']>): Promise<Shot> {
  const area = await pictures.reveal(element);
  await pictures.inEveryFrame(freezePage);
  const boxes: Box[] = [];
  for (const each of mask)
    boxes.push(...(await (each instanceof WebElement ? pictures.boxesOf(each) : pictures.boxesOf(element, each))));
  const png = crop(await pictures.ofWindow(), area);
  if (!png) throw new Error('The element is not showing, so there is no picture of it.');
  return { png, masks: boxes.map((box) => ({ ...box, x: box.x - Math.round(area.x), y: box.y - Math.round(area.y) })) };
}

/** Screens of different pixel ratios give pictures of different sizes, so each ratio but 1 has its own baseline. */
async function claimBaseline(
  baselines: Baselines,
  names: readonly string[],
  session: Session,
  shoot: Capture,
): Promise<Baseline> {
  const system = await systemOf(session);
  const ratio = Number((await asStep(pictures.pixelRatio)).toFixed(2));
  if (ratio === 1) return baselines.claim(names, system);
  const withRatio = `${system}@${ratio}x`;
  // A baseline with no ratio in its name may still have been made at this ratio. It was if its size matches.
  const plain = baselines.peek(names, withRatio) ? undefined : baselines.peek(names, system);
  return baselines.claim(names, plain && haveSameSize(plain, (await shoot()).png) ? system : withRatio);
}

export async function expectScreenshot(
  element: WebElement,
  name: string,
  { tolerance, mask = [], timeout = 2000 }: ScreenshotOptions,
): Promise<void> {
  if (!(element instanceof WebElement))
    throw new TypeError('expectScreenshot takes a page object or an element, and then a name.');
  const names = typeof name === 'string' ? name.replace(/\.png$/, '').split('/') : [''];
  if (names.some((part) => /^\.{0,2}$/.test(part)))
    throw new TypeError(`"${name}" is not a name for a picture, such as "empty" or "side bar/empty".`);
  currentDeadline().limitTo(loadTimeout + timeout + captureTimeout);
  const session = currentSession();
  const { baselines: settings } = session.options;
  const baselines = baselinesOf.get(session) ?? new Baselines(settings);
  baselinesOf.set(session, baselines);
  const loadedBy = performance.now() + loadTimeout;
  // Before each capture, since an editor gets its webview some time after it has been opened.
  const untilLoaded = (): Promise<void> =>
    currentDeadline().untimed(loadTimeout, () => pictures.untilWebviewsLoaded(element, loadedBy));
  const shoot: Capture = () => asStep(() => untilLoaded().then(() => capture(element, mask)));
  try {
    const baseline = await claimBaseline(baselines, ['ui', ...names], session, shoot);
    const outcome = await check(baseline, shoot, {
      tolerance: tolerance ?? settings.tolerance,
      retryFor: timeout,
    });
    if (outcome === 'written') say(`Baseline written: ${baseline.file}`);
  } finally {
    await asStep(() => pictures.inEveryFrame(unfreezePage));
  }
}
