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

const { ElementClickInterceptedError, NoSuchElementError, StaleElementReferenceError, TimeoutError } = seleniumErrors;

/** The time-outs of these waits. They end a wait around them too, as ExTester's do, which are plain errors. */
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

interface Polling extends WaitOptions {
  /** Which errors count as "not yet". Any other ends the wait. */
  tolerates?: (error: unknown) => boolean;
}

/**
 * ExTester's waits, which poll a driver. New tests are better served by `waitFor`.
 * A wait looks only while there is time left, so with a `timeout` of 0 it fails, unless its method says otherwise.
 */
export class WaitHelper {
  readonly #driver: WebDriver;
  readonly #defaults: { timeout: number; pollInterval: number };

  constructor(driver: WebDriver, defaultTimeout: number = 5000, defaultPollInterval: number = 100) {
    this.#driver = driver;
    this.#defaults = { timeout: defaultTimeout, pollInterval: defaultPollInterval };
  }

  /**
   * Resolves to the first truthy result. Selenium's errors for a missing or stale element and for a time-out count as
   * "not yet". Any other error, such as a failed assertion, is thrown at once.
   */
  forCondition<T>(condition: () => Promise<T>, options: WaitOptions = {}): Promise<T> {
    return this.#poll(condition, options);
  }

  /** Waits until the attribute is exactly that. */
  forAttributeValue(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(waitForAttributeValue(element, attribute, value), `${attribute} is not "${value}"`, options);
  }

  /** Waits until the element has the attribute, with that text in it. */
  forAttributeContains(element: WebElement, attribute: string, value: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => Boolean((await element.getAttribute(attribute))?.includes(value)),
      `${attribute} does not contain "${value}"`,
      options,
    );
  }

  /** Waits until its place and size have stayed the same for `stableChecks` further looks, or it is gone. */
  async forStable(element: WebElement, options?: StabilityOptions): Promise<void> {
    const read = async (): Promise<string> => JSON.stringify(await element.getRect());
    await unlessGone(this.#steady(read, 'The element is still moving', options), '');
  }

  /** Waits until it is displayed. It throws if the element is gone. A `timeout` of 0 means no limit. */
  forVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#asDriverWaits(() => element.isDisplayed(), 'The element is not visible', options);
  }

  /** Waits until it is hidden. It throws if the element is gone: see `forElementRemoved`. A `timeout` of 0 means no limit. */
  forNotVisible(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#asDriverWaits(async () => !(await element.isDisplayed()), 'The element is still visible', options);
  }

  /** Waits until it is enabled. It throws if the element is gone. A `timeout` of 0 means no limit. */
  forEnabled(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#asDriverWaits(() => element.isEnabled(), 'The element is not enabled', options);
  }

  /** Resolves to the count once it has stayed the same for `stableChecks` further looks. Any error ends the wait. */
  forCountStable(getCount: () => Promise<number>, options?: StabilityOptions): Promise<number> {
    return this.#steady(getCount, 'The count is still changing', options);
  }

  /** Waits until its text contains that. */
  forTextPresent(element: WebElement, text: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.getText()).includes(text),
      `The text does not contain "${text}"`,
      options,
    );
  }

  /** Waits until it has that class. A part of a class's name is not enough. */
  forClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    const padded = (names: string): string => ` ${names.replace(/\s/g, ' ')} `;
    return this.#until(
      async () => className.trim() !== '' && padded(await classesOf(element)).includes(padded(className)),
      `The element has no class "${className}"`,
      options,
    );
  }

  /** Waits until that name is nowhere in its `class` attribute, not even as a part of another. */
  forNoClass(element: WebElement, className: string, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => !(await classesOf(element)).includes(className),
      `The element still has "${className}" in its classes`,
      options,
    );
  }

  /** Waits until it is displayed and enabled. */
  forClickable(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await element.isDisplayed()) && element.isEnabled(),
      'The element is not visible and enabled',
      options,
    );
  }

  /** Waits until its whole text is that string, or matches that pattern. */
  forTextContent(element: WebElement, expected: string | RegExp, options?: WaitOptions): Promise<void> {
    if (typeof expected === 'string')
      return this.#until(async () => (await element.getText()) === expected, `The text is not "${expected}"`, options);
    return this.#until(
      async () => (await element.getText()).search(expected) >= 0,
      `The text does not match ${String(expected)}`,
      options,
    );
  }

  /** Waits for exactly that many, and resolves to them. */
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

  /** Waits for at least one, and resolves to the first. */
  async forElementLocated(
    parent: WebElement | WebDriver,
    locator: Locator,
    options?: WaitOptions,
  ): Promise<WebElement> {
    const first = async (): Promise<WebElement | undefined> => (await parent.findElements(locator))[0];
    return (await this.#poll(first, options, 'There is no such element')) as WebElement;
  }

  /** Waits until nothing matches, or the parent has gone stale. */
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

  /** Waits until it has left the document. Being hidden is not enough. */
  forElementRemoved(element: WebElement, options?: WaitOptions): Promise<void> {
    return this.#until(
      async () => (await unlessGone(element.getTagName(), undefined)) === undefined,
      'The element is still there',
      options,
    );
  }

  /** Resolves to the index of the first condition that holds. One that throws does not hold. */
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

  /** Calls `fn` again if it fails: by default for a stale or not interactable element only, 3 times, 500 ms apart. */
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

  /** Moves the pointer to the window's corner, where it brings up no hover. */
  async parkPointer(): Promise<void> {
    await this.#driver.actions().move({ x: 0, y: 0, duration: 0 }).perform();
  }

  /**
   * Clicks as every page object does. A click that something would intercept is never forced through.
   * @param nativeClick makes the click instead. If that is intercepted, it is tried again with the pointer parked.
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

  /** The driver that it was made with. */
  getDriver(): WebDriver {
    return this.#driver;
  }

  async #poll<T>(condition: () => Promise<T>, options: Polling = {}, failure?: string | (() => string)): Promise<T> {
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

  async #until(condition: () => Promise<boolean>, failure: string | (() => string), options?: Polling): Promise<void> {
    await this.#poll(condition, options, failure);
  }

  /** By the rules of `driver.wait`: any error ends the wait, and a `timeout` of 0 means no limit. */
  #asDriverWaits(condition: () => Promise<boolean>, failure: string, options: WaitOptions = {}): Promise<void> {
    const timeout = options.timeout ?? this.#defaults.timeout;
    return this.#until(condition, failure, {
      ...options,
      timeout: timeout === 0 ? Infinity : timeout,
      tolerates: () => false,
    });
  }

  async #steady<T>(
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

/** A `WaitHelper` whose waits last for `defaultTimeout` ms, or else 5,000. */
export function createWaitHelper(driver: WebDriver, defaultTimeout?: number): WaitHelper {
  return new WaitHelper(driver, defaultTimeout);
}

/** A condition for `driver.wait`. */
export function waitForAttributeValue(element: WebElement, attribute: string, value: string): () => Promise<boolean> {
  return async () => (await element.getAttribute(attribute)) === value;
}
