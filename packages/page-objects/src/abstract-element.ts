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

export interface LocatorInfo {
  locator: Locator;
  enclosingLocator?: Locator | WebElement;
}

/** How long the methods that wait for something to appear do so by default, in ms. */
export const appearanceTimeout = 5000;

/**
 * The base of every page object, and of your own. It is a Selenium `WebElement` that stands for a thing in the
 * window: making one costs nothing, and each use finds the node that shows the thing now.
 */
export abstract class AbstractElement extends LiveElement {
  /** Command on macOS, Control elsewhere. */
  static readonly ctlKey: string = controlKey;

  protected static get driver(): WebDriver {
    return currentWindow().driver;
  }

  protected static get locators(): Locators & Record<string, Record<string, unknown>> {
    return locators();
  }

  protected static get versionInfo(): { version: string; browser: string } {
    return { version: currentWindow().version, browser: 'vscode' };
  }

  protected static get waitHelper(): WaitHelper {
    return new WaitHelper(currentWindow().driver);
  }

  /** As `initPageObjects`, with locators to lay over ours. */
  static init(customLocators: object, driver: WebDriver, _browser: string, version: string): void {
    attachWindow({ driver, version, customLocators });
  }

  protected enclosingItem: WebElement;
  protected locatorInfo?: LocatorInfo;

  /**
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

  /** False also for the workbench's own buttons, which are disabled by class or ARIA state. */
  @step
  override async isEnabled(): Promise<boolean> {
    const state = await read(targetOf(this), {
      native: fields.attribute('disabled'),
      aria: fields.attribute('aria-disabled'),
      styled: fields.hasClass('disabled'),
    });
    return state.native === null && state.aria !== 'true' && !state.styled;
  }

  /** True also for the workbench's own rows and tabs, which are selected by ARIA state. */
  @step
  override async isSelected(): Promise<boolean> {
    return (await this.getDomAttribute('aria-selected')) === 'true' || super.isSelected();
  }

  /** Waits until it is visible. */
  @wait
  async wait(timeout: number = appearanceTimeout): Promise<this> {
    currentCall().limitTo(timeout);
    await untilShown(targetOf(this));
    return this;
  }

  /** Waits until it is visible and has kept its place and size for a frame. */
  @wait
  async waitForStable(timeout: number = appearanceTimeout): Promise<this> {
    currentCall().limitTo(timeout);
    await untilStill(targetOf(this));
    return this;
  }

  getEnclosingElement(): WebElement {
    return this.enclosingItem;
  }

  getLocatorInfo(): LocatorInfo | undefined {
    return this.locatorInfo;
  }

  protected getWaitHelper(): WaitHelper {
    return AbstractElement.waitHelper;
  }

  protected createErrorContext(action: string, details?: string): ErrorContext {
    return { component: this.constructor.name, action, details, vscodeVersion: currentWindow().version };
  }

  // ExTester makes recovery from stale nodes a choice. Here every method recovers, so what follows adds nothing.

  canAutoRecover(): boolean {
    return targetOf(this).selector !== undefined;
  }

  /** Runs `fn` again if a plain Selenium element that it found has gone stale. */
  async withRecovery<T>(fn: (self: this) => Promise<T>, maxRetries: number = 2): Promise<T> {
    try {
      return await fn(this);
    } catch (error) {
      if (maxRetries <= 0 || !(error instanceof seleniumErrors.StaleElementReferenceError)) throw error;
      return (await this.reinitialize()).withRecovery(fn, maxRetries - 1);
    }
  }

  protected reinitialize(): Promise<this> {
    return Promise.resolve(this);
  }

  safeClick(): Promise<void> {
    return this.click();
  }

  safeSendKeys(...keys: (string | Promise<string>)[]): Promise<void> {
    return this.sendKeys(...keys);
  }

  safeGetText(): Promise<string> {
    return this.getText();
  }

  async safeGetAttribute(name: string): Promise<string> {
    return (await this.getAttribute(name)) as string;
  }
}
