import type { Locators } from '@extest-ui/locators';
import { error as seleniumErrors, type Locator, type WebDriver, WebElement } from 'selenium-webdriver';
import { attachWindow } from './driver/attach';
import { currentCall, step, wait } from './engine/call';
import { targetFrom } from './engine/custom-target';
import { fields } from './engine/fields';
import type { FramePath } from './engine/frames';
import { controlKey } from './engine/keyboard';
import { LiveElement, targetOf } from './engine/live-element';
import { read, untilShown, untilStill } from './engine/read';
import { Target } from './engine/target';
import { currentWindow, locators } from './engine/window';
import type { ErrorContext } from './legacy/errors';
import { WaitHelper } from './legacy/wait-helper';

/** The locator that a page object was constructed with. `AbstractElement.getLocatorInfo` returns it. */
export interface LocatorInfo {
  /** Finds the element itself. */
  locator: Locator;
  /** What the element is searched for in, if the constructor was given that. */
  enclosingLocator?: Locator | WebElement;
}

/** How long the methods that wait for something to appear do so by default, in ms. */
export const appearanceTimeout = 5000;

/**
 * The base class of every page object; extend it to write your own. It is a Selenium `WebElement` that is not tied to
 * one DOM node: the constructor looks nothing up, and each use finds the node that shows the element now.
 */
export abstract class AbstractElement extends LiveElement {
  /** The modifier key of most shortcuts, for `sendKeys`: Command on macOS, Control elsewhere. */
  static readonly ctlKey: string = controlKey;

  /** The WebDriver of the editor under test. */
  protected static get driver(): WebDriver {
    return currentWindow().driver;
  }

  /** The locators in use: the built-in ones, with your custom locators merged over them. */
  protected static get locators(): Locators & Record<string, Record<string, unknown>> {
    return locators();
  }

  /** The version of the VS Code under test. `browser` is always `'vscode'`. */
  protected static get versionInfo(): { version: string; browser: string } {
    return { version: currentWindow().version, browser: 'vscode' };
  }

  /** A new `WaitHelper` for the editor under test, with the default timeout of 5,000 ms. */
  protected static get waitHelper(): WaitHelper {
    return new WaitHelper(currentWindow().driver);
  }

  /**
   * Points the page objects at a driver of your own, as `initPageObjects` does. The test runner needs no such call.
   * @param customLocators merged over the built-in locators
   * @param _browser ignored
   * @param version the version of the VS Code that the driver shows
   */
  static init(customLocators: object, driver: WebDriver, _browser: string, version: string): void {
    attachWindow({ driver, version, customLocators });
  }

  /** The element that this one lies in. See `getEnclosingElement`. */
  protected enclosingItem: WebElement;
  /** The locator given to the constructor, or `undefined` if it was given an element. */
  protected locatorInfo?: LocatorInfo;

  /**
   * Looks nothing up, so a missing element is an error only when it is first used.
   * @param base a locator for the element, or the element itself
   * @param enclosingItem what to search in; by default the frame that the driver is in now
   */
  constructor(base: Locator | WebElement, enclosingItem?: WebElement | Locator) {
    const target = targetFrom(new.target.name || 'element', base, enclosingItem);
    super(target);
    this.enclosingItem =
      enclosingItem instanceof WebElement
        ? enclosingItem
        : new LiveElement(
            target.parent ??
              new Target({
                name: 'document',
                frame: (): FramePath => target.frame,
                segment: { query: { css: 'html' } },
              }),
          );
    if (!(base instanceof WebElement)) this.locatorInfo = { locator: base, enclosingLocator: enclosingItem };
  }

  /**
   * Whether the element is enabled. Unlike Selenium's method, it also goes by `aria-disabled` and the class `disabled`,
   * which is how VS Code disables its own buttons.
   */
  @step
  override async isEnabled(): Promise<boolean> {
    const state = await read(targetOf(this), {
      native: fields.attribute('disabled'),
      aria: fields.attribute('aria-disabled'),
      styled: fields.hasClass('disabled'),
    });
    return state.native === null && state.aria !== 'true' && !state.styled;
  }

