import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection, unlessAbsent } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { Miss } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow, readOne, readText, untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { quickInput } from '../input/quick-picks';
import { NotificationsCenter } from '../notifications/notifications-center';
import { findLanguageStatus, type LanguageStatusItem } from './language-status';

type EditorItem = 'language' | 'lines' | 'encoding' | 'indent' | 'selection';

const itemNames: Record<EditorItem, string> = {
  language: 'language item',
  lines: 'line ending item',
  encoding: 'encoding item',
  indent: 'indentation item',
  selection: 'cursor position item',
};

function editorItem(bar: StatusBar, item: EditorItem): Target {
  const advice = 'The status bar has it only while a text editor is active.';
  return targetOf(bar).part(itemNames[item], locators().StatusBar[item], { advice });
}

async function openPicker(bar: StatusBar, item: EditorItem): Promise<void> {
  await click(editorItem(bar, item));
  await untilShown(quickInput());
}

function itemsOf(bar: StatusBar): Collection<Record<'label' | 'text' | 'id', Field>> {
  const { item, itemTitle } = locators().StatusBar;
  const itemFields = { label: fields.attribute(itemTitle), text: fields.text(), id: fields.attribute('id') };
  return new Collection({ owner: targetOf(bar), noun: 'item', each: item, fields: itemFields, identity: ['id'] });
}

/**
 * The bar at the bottom of the window. Get it with `new StatusBar()`. The methods for the language, line ending,
 * encoding, indentation and cursor position throw unless a text editor is active.
 */
export class StatusBar extends AbstractElement {
  /** Stands for the status bar. Nothing is looked up until a method is called. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('status bar', locators().StatusBar.constructor)));
  }

  /** Returns the visible items. Each element goes on standing for its item when the item's text changes. */
  @step
  async getItems(): Promise<WebElement[]> {
    return (await itemsOf(this).all()).map(({ target }) => new LiveElement(target));
  }

  /**
   * Returns a visible item, or `undefined` if there is no match.
   * @param title the item's whole accessible label, or else its whole text, or else its whole tooltip
   */
  @step
  async getItem(title: string): Promise<WebElement | undefined> {
    const collection = itemsOf(this);
    const found = await collection.watch((items) => {
      if (items instanceof Miss) return items;
      const byLabel = bestMatch(items, ({ label }) => label, title);
      const byText = byLabel ?? bestMatch(items, ({ values }) => values.text ?? '', title);
      // An item's accessible label is its text, a comma and its tooltip.
      const byTooltip =
        byText ?? bestMatch(items, ({ label }) => (label.endsWith(`, ${title}`) ? title : label), title);
      return byTooltip ?? collection.missOf(title, items);
    });
    const item = unlessAbsent(found);
    return item && new LiveElement(item.target);
  }

  /**
   * Returns the text of the progress that the bar shows now, as for `ProgressLocation.Window`, or `undefined` if it
   * shows none.
   */
  @step
  async getProgress(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().StatusBar.progress))) ?? undefined;
  }

  /**
   * Clicks the braces beside the language unless their pop-up is open, and returns the language status item with this
   * whole text, or `undefined` if there is none. Throws if the bar shows no braces.
   */
  @step
  async getLanguageStatusItem(text: string): Promise<LanguageStatusItem | undefined> {
    return findLanguageStatus(targetOf(this), text);
  }

  /** Clicks the bell unless the notification center is open already, and returns the center once it shows. */
  @step
  async openNotificationsCenter(): Promise<NotificationsCenter> {
    const center = new NotificationsCenter();
    if (!(await isShownNow(targetOf(center)))) await click(targetOf(this).part('bell', locators().StatusBar.bell));
    await untilShown(targetOf(center));
    return center;
  }

  /** Clicks the notification center's hide button, and waits until it is gone. Does nothing if it is not open. */
  closeNotificationsCenter(): Promise<void> {
    return new NotificationsCenter().close();
  }

  /** Clicks the language item, and waits for its quick pick. Use an `InputBox` to choose from it. */
  @step
  async openLanguageSelection(): Promise<void> {
    await openPicker(this, 'language');
  }

  /** Returns the active editor's language as shown, such as `Plain Text`, not its id. */
  @step
  async getCurrentLanguage(): Promise<string> {
    return readText(editorItem(this, 'language'));
  }

  /** Clicks the line ending item, and waits for its quick pick. Use an `InputBox` to choose from it. */
  @step
  async openLineEndingSelection(): Promise<void> {
    await openPicker(this, 'lines');
  }

  /** Returns the active editor's line ending as shown: `LF` or `CRLF`. */
  @step
  async getCurrentLineEnding(): Promise<string> {
    return readText(editorItem(this, 'lines'));
  }

  /** Clicks the encoding item, and waits for its quick pick. Use an `InputBox` to choose from it. */
  @step
  async openEncodingSelection(): Promise<void> {
    await openPicker(this, 'encoding');
  }

  /** Returns the active editor's encoding as shown, such as `UTF-8`. */
  @step
  async getCurrentEncoding(): Promise<string> {
    return readText(editorItem(this, 'encoding'));
  }

  /** Clicks the indentation item, and waits for its quick pick. Use an `InputBox` to choose from it. */
  @step
  async openIndentationSelection(): Promise<void> {
    await openPicker(this, 'indent');
  }

  /** Returns the active editor's indentation as shown, such as `Spaces: 4`. */
  @step
  async getCurrentIndentation(): Promise<string> {
    return readText(editorItem(this, 'indent'));
  }

  /** Clicks the cursor position item, and waits for the "Go to Line" input. Use an `InputBox` to fill it in. */
  @step
  async openLineSelection(): Promise<void> {
    await openPicker(this, 'selection');
  }

  /** Returns the active editor's cursor position as shown, such as `Ln 1, Col 1`. */
  @step
  async getCurrentPosition(): Promise<string> {
    return readText(editorItem(this, 'selection'));
  }
}
