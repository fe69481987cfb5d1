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

/** Searches by what a user sees or hears. Each enters the webview, passes over hidden elements, and waits up to the call timeout. */
export interface WebviewFinders {
  /** The element with that ARIA role, such as `button`, and if one is given, that whole accessible name. */
  findByRole(role: string, name?: string | RegExp): Promise<WebElement>;
  /** The field that has this label, through a `<label>`, `aria-label` or `aria-labelledby`. */
  findByLabel(label: string | RegExp): Promise<WebElement>;
  /** The innermost element whose whole text, as shown, is that text or matches that pattern. */
  findByText(text: string | RegExp): Promise<WebElement>;
}

export interface WebviewMixinType {
  /** The first match inside the webview, or inside the frame of it that the driver is in. It enters the webview if need be. */
  findWebElement(locator: Locator): Promise<WebElement>;
  findWebElements(locator: Locator): Promise<WebElement[]>;
  /** Waits for the webview, and puts the driver inside it. It never enters another one. */
  switchToFrame(timeout?: number): Promise<void>;
  /** Puts the driver back into the workbench. Page objects of the workbench work without this. */
  switchBack(): Promise<void>;
  /** Runs `fn` with the driver inside the webview, and puts it back where it was even if `fn` throws. */
  within<T>(fn: () => T | PromiseLike<T>, timeout?: number): Promise<T>;
  /** The webview's outer frame element, if it is showing. */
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

const EditorWithWebview: abstract new (
  ...args: ConstructorParameters<typeof Editor>
) => Editor & WebviewMixinType & WebviewFinders = showingWebview(Editor, (editor) => [targetOf(editor)]) as never;

/** The webview panel that an editor group is showing. */
export class WebView extends EditorWithWebview {}

const anywhere = new WeakSet<AbstractElement>();

const ElementWithWebview: abstract new (
  ...args: ConstructorParameters<typeof AbstractElement>
) => AbstractElement & WebviewMixinType & WebviewFinders = showingWebview(AbstractElement, (view) =>
  anywhere.has(view) ? areasOfViews() : [targetOf(view)],
) as never;

/** A webview in the side bar or the panel. */
export class WebviewView extends ElementWithWebview {
  /** @param base the section, side bar or panel that it is in; by default the first of the panel and the side bars that has one */
  constructor(base?: Locator | WebElement, enclosingItem?: WebElement | Locator) {
    super(base ?? new LiveElement(Target.inWorkbench('workbench', locators().Workbench.constructor)), enclosingItem);
    if (!base) anywhere.add(this);
  }
}
