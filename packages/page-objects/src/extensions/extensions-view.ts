import type { WebElement } from 'selenium-webdriver';
import { currentCall, step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { replaceEditorText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText, until } from '../engine/read';
import { afterDebounce, expectDebounce } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from '../menus/context-menu';
import { ViewItem, ViewSection } from '../side-bar/view-section';

type RowFields = Record<'label' | 'id', Field>;

/** The view searches once its text has not changed for this many ms. */
const searchDebounce = 500;
const installTimeout = 300_000;

function extensionsView(): Target {
  return Target.inWorkbench('Extensions view', locators().ExtensionsViewSection.view, { closable: true });
}

function rowsIn(owner: Target): Collection<RowFields> {
  const { itemRow, itemTitle } = locators().ExtensionsViewSection;
  const rowFields = { label: fields.text(itemTitle), id: fields.attribute(locators().ExtensionsViewItem.id) };
  const busy = fields.has(locators().ExtensionsViewSection.busy);
  return new Collection({
    owner,
    noun: 'extension',
    each: itemRow,
    fields: rowFields,
    identity: ['id'],
    virtual: 'list',
    busy,
  });
}

function withoutFilters(query: string): string {
  return query.replace(/^(@\S+\s*)+/, '');
}

async function search(text: string): Promise<void> {
  await replaceEditorText(extensionsView().part('search box', locators().ExtensionsViewSection.searchBox), text);
  expectDebounce(searchDebounce);
  await afterDebounce();
}

/** A list in the Extensions view, such as "Installed". `ViewContent.getSection` returns one. */
export class ExtensionsViewSection extends ViewSection {
  /** Expands the section, and resolves to the extensions that are scrolled into view, from top to bottom. */
  @step
  async getVisibleItems(): Promise<ExtensionsViewItem[]> {
    await this.expand();
    return (await rowsIn(targetOf(this)).all({ onlyRendered: true })).map((row) => this.#toItem(row));
  }

  /**
   * Types into the view's search box, and finds the extension among the results, or resolves to `undefined`. The
   * results replace all the view's sections until `clearSearch`.
   * @param title the extension's whole display name, in upper or lower case, after any filters such as `@installed`
   */
  @step
  async findItem(title: string): Promise<ExtensionsViewItem | undefined> {
    await search(title);
    const row = await rowsIn(extensionsView()).find(withoutFilters(title), { anyCase: true });
    return row && this.#toItem(row);
  }

  /** Empties the view's search box with real keys, which brings back the usual sections. */
  @step
  async clearSearch(): Promise<void> {
    await search('');
  }

  /**
   * Searches as `findItem` does, and clicks the extension to open its page. It throws if there is no such extension,
   * and otherwise resolves to `[]`.
   */
  @step
  async openItem(title: string): Promise<never[]> {
    await search(title);
    await this.#toItem(await rowsIn(extensionsView()).get(withoutFilters(title), { anyCase: true })).select();
    return [];
  }

  #toItem({ target }: Item<RowFields>): ExtensionsViewItem {
    return new ExtensionsViewItem(new LiveElement(target), this);
  }
}

/** An extension's row in the Extensions view. `ExtensionsViewSection.findItem` returns one. */
export class ExtensionsViewItem extends ViewItem {
  /** Wraps a row's element. Tests use `ExtensionsViewSection.findItem` instead. */
  constructor(extensionElement: WebElement, section: ExtensionsViewSection) {
    super(extensionElement, section);
  }

  /** The extension's display name. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ExtensionsViewSection.itemTitle));
  }

  /** The version, such as `1.0.0`, from the row's accessible label, or `''` if that has none. */
  @step
  async getVersion(): Promise<string> {
    return readText(
      targetOf(this),
      fields.attribute('aria-label', undefined, locators().ExtensionsViewItem.versionPattern),
    );
  }

  /** The publisher's name, as the row shows it. */
  @step
  async getAuthor(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ExtensionsViewItem.author));
  }

  /** The short description under the name, or `''` if there is none. */
  @step
  async getDescription(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().ExtensionsViewItem.description));
  }

  /** Whether the row shows the gear button, which only an installed extension has. */
  @step
  async isInstalled(): Promise<boolean> {
    return readFlag(targetOf(this), fields.shown(locators().ExtensionsViewItem.manage));
  }

  /** Clicks the row's gear button, and resolves to its menu. It throws if the extension is not installed. */
  @step
  async manage(): Promise<ContextMenu> {
    const advice = 'Only an installed extension has one.';
    return openMenu(targetOf(this).part('gear', locators().ExtensionsViewItem.manage, { advice }));
  }

  /**
   * Clicks "Install" unless the extension is installed, and waits until it is.
   * @param timeout in ms, 5 minutes by default
   */
  @step
  async install(timeout: number = installTimeout): Promise<void> {
    currentCall().limitTo(timeout);
    if (await this.isInstalled()) return;
    const { install, manage } = locators().ExtensionsViewItem;
    await click(targetOf(this).part('install button', install), { mayRunExtension: true });
    await until(targetOf(this), fields.shown(manage), Boolean, 'has not been installed');
  }
}
