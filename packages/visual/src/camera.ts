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

/** The same picture on any screen. */
const steadyRendering = [
  '--force-color-profile=srgb',
  '--force-device-scale-factor=1',
  '--hide-scrollbars',
  '--disable-lcd-text',
  '--disable-partial-raster',
  '--disable-smooth-scrolling',
];
const answerTimeout = 60_000;
const silence = Symbol('silence');

const blockedPageGrace = 5000;

/** A page that is only busy reports its own timeout. Past this, it is blocked. With 0 there is no limit. */
export function answerLimitFor(renderTimeout: number): number {
  return renderTimeout && renderTimeout + blockedPageGrace;
}

/** A browser for taking pictures of pages. It is started on use, and again after a page has hung it. */
export class Camera {
  static readonly system = `chromium-${process.platform}`;
  #driver: Promise<Driver> | undefined;
  #size: Size | undefined;
  #prelude: object | undefined;
  readonly #processes: Subprocess[] = [];

  private constructor(
    private readonly context: VisualContext,
    private readonly programs: BrowserAndDriver,
  ) {}

  static async find(context: VisualContext): Promise<Camera> {
    return new Camera(context, await provideBrowser(context.options.context, context.options));
  }

  get description(): string {
    return `Chromium ${this.programs.browser.version}`;
  }

  another(): Camera {
    return new Camera(this.context, this.programs);
  }

  /** Its errors are the machine's, not a page's. */
  async start(): Promise<Driver> {
    const { options, storage } = this.context;
    return (this.#driver ??= startBrowser({
      ...this.programs,
      options: { ...options, launchArgs: [...steadyRendering, ...options.launchArgs] },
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

  /** Without a box, of the viewport. */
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
    return (await raceTimeout(answerTimeout, reading, []))
      .filter(({ text }) => !text.startsWith('[vite]'))
      .map((line) => ({ ...line, source: 'webview' }));
  }

  async close(): Promise<void> {
    await this.#driver?.catch(() => undefined);
    this.#driver = this.#size = this.#prelude = undefined;
    await Promise.all(this.#processes.splice(0).map((process) => process.stop(0)));
  }

  async #send<T>(method: string, parameters: object, limit: number = answerTimeout): Promise<T> {
    const driver = await this.start();
    try {
      const answer = await raceTimeout(
        limit || Infinity,
        driver.sendAndGetDevToolsCommand(method, parameters),
        silence,
      );
      if (answer === silence)
        throw new Error(`The page has not answered for ${limit / 1000} s. Is there an endless loop?`);
      return answer as T;
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
