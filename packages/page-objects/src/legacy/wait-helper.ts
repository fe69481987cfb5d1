import { setTimeout as pause } from 'node:timers/promises';
import { error as seleniumErrors, type Locator, type WebDriver, type WebElement } from 'selenium-webdriver';
import { asStep } from '../engine/call';
import { targetFrom } from '../engine/custom-target';
import { click } from '../engine/pointer';

export interface WaitOptions {
  timeout?: number;
  pollInterval?: number;
  message?: string;
}

export interface RetryOptions {
  maxRetries?: number;
  retryDelay?: number;
  backoffMultiplier?: number;
  isRetryable?: (error: Error) => boolean;
}

export interface StabilityOptions extends WaitOptions {
  stableChecks?: number;
  stabilityInterval?: number;
}

/** ExTester's figures, in ms but for the last. Nothing here goes by them. */
export const TimeoutConstants = {
  ELEMENT_VISIBLE: 5000,
  ELEMENT_STABLE: 2000,
  MENU_APPEAR: 2000,
  MENU_STABLE: 1000,
  INPUT_APPEAR: 5000,
  QUICK_OPEN: 10_000,
  EDITOR_LOAD: 5000,
  CONTENT_ASSIST: 10_000,
  TREE_SECTION: 5000,
  EXTENSION_INSTALL: 300_000,
  NOTIFICATION: 2000,
  CLOSE_ALL_EDITORS: 60_000,
  DIALOG: 5000,
  DEBUG: 10_000,
  WEBVIEW: 5000,
  CLIPBOARD: 2000,
  POLL_INTERVAL: 100,
  STABILITY_CHECKS: 3,
};

function isGone(error: unknown): boolean {
  return (
    error instanceof seleniumErrors.StaleElementReferenceError || error instanceof seleniumErrors.NoSuchElementError
  );
}

function unlessGone<T>(work: Promise<T>, fallback: T): Promise<T> {
  return work.catch((error: unknown) => (isGone(error) ? fallback : Promise.reject(error as Error)));
}

async function classesOf(element: WebElement): Promise<string[]> {
  return ((await element.getAttribute('class')) ?? '').split(/\s+/);
}

/** ExTester's waits, which poll a driver. New tests are better served by `waitFor`. */
export class WaitHelper {
  readonly #driver: WebDriver;
  readonly #defaults: { timeout: number; pollInterval: number };

  constructor(driver: WebDriver, defaultTimeout: number = 5000, defaultPollInterval: number = 100) {
    this.#driver = driver;
    this.#defaults = { timeout: defaultTimeout, pollInterval: defaultPollInterval };
  }

  /** Resolves to the first truthy result. An error counts as "not yet", and is named if time runs out. */
  async forCondition<T>(condition: () => Promise<T>, options: WaitOptions = {}): Promise<T> {
    const { timeout = this.#defaults.timeout, pollInterval = this.#defaults.pollInterval } = options;
    const deadline = Date.now() + timeout;
    for (;;) {
      let failure: string = '';
      try {
        const result = await condition();
        if (result) return result;
      } catch (error) {
        failure = `\n  Last error: ${error instanceof Error ? error.message : String(error)}`;
      }
      if (Date.now() >= deadline)
        throw new seleniumErrors.TimeoutError(
          `${options.message ?? `The condition was not met in ${timeout} ms`}${failure}`,
        );
      await pause(Math.min(pollInterval, deadline - Date.now()));
    }
  }

  forAttributeValue(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(waitForAttributeValue(element, attribute, value), `${attribute} is not "${value}"`, options);
  }

  forAttributeContains(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => Boolean((await element.getAttribute(attribute))?.includes(value)),
      `${attribute} does not contain "${value}"`,
      options,
    );
  }

  async forStable(element: WebElement, options?: StabilityOptions): Promise<void> {
    await this.#steady(async () => JSON.stringify(await element.getRect()), 'The element is still moving', options);
  }

  forVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(() => element.isDisplayed(), 'The element is not visible', options);
  }

  forNotVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => !(await unlessGone(element.isDisplayed(), false)),
      'The element is still visible',
      options,
    );
  }

  forEnabled(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(() => element.isEnabled(), 'The element is not enabled', options);
  }

  forCountStable(getCount: () => Promise<number>, options?: StabilityOptions): Promise<number> {
    return this.#steady(getCount, 'The count is still changing', options);
  }

  forTextPresent(element: WebElement, text: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.getText()).includes(text),
      `The text does not contain "${text}"`,
      options,
    );
  }

  forClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await classesOf(element)).includes(className),
      `The element has no class "${className}"`,
      options,
    );
  }

  forNoClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => !(await classesOf(element)).includes(className),
      `The element still has the class "${className}"`,
      options,
    );
  }

  forClickable(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.isDisplayed()) && element.isEnabled(),
      'The element is not visible and enabled',
      options,
    );
  }

  forTextContent(element: WebElement, expected: string | RegExp, options?: WaitOptions): Promise<void> {
    if (typeof expected === 'string') return this.forTextPresent(element, expected, options);
    return this.#until(
      async () => (await element.getText()).search(expected) >= 0,
      `The text does not match ${String(expected)}`,
      options,
    );
  }

  /** Waits for at least that many. */
  async forElementCount(
    parent: WebElement | WebDriver,
    locator: Locator,
    expectedCount: number,
    options?: WaitOptions,
  ): Promise<WebElement[]> {
    let elements: WebElement[] = [];
    await this.#until(
      async () => (elements = await parent.findElements(locator)).length >= expectedCount,
      `There are fewer than ${expectedCount} elements`,
      options,
    );
    return elements;
  }

  async forElementLocated(
    parent: WebElement | WebDriver,
    locator: Locator,
    options?: WaitOptions,
  ): Promise<WebElement> {
    return (await this.forElementCount(parent, locator, 1, options))[0] as WebElement;
  }

  forNoElement(parent: WebElement | WebDriver, locator: Locator, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await parent.findElements(locator)).length === 0,
      'The element is still there',
      options,
    );
  }

  forElementRemoved(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await unlessGone(element.getTagName(), undefined)) === undefined,
      'The element is still there',
      options,
    );
  }

  /** Resolves to the index of the first condition that holds. */
  async forAnyCondition(conditions: Array<() => Promise<boolean>>, options?: WaitOptions): Promise<number> {
    let met = -1;
    const anyHolds = async (): Promise<boolean> => {
      for (const [index, condition] of conditions.entries())
        if (met < 0 && (await condition().catch(() => false))) met = index;
      return met >= 0;
    };
    await this.#until(anyHolds, 'None of the conditions holds', options);
    return met;
  }

  async withRetry<T>(fn: () => Promise<T>, options: RetryOptions = {}): Promise<T> {
    const { maxRetries = 3, retryDelay = 100, backoffMultiplier = 1, isRetryable = (): boolean => true } = options;
    for (let retries = 0; ; retries++) {
      try {
        return await fn();
      } catch (error) {
        if (retries >= maxRetries || !isRetryable(error as Error)) throw error;
        await pause(retryDelay * backoffMultiplier ** retries);
      }
    }
  }

  sleep(ms: number): Promise<void> {
    return pause(ms);
  }

  /** Moves the pointer to the window's corner, where it brings up no hover. */
  async parkPointer(): Promise<void> {
    await this.#driver.actions().move({ x: 0, y: 0, duration: 0 }).perform();
  }

  /** Clicks as every page object does. A click that something would intercept is never forced through. */
  async clickThroughInterception(element: WebElement, _nativeClick?: () => Promise<void>): Promise<void> {
    await asStep(() => click(targetFrom('element', element), { openEnded: true, asIs: true }));
  }

  getDriver(): WebDriver {
    return this.#driver;
  }

  async #until(condition: () => Promise<boolean>, message: string, options: WaitOptions = {}): Promise<void> {
    await this.forCondition(condition, { ...options, message: options.message ?? message });
  }

  async #steady<T>(
    read: () => Promise<T>,
    message: string,
    { stableChecks = 3, stabilityInterval = 50, ...options }: StabilityOptions = {},
  ): Promise<T> {
    const readings: T[] = [];
    const isSteady = async (): Promise<boolean> =>
      readings.push(await read()) >= stableChecks &&
      readings.slice(-stableChecks).every((reading) => reading === readings.at(-1));
    await this.#until(isSteady, message, { pollInterval: stabilityInterval, ...options });
    return readings.at(-1) as T;
  }
}

export function createWaitHelper(driver: WebDriver, defaultTimeout?: number): WaitHelper {
  return new WaitHelper(driver, defaultTimeout);
}

/** A condition for `driver.wait`. */
export function waitForAttributeValue(element: WebElement, attribute: string, value: string): () => Promise<boolean> {
  return async () => (await element.getAttribute(attribute)) === value;
}
