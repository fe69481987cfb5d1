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

/**
 * The suggest widget may be drawn outside its editor, so it is looked for in the whole window. Only one shows at a
 * time.
 */
function suggestWidget(): Target {
  return Target.inWorkbench('list of suggestions', locators().ContentAssist.constructor, { closable: true });
}

/**
 * The list of suggestions (IntelliSense) of a text editor or the Debug Console. Get it from
 * `TextEditor.toggleContentAssist(true)` or `DebugConsoleView.getContentAssist()`. `select(label)` accepts a
 * suggestion.
 */
export class ContentAssist extends Menu {
  /** Stands for whichever list of suggestions is showing. It does not open the list. */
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
   * Opens the suggestions of a text editor. An open list does not update when a provider registers. So while a provider
   * may still be starting, and no suggestion has come from one, the list is closed and opened again.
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

  /**
   * Waits until the list has loaded, and returns the suggestion with this whole label, scrolling to it if necessary.
   * Returns `undefined` if there is none.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async getItem(name: string, timeout?: number): Promise<ContentAssistItem | undefined> {
    currentCall().limitTo(timeout);
    await this.#untilLoaded();
    const item = await this.#items().find(name);
    return item && new ContentAssistItem(new LiveElement(item.target), this);
  }

  /** Waits until the list has loaded, and returns the suggestions that are in view. `getItem()` reaches the others. */
  @step
  async getItems(): Promise<ContentAssistItem[]> {
    await this.#untilLoaded();
    return (await this.#items().all({ onlyRendered: true })).map(
      ({ target }) => new ContentAssistItem(new LiveElement(target), this),
    );
  }

  /**
   * Returns `false` while the list says "Loading...", and `true` once it shows suggestions or says that there are none.
   */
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

/** One suggestion. Get it from `ContentAssist.getItem()` or `getItems()`. `select()` clicks it, which accepts it. */
export class ContentAssistItem extends MenuItem {
  /** Wraps a row of the list. Tests get a suggestion from `ContentAssist` instead. */
  constructor(item: WebElement, contentAssist: ContentAssist) {
    super(item, contentAssist);
    this.parent = contentAssist;
  }

  /** Returns the suggestion's label, without the details that are shown beside it. */
  @step
  override async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.joinedText(locators().ContentAssist.itemLabel));
  }
}
