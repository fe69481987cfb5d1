import { Key, type WebElement } from 'selenium-webdriver';
import { currentCall, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { focus, press } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { isShownNow, readFlag, readText, untilGone, untilNextChange, untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { Menu, MenuItem } from '../menus/menu';
import type { DebugConsoleView } from '../panel/debug-console-view';
import { untilLanguageStarted } from './language-support';
import type { TextEditor } from './text-editor';

/** It may be drawn outside the editor that it belongs to, but only one shows at a time. */
function suggestWidget(): Target {
  return Target.inWorkbench('list of suggestions', locators().ContentAssist.constructor, { closable: true });
}

/** The suggestions of an editor. Selecting one accepts it. */
export class ContentAssist extends Menu {
  constructor(parent: TextEditor | DebugConsoleView) {
    super(new LiveElement(suggestWidget()), parent);
  }

  /** @internal */
  static async open(parent: TextEditor | DebugConsoleView, input: Target): Promise<ContentAssist> {
    if (!(await isShownNow(suggestWidget()))) await press(input, Key.CONTROL + Key.SPACE, { mayRunExtension: true });
    const assist = new ContentAssist(parent);
    await untilShown(targetOf(assist));
    await assist.#untilLoaded();
    return assist;
  }

  /**
   * The list does not change when a provider arrives. So while one may be starting, and nothing in the list has come
   * from one, it is opened anew.
   * @internal
   */
  static async openInEditor(editor: TextEditor, input: Target): Promise<ContentAssist> {
    if (!currentWindow().bridge) return ContentAssist.open(editor, input);
    await focus(input);
    const startingUntil = await untilLanguageStarted();
    const provided = fields.has(locators().ContentAssist.providedRow);
    return currentCall().untimed(Math.max(0, startingUntil - Date.now()), async () => {
      for (;;) {
        const isLastTry = Date.now() >= startingUntil;
        const assist = await ContentAssist.open(editor, input);
        if (isLastTry || (await readFlag(targetOf(assist), provided))) return assist;
        await ContentAssist.close(input);
      }
    });
  }

  /** @internal */
  static async close(input: Target): Promise<void> {
    if (await isShownNow(suggestWidget())) await press(input, Key.ESCAPE);
    await untilGone(suggestWidget());
  }

  /** The suggestion with that label, anywhere in the list. */
  @step
  async getItem(name: string, timeout?: number): Promise<ContentAssistItem | undefined> {
    currentCall().limitTo(timeout);
    await this.#untilLoaded();
    const item = await this.#items().find(name);
    return item && new ContentAssistItem(new LiveElement(item.target), this);
  }

  /** The suggestions that are in view. */
  @step
  async getItems(): Promise<ContentAssistItem[]> {
    await this.#untilLoaded();
    return (await this.#items().all({ onlyRendered: true })).map(
      ({ target }) => new ContentAssistItem(new LiveElement(target), this),
    );
  }

  /** Whether it has its suggestions, or knows that there are none. */
  @step
  async isLoaded(): Promise<boolean> {
    // "Loading..." ends with dots in every language, and "No suggestions." does not.
    return !/(\.\.\.|…)$/.test(await readText(targetOf(this), fields.text(locators().ContentAssist.message)));
  }

  async #untilLoaded(): Promise<void> {
    while (!(await this.isLoaded())) await untilNextChange(targetOf(this), 'is still loading');
  }

  #items(): Collection<Record<'label' | 'details', Field>> {
    const { itemRow, itemLabel, itemDetails } = locators().ContentAssist;
    const itemFields = { label: fields.joinedText(itemLabel), details: fields.joinedText(itemDetails) };
    return new Collection({
      owner: targetOf(this),
      noun: 'suggestion',
      each: itemRow,
      fields: itemFields,
      identity: ['label', 'details'],
      virtual: 'list',
    });
  }
}

export class ContentAssistItem extends MenuItem {
  constructor(item: WebElement, contentAssist: ContentAssist) {
    super(item, contentAssist);
    this.parent = contentAssist;
  }

  @step
  override async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.joinedText(locators().ContentAssist.itemLabel));
  }
}
