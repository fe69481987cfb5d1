import type { Locator, WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { Editor } from '../editor/editor';
import { step } from '../engine/call';
import { unlessAbsent } from '../engine/collection';
import { LiveElement, targetOf } from '../engine/live-element';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { type Keys, WebviewAccess } from './access';
import { accessibleQuery } from './accessible';
import { areasOfViews, frameOver } from './frames';

/**
 * The methods of `WebView` and `WebviewView` that find an element by what a user sees or hears. Each switches the
 * driver into the webview, skips hidden elements, and throws if nothing matches within the call timeout. Several
 * matches are an error in strict mode; otherwise the first is taken.
 */
export interface WebviewFinders {
  /**
   * Switches into the webview, and waits for a visible element with that ARIA role. It throws if none appears.
   * @param role in lower case, such as `button`
   * @param name the whole accessible name, or a pattern for it; by default any
   */
  findByRole(role: string, name?: string | RegExp): Promise<WebElement>;
  /**
   * Switches into the webview, and waits for a visible field that is labelled by a `<label>`, `aria-label` or
   * `aria-labelledby`. It throws if none appears.
   * @param label the whole label, or a pattern for it
   */
  findByLabel(label: string | RegExp): Promise<WebElement>;
  /**
   * Switches into the webview, and waits for the innermost visible element with that text. It throws if none appears.
   * @param text the whole text as shown, or a pattern for it
   */
  findByText(text: string | RegExp): Promise<WebElement>;
}

/** The methods that `WebView` and `WebviewView` share for entering a webview and finding its elements by locator. */
export interface WebviewMixinType {
  /**
   * The first match inside the webview, or inside the nested frame of it that the driver is in. It switches the driver
   * into the webview if need be, and throws if nothing matches.
   */
  findWebElement(locator: Locator): Promise<WebElement>;
  /**
   * All matches inside the webview, or inside the nested frame of it that the driver is in. It switches the driver into
   * the webview if need be, and resolves to `[]` if nothing matches.
   */
  findWebElements(locator: Locator): Promise<WebElement[]>;
  /**
   * Waits for the webview's content to load, and switches the driver into it. It throws if this editor or view shows no
   * webview, and never enters one that is elsewhere.
   * @param timeout in ms. By default the webview has the call timeout to appear, and 30 s more to load.
   */
  switchToFrame(timeout?: number): Promise<void>;
  /** Switches the driver back to the workbench. The workbench's page objects work without this. */
  switchBack(): Promise<void>;
  /**
   * Runs `fn` with the driver inside the webview, and resolves to its result. The driver then goes back to the frame it
   * was in, even if `fn` throws.
   * @param timeout in ms, for entering the webview as in `switchToFrame`. It does not limit `fn`.
   */
  within<T>(fn: () => T | PromiseLike<T>, timeout?: number): Promise<T>;
  /** The webview's outer `iframe` element in the workbench, or `undefined` if no webview is showing here. */
  getViewToSwitchTo(): Promise<WebElement | undefined>;
}

// TypeScript allows only this parameter type in the base of a mixin.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Base = abstract new (...args: any[]) => AbstractElement;

function showingWebview<T extends Base>(
  base: T,
  ownersOf: (element: AbstractElement) => Target[],
): T & (abstract new (...args: never[]) => WebviewMixinType & WebviewFinders) {
  abstract class ShowingWebview extends base implements WebviewMixinType, WebviewFinders {
    readonly #access = new WebviewAccess(() => ownersOf(this));

    /** Clicks the middle of the webview, once it has loaded. */
    @step
    override async click(): Promise<void> {
      await this.#access.click();
    }

    /** Types into whatever has the focus within the webview. */
    @step
    override async sendKeys(...keys: Keys[]): Promise<void> {
      await this.#access.sendKeys(keys);
    }

    @step
    async findWebElement(locator: Locator): Promise<WebElement> {
      return this.#access.find(locator);
    }

    @step
    async findWebElements(locator: Locator): Promise<WebElement[]> {
      return this.#access.findAll(locator);
    }

    @step
    async findByRole(role: string, name?: string | RegExp): Promise<WebElement> {
      return this.#access.findAccessible(accessibleQuery('role', name, role));
    }

    @step
    async findByLabel(label: string | RegExp): Promise<WebElement> {
      return this.#access.findAccessible(accessibleQuery('label', label));
    }

    @step
    async findByText(text: string | RegExp): Promise<WebElement> {
      return this.#access.findAccessible(accessibleQuery('text', text));
    }

    @step
    async switchToFrame(timeout?: number): Promise<void> {
      await this.#access.enter(timeout);
    }

    @step
    switchBack(): Promise<void> {
      return Promise.resolve(this.#access.leave());
    }

    within<Result>(fn: () => Result | PromiseLike<Result>, timeout?: number): Promise<Result> {
      return this.#access.within(fn, timeout);
    }

    @step
    async getViewToSwitchTo(): Promise<WebElement | undefined> {
      const frame = unlessAbsent(await frameOver(ownersOf(this), 'untilQuiet'));
      return frame && new LiveElement(frame.target);
    }
  }
  return ShowingWebview;
}

/** The base class of `WebView`: an `Editor` with the methods for working in a webview. */
const EditorWithWebview: abstract new (
  ...args: ConstructorParameters<typeof Editor>
) => Editor & WebviewMixinType & WebviewFinders = showingWebview(Editor, (editor) => [targetOf(editor)]) as never;

/**
 * The webview panel that an editor group is showing. Get it with `new WebView()` for the active group, or
 * `new WebView(group)`. Its `click()` clicks the middle of the webview, and `sendKeys()` types into whatever has the
 * focus within it.
 */
export class WebView extends EditorWithWebview {}

/** The views that were constructed with no `base`, and so look for a webview in the panel and both side bars. */
const viewsWithoutBase = new WeakSet<AbstractElement>();

/** The base class of `WebviewView`: an `AbstractElement` with the methods for working in a webview. */
const ElementWithWebview: abstract new (
  ...args: ConstructorParameters<typeof AbstractElement>
) => AbstractElement & WebviewMixinType & WebviewFinders = showingWebview(AbstractElement, (view) =>
  viewsWithoutBase.has(view) ? areasOfViews() : [targetOf(view)],
) as never;

/**
 * A webview in a side bar or the panel, as a `WebviewViewProvider` supplies. Open its view, then get it with
 * `new WebviewView()`, or with `new WebviewView(section)` where several are showing.
 */
export class WebviewView extends ElementWithWebview {
  /**
   * Stands for a webview that is already open.
   * @param base the section, side bar or panel that shows it. By default it is the first webview found in the panel,
   * the side bar or the secondary side bar, in that order.
   * @param enclosingItem what to search in, if `base` is a locator
   */
  constructor(base?: Locator | WebElement, enclosingItem?: WebElement | Locator) {
    super(base ?? new LiveElement(Target.inWorkbench('workbench', locators().Workbench.constructor)), enclosingItem);
    if (!base) viewsWithoutBase.add(this);
  }
}
