import { evaluateThrough, sourceOfCall } from '@extest-ui/page-objects/capture';
import { raceTimeout } from '@extest-ui/page-objects/engine';
import { type ConsoleLine, readConsole, startBrowser } from '@extest-ui/session';
import {
  type BrowserAndDriver,
  makeTemporaryFolder,
  provideBrowser,
  SetupError,
  type Subprocess,
} from '@extest-ui/setup';
import type { Driver } from 'selenium-webdriver/chrome';
import type { Box } from './compare/pixels';
import type { Size, VisualContext } from './options';

/** Chromium flags that make a page render the same on any screen. */
const stableRenderingFlags = [
  '--force-color-profile=srgb',
  '--force-device-scale-factor=1',
  '--hide-scrollbars',
  '--disable-lcd-text',
  '--disable-partial-raster',
  '--disable-smooth-scrolling',
];
const responseTimeout = 60_000;
const timedOut = Symbol('silence');

const blockedPageGrace = 5000;

/**
 * How long to wait for a page that is rendering, in ms; 0 means no limit. A slow page reports its own timeout, so one
 * that is still silent a little later has a blocked main thread.
 */
export function responseTimeoutFor(renderTimeout: number): number {
  return renderTimeout && renderTimeout + blockedPageGrace;
}

/**
 * A Chromium for taking screenshots of fixtures and stories. It starts on first use, and again after a page hangs it.
 */
export class ScreenshotBrowser {
  static readonly system = `chromium-${process.platform}`;
  #driver: Promise<Driver> | undefined;
  #size: Size | undefined;
  #prelude: object | undefined;
  readonly #processes: Subprocess[] = [];

  private constructor(
    private readonly context: VisualContext,
    private readonly programs: BrowserAndDriver,
  ) {}

  static async find(context: VisualContext): Promise<ScreenshotBrowser> {
    return new ScreenshotBrowser(context, await provideBrowser(context.options.context, context.options));
  }

  get description(): string {
    return `Chromium ${this.programs.browser.version}`;
  }

  another(): ScreenshotBrowser {
    return new ScreenshotBrowser(this.context, this.programs);
  }

  /** Starts the browser if need be. Call it first, so that a failure to start is not blamed on a fixture or story. */
  async start(): Promise<Driver> {
    const { options, storage } = this.context;
    return (this.#driver ??= startBrowser({
      ...this.programs,
      options: { ...options, launchArgs: [...stableRenderingFlags, ...options.launchArgs] },
      storage,
      adopt: (process) => this.#processes[this.#processes.push(process) - 1] as Subprocess,
      makeFolder: makeTemporaryFolder,
    }));
  }

  /** @param prelude source that runs in the page before its own scripts */
  async open(url: string, size: Size, prelude?: string): Promise<void> {
    if (size !== this.#size)
      await this.#send('Emulation.setDeviceMetricsOverride', { ...size, deviceScaleFactor: 1, mobile: false });
    this.#size = size;
    if (this.#prelude) await this.#send('Page.removeScriptToEvaluateOnNewDocument', this.#prelude);
    this.#prelude = prelude
      ? await this.#send<object>('Page.addScriptToEvaluateOnNewDocument', { source: prelude })
      : undefined;
    const { errorText } = await this.#send<{ errorText?: string }>('Page.navigate', { url });
    if (errorText) throw new SetupError(`${new URL(url).origin} cannot be opened: ${errorText}`);
    await this.evaluate(
      () =>
        new Promise((resolve) =>
          document.readyState === 'complete' ? resolve(true) : addEventListener('load', () => resolve(true)),
        ),
      [],
    );
  }

  /** Runs a function in the page. It is sent as source, and its arguments and result as JSON. */
  evaluate<Args extends unknown[], Result>(
    fn: (...args: Args) => Result | Promise<Result>,
    args: Args,
    limit?: number,
  ): Promise<Result> {
    return evaluateThrough((method, parameters) => this.#send(method, parameters, limit), sourceOfCall(fn, args));
  }

  /** Takes a PNG screenshot of a box, or by default of the viewport. */
  async capture(box?: Box): Promise<Buffer> {
    const { width = 0, height = 0 } = this.#size ?? {};
    const captureBeyondViewport = box && (box.x + box.width > width || box.y + box.height > height);
    const { data } = await this.#send<{ data: string }>('Page.captureScreenshot', {
      clip: box && { ...box, scale: 1 },
      captureBeyondViewport,
    });
    return Buffer.from(data, 'base64');
  }

  async consoleSince(time: number): Promise<ConsoleLine[]> {
    const reading = this.#driver?.then((driver) => readConsole(driver, time)).catch(() => []) ?? Promise.resolve([]);
    return (await raceTimeout(responseTimeout, reading, []))
      .filter(({ text }) => !text.startsWith('[vite]'))
      .map((line) => ({ ...line, source: 'webview' }));
  }

  async close(): Promise<void> {
    await this.#driver?.catch(() => undefined);
    this.#driver = this.#size = this.#prelude = undefined;
    await Promise.all(this.#processes.splice(0).map((process) => process.stop(0)));
  }

  async #send<T>(method: string, parameters: object, limit: number = responseTimeout): Promise<T> {
    const driver = await this.start();
    try {
      const answer = await raceTimeout(
        limit || Infinity,
        driver.sendAndGetDevToolsCommand(method, parameters),
        timedOut,
      );
      if (answer === timedOut)
        throw new Error(`The page has not answered for ${limit / 1000} s. Is there an endless loop?`);
      return answer as T;
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
