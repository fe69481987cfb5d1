import { setTimeout as pause } from 'node:timers/promises';
import { error as seleniumErrors, type Locator, type WebDriver, type WebElement } from 'selenium-webdriver';
import { asStep } from '../engine/call';
import { targetFrom } from '../engine/custom-target';
import { click } from '../engine/pointer';

/** Options for the waits of a `WaitHelper`. */
export interface WaitOptions {
  /** How long to wait, in ms. The default is the helper's, which is 5,000 unless it was given another. */
  timeout?: number;
  /** The pause between checks, in ms. The default is the helper's, which is 100 unless it was given another. */
  pollInterval?: number;
  /** The message of the error when time runs out, in place of the wait's own. */
  message?: string;
}

/** Options for `WaitHelper.withRetry`. */
export interface RetryOptions {
  /** How many more attempts may follow the first. The default is 3. */
  maxRetries?: number;
  /** The pause before the first retry, in ms. The default is 500. */
  retryDelay?: number;
  /** What each pause is multiplied by to give the next. The default is 1. */
  backoffMultiplier?: number;
  /**
   * Which errors to retry after. By default they are those named `StaleElementReferenceError` or
   * `ElementNotInteractableError`.
   */
  isRetryable?: (error: Error) => boolean;
}

/** Options for `WaitHelper.forStable` and `WaitHelper.forCountStable`. */
export interface StabilityOptions extends WaitOptions {
  /** How many checks in a row must give the same value as the check before. The default is 3. */
  stableChecks?: number;
  /** The pause between checks, in ms, which is used in place of `pollInterval`. The default is 100. */
  stabilityInterval?: number;
}

/**
 * ExTester's timeouts, for suites that refer to them. All are in ms except `STABILITY_CHECKS`, which is a count. The
 * page objects do not use them, so changing one has no effect.
 */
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

const { ElementClickInterceptedError, NoSuchElementError, StaleElementReferenceError, TimeoutError } = seleniumErrors;

/**
 * The timeout errors that this module's waits have thrown. Unlike other `TimeoutError`s, they also end an enclosing
 * wait, as they do in ExTester, where they are plain errors.
 */
const ownTimeouts = new WeakSet<Error>();

function isGone(error: unknown): boolean {
  return error instanceof StaleElementReferenceError || error instanceof NoSuchElementError;
}

function meansNotYet(error: unknown): boolean {
  return isGone(error) || (error instanceof TimeoutError && !ownTimeouts.has(error));
}

function isWorthRetrying(error: Error | undefined): boolean {
  return ['StaleElementReferenceError', 'ElementNotInteractableError'].includes(error?.name ?? '');
}

function unlessGone<T>(work: Promise<T>, fallback: T): Promise<T> {
  return work.catch((error: unknown) => (isGone(error) ? fallback : Promise.reject(error as Error)));
}

async function classesOf(element: WebElement): Promise<string> {
  return (await element.getAttribute('class')) ?? '';
}

interface PollOptions extends WaitOptions {
  /** Which errors count as "not yet". Any other ends the wait. */
  tolerates?: (error: unknown) => boolean;
}

/**
 * ExTester's polling waits; get one with `createWaitHelper(driver)`. New tests are better served by `waitFor`. Each
 * wait throws Selenium's `TimeoutError` when time runs out. With a `timeout` of 0 it fails without checking, unless its
 * method says otherwise.
 */
export class WaitHelper {
  readonly #driver: WebDriver;
  readonly #defaults: { timeout: number; pollInterval: number };

  /**
   * Creates a helper with defaults for the options of its waits.
   * @param defaultTimeout in ms, 5,000 by default
   * @param defaultPollInterval in ms, 100 by default
   */
  constructor(driver: WebDriver, defaultTimeout: number = 5000, defaultPollInterval: number = 100) {
    this.#driver = driver;
    this.#defaults = { timeout: defaultTimeout, pollInterval: defaultPollInterval };
  }

  /**
   * Polls the condition, and resolves to its first truthy result. Selenium's errors for a missing or stale element and
   * for a timeout count as "not yet". Any other error, such as a failed assertion, is thrown at once.
   */
  forCondition<T>(condition: () => Promise<T>, options: WaitOptions = {}): Promise<T> {
    return this.#poll(condition, options);
  }

  /** Waits until the element's attribute is exactly `value`. */
  forAttributeValue(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(waitForAttributeValue(element, attribute, value), `${attribute} is not "${value}"`, options);
  }

