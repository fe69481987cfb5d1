import { error as seleniumErrors, WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { click } from '../engine/pointer';
import { Target } from '../engine/target';
import { currentWindow } from '../engine/window';

/** A plain Selenium element inside a webview, whose click is the engine's: guarded, and followed to its effect. */
export class WebviewElement extends WebElement {
  readonly #target: Target;

  /** To be made while the driver is in its frame. */
  constructor(node: WebElement) {
    super(node.getDriver(), node.getId());
    const frame = currentWindow().frames.chosen;
    this.#target = new Target({
      name: 'element in the webview',
      frame,
      step: { node: '' },
      element: (): Promise<WebElement> => Promise.resolve(node),
    });
  }

  /** @internal */
  static targetOf(element: WebElement): Target | undefined {
    return #target in element ? element.#target : undefined;
  }

  @step
  override async click(): Promise<void> {
    try {
      await click(this.#target, { openEnded: true, asIs: true });
    } catch (error) {
      // WebDriver can choose an option of a select box that is closed.
      if (!(error instanceof seleniumErrors.ElementNotInteractableError) || (await this.getTagName()) !== 'option')
        throw error;
      await super.click();
    }
  }
}