  /**
   * Whether the element is selected. Unlike Selenium's method, it also goes by `aria-selected`, which is how VS Code
   * marks its own rows and tabs.
   */
  @step
  override async isSelected(): Promise<boolean> {
    return (await this.getDomAttribute('aria-selected')) === 'true' || super.isSelected();
  }

  /**
   * Waits until the element exists and is visible, and resolves to this page object. It throws when time runs out.
   * @param timeout in ms, 5,000 by default
   */
  @wait
  async wait(timeout: number = appearanceTimeout): Promise<this> {
    currentCall().limitTo(timeout);
    await untilShown(targetOf(this));
    return this;
  }

  /**
   * Waits until the element is visible and has kept its position and size for one animation frame, and resolves to this
   * page object. It throws when time runs out.
   * @param timeout in ms, 5,000 by default
   */
  @wait
  async waitForStable(timeout: number = appearanceTimeout): Promise<this> {
    currentCall().limitTo(timeout);
    await untilStill(targetOf(this));
    return this;
  }

  /**
   * The element that this one lies in, such as a tree item's section. For a page object that has none, it is the
   * document's `html` element.
   */
  getEnclosingElement(): WebElement {
    return this.enclosingItem;
  }

  /**
   * The locator given to the constructor. It is `undefined` if the constructor was given an element, as it is for most
   * built-in page objects.
   */
  getLocatorInfo(): LocatorInfo | undefined {
    return this.locatorInfo;
  }

  /** A new `WaitHelper` for the editor under test, with the default timeout of 5,000 ms. */
  protected getWaitHelper(): WaitHelper {
    return AbstractElement.waitHelper;
  }

  /** Builds the context for an `ExTesterError`, with this class's name and the version of VS Code filled in. */
  protected createErrorContext(action: string, details?: string): ErrorContext {
    return { component: this.constructor.name, action, details, vscodeVersion: currentWindow().version };
  }

  // In ExTester, a test opts in to recovery from stale nodes through the methods below. Here every method recovers, so
  // they exist for compatibility.

  /**
   * Whether the element is known by a CSS or XPath selector, through which it is found again if its node is replaced.
   */
  canAutoRecover(): boolean {
    return targetOf(this).selector !== undefined;
  }

  /**
   * Calls `fn` with this page object, and again if it throws a `StaleElementReferenceError`. Only plain Selenium
   * elements need this, since page objects find their nodes again by themselves.
   * @param maxRetries how many times to call it again, 2 by default
   */
  async withRecovery<T>(fn: (self: this) => Promise<T>, maxRetries: number = 2): Promise<T> {
    try {
      return await fn(this);
    } catch (error) {
      if (maxRetries <= 0 || !(error instanceof seleniumErrors.StaleElementReferenceError)) throw error;
      return (await this.reinitialize()).withRecovery(fn, maxRetries - 1);
    }
  }

  /** Gives the page object for the next attempt of `withRecovery`. Unless overridden, that is this one. */
  protected reinitialize(): Promise<this> {
    return Promise.resolve(this);
  }

  /** An alias of `click`, for compatibility with ExTester. */
  safeClick(): Promise<void> {
    return this.click();
  }

  /** An alias of `sendKeys`, for compatibility with ExTester. */
  safeSendKeys(...keys: (string | Promise<string>)[]): Promise<void> {
    return this.sendKeys(...keys);
  }

  /** An alias of `getText`, for compatibility with ExTester. */
  safeGetText(): Promise<string> {
    return this.getText();
  }

  /**
   * An alias of `getAttribute`, for compatibility with ExTester. Despite its type, it resolves to `null` if there is no
   * such attribute.
   */
  async safeGetAttribute(name: string): Promise<string> {
    return (await this.getAttribute(name)) as string;
  }
}