  /** Waits until the element has the attribute, with `value` anywhere in it. */
  forAttributeContains(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => Boolean((await element.getAttribute(attribute))?.includes(value)),
      `${attribute} does not contain "${value}"`,
      options,
    );
  }

  /**
   * Waits until the element's position and size have stayed the same for `stableChecks` checks in a row. It also
   * resolves if the element is gone.
   */
  async forStable(element: WebElement, options?: StabilityOptions): Promise<void> {
    const read = async (): Promise<string> => JSON.stringify(await element.getRect());
    await unlessGone(this.#untilStable(read, 'The element is still moving', options), '');
  }

  /**
   * Waits until the element is displayed. It throws at once if the element is gone. A `timeout` of 0 means no limit.
   */
  forVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#untilLikeDriverWait(() => element.isDisplayed(), 'The element is not visible', options);
  }

  /**
   * Waits until the element is hidden. It throws at once if the element is gone: for that, use `forElementRemoved`. A
   * `timeout` of 0 means no limit.
   */
  forNotVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#untilLikeDriverWait(
      async () => !(await element.isDisplayed()),
      'The element is still visible',
      options,
    );
  }

  /** Waits until the element is enabled. It throws at once if the element is gone. A `timeout` of 0 means no limit. */
  forEnabled(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#untilLikeDriverWait(() => element.isEnabled(), 'The element is not enabled', options);
  }

  /** Resolves to the count once it has stayed the same for `stableChecks` checks in a row. Any error ends the wait. */
  forCountStable(getCount: () => Promise<number>, options?: StabilityOptions): Promise<number> {
    return this.#untilStable(getCount, 'The count is still changing', options);
  }

  /** Waits until the element's visible text contains `text`. */
  forTextPresent(element: WebElement, text: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.getText()).includes(text),
      `The text does not contain "${text}"`,
      options,
    );
  }

  /** Waits until the element has that class. A part of a class's name is not enough. */
  forClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    const padded = (names: string): string => ` ${names.replace(/\s/g, ' ')} `;
    return this.#until(
      async () => className.trim() !== '' && padded(await classesOf(element)).includes(padded(className)),
      `The element has no class "${className}"`,
      options,
    );
  }

  /** Waits until `className` is nowhere in the element's `class` attribute, not even as a part of another name. */
  forNoClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => !(await classesOf(element)).includes(className),
      `The element still has "${className}" in its classes`,
      options,
    );
  }

  /** Waits until the element is displayed and enabled. It does not check whether something covers it. */
  forClickable(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.isDisplayed()) && element.isEnabled(),
      'The element is not visible and enabled',
      options,
    );
  }

  /** Waits until the element's whole visible text is that string, or matches that pattern. */
  forTextContent(element: WebElement, expected: string | RegExp, options?: WaitOptions): Promise<void> {
    if (typeof expected === 'string')
      return this.#until(async () => (await element.getText()) === expected, `The text is not "${expected}"`, options);
    return this.#until(
      async () => (await element.getText()).search(expected) >= 0,
      `The text does not match ${String(expected)}`,
      options,
    );
  }

  /** Waits until the locator matches exactly `expectedCount` elements within `parent`, and resolves to them. */
  async forElementCount(
    parent: WebElement | WebDriver,
    locator: Locator,
    expectedCount: number,
    options?: WaitOptions,
  ): Promise<WebElement[]> {
    let elements: WebElement[] = [];
    await this.#until(
      async () => (elements = await parent.findElements(locator)).length === expectedCount,
      () => `There are ${elements.length} elements, not ${expectedCount}`,
      options,
    );
    return elements;
  }

  /** Waits until the locator matches an element within `parent`, visible or not, and resolves to the first. */
  async forElementLocated(
    parent: WebElement | WebDriver,
    locator: Locator,
    options?: WaitOptions,
  ): Promise<WebElement> {
    const first = async (): Promise<WebElement | undefined> => (await parent.findElements(locator))[0];
    return (await this.#poll(first, options, 'There is no such element')) as WebElement;
  }

  /** Waits until the locator matches nothing within `parent`, or `parent` has gone stale. */
  forNoElement(parent: WebElement | WebDriver, locator: Locator, options?: WaitOptions): Promise<void> {
    const isAbsent = async (): Promise<boolean> => {
      try {
        return (await parent.findElements(locator)).length === 0;
      } catch (error) {
        if (error instanceof StaleElementReferenceError) return true;
        throw error;
      }
    };
    return this.#until(isAbsent, 'The element is still there', options);
  }

  /** Waits until the element has left the document. Being hidden is not enough. */
  forElementRemoved(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await unlessGone(element.getTagName(), undefined)) === undefined,
      'The element is still there',
      options,
    );
  }

  /**
   * Waits until one of the conditions holds, and resolves to the 0-based index of the first that does. A condition that
   * throws counts as false.
   */
  async forAnyCondition(conditions: Array<() => Promise<boolean>>, options?: WaitOptions): Promise<number> {
    const firstMet = async (): Promise<{ index: number } | undefined> => {
      for (const [index, condition] of conditions.entries()) {
        const attempt = async (): Promise<boolean> => condition();
        if (await attempt().catch(() => false)) return { index };
      }
      return undefined;
    };
    return ((await this.#poll(firstMet, options, 'None of the conditions holds')) as { index: number }).index;
  }

  /**
   * Calls `fn`, and calls it again if it fails: by default only for a stale or not interactable element, up to 3 more
   * times, 500 ms apart. It resolves to the result of `fn`, or throws its last error.
   */
  async withRetry<T>(fn: () => Promise<T>, options: RetryOptions = {}): Promise<T> {
    const { maxRetries = 3, retryDelay = 500, backoffMultiplier = 1, isRetryable = isWorthRetrying } = options;
    for (let retries = 0; ; retries++) {
      try {
        return await fn();
      } catch (error) {
        if (retries >= maxRetries || !isRetryable(error as Error)) throw error;
        await pause(retryDelay * backoffMultiplier ** retries);
      }
    }
  }

  /** Resolves after that many ms. */
  sleep(ms: number): Promise<void> {
    return pause(ms);
  }

  /** Moves the mouse to the window's top left corner, where it brings up no hover. */
  async parkPointer(): Promise<void> {
    await this.#driver.actions().move({ x: 0, y: 0, duration: 0 }).perform();
  }

  /**
   * Clicks with the real mouse once nothing covers the element, as every page object does. A click that something would
   * intercept is never forced through.
   * @param nativeClick makes the click instead. If it is intercepted, it is retried up to 3 times after `parkPointer`.
   */
  async clickThroughInterception(element: WebElement, nativeClick?: () => Promise<void>): Promise<void> {
    if (!nativeClick)
      return asStep(() => click(targetFrom('element', element), { mayRunExtension: true, likeWebDriver: true }));
    await this.withRetry(
      async () => {
        try {
          await nativeClick();
        } catch (error) {
          if (error instanceof ElementClickInterceptedError) await this.parkPointer();
          throw error;
        }
      },
      {
        retryDelay: this.#defaults.pollInterval,
        isRetryable: (error) => error instanceof ElementClickInterceptedError,
      },
    );
  }

  /** The driver that the helper was created with. */
  getDriver(): WebDriver {
    return this.#driver;
  }

  async #poll<T>(
    condition: () => Promise<T>,
    options: PollOptions = {},
    failure?: string | (() => string),
  ): Promise<T> {
    const timeout = options.timeout ?? this.#defaults.timeout;
    const { pollInterval = this.#defaults.pollInterval, tolerates = meansNotYet } = options;
    const deadline = performance.now() + timeout;
    let lastError = '';
    while (performance.now() < deadline) {
      try {
        const result = await condition();
        if (result) return result;
        lastError = '';
      } catch (error) {
        if (!tolerates(error)) throw error;
        lastError = `\n  Last error: ${(error as Error).message}`;
      }
      const timeLeft = Math.max(0, deadline - performance.now());
      await pause(Math.min(pollInterval, timeLeft));
      // A timer can fire a fraction of a millisecond early.
      if (pollInterval >= timeLeft) break;
    }
    const summary = options.message ?? (typeof failure === 'function' ? failure() : failure);
    const error = new TimeoutError(`${summary ?? `The condition was not met in ${timeout} ms`}${lastError}`);
    ownTimeouts.add(error);
    throw error;
  }

  async #until(
    condition: () => Promise<boolean>,
    failure: string | (() => string),
    options?: PollOptions,
  ): Promise<void> {
    await this.#poll(condition, options, failure);
  }

  /** Waits by the rules of `driver.wait`: any error ends the wait, and a `timeout` of 0 means no limit. */
  #untilLikeDriverWait(condition: () => Promise<boolean>, failure: string, options: WaitOptions = {}): Promise<void> {
    const timeout = options.timeout ?? this.#defaults.timeout;
    return this.#until(condition, failure, {
      ...options,
      timeout: timeout === 0 ? Infinity : timeout,
      tolerates: () => false,
    });
  }

  async #untilStable<T>(
    read: () => Promise<T>,
    failure: string,
    { stableChecks = 3, stabilityInterval = 100, ...options }: StabilityOptions = {},
  ): Promise<T> {
    let last: { value: T; repeats: number } | undefined;
    const isSteady = async (): Promise<boolean> => {
      const value = await read();
      last = { value, repeats: last && last.value === value ? last.repeats + 1 : 0 };
      return last.repeats >= Math.max(1, stableChecks);
    };
    await this.#until(isSteady, failure, { ...options, pollInterval: stabilityInterval, tolerates: () => false });
    return last?.value as T;
  }
}

/**
 * Creates a `WaitHelper` for a driver.
 * @param defaultTimeout for waits that are given none, in ms; 5,000 by default
 */
export function createWaitHelper(driver: WebDriver, defaultTimeout?: number): WaitHelper {
  return new WaitHelper(driver, defaultTimeout);
}

/** Makes a condition for `driver.wait`, which holds once the element's attribute is exactly `value`. */
export function waitForAttributeValue(element: WebElement, attribute: string, value: string): () => Promise<boolean> {
  return async () => (await element.getAttribute(attribute)) === value;
}
