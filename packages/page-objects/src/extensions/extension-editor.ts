import type { Locator } from 'selenium-webdriver';
import { activateTab } from '../controls/buttons';
import { Editor } from '../editor/editor';
import type { EditorGroup } from '../editor/editor-group';
import type { EditorView } from '../editor/editor-view';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { Miss, quote, quoteAll } from '../engine/miss';
import { readText } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { WebView } from '../webview/webview';

function pageOf(editor: ExtensionEditorView): Target {
  return targetOf(editor).part("extension's page", locators().ExtensionEditorView.constructor);
}

function textsIn(editor: ExtensionEditorView, noun: string, each: Locator): Collection<{ label: Field }> {
  return new Collection({ owner: pageOf(editor), noun, each, fields: { label: fields.text() } });
}

async function moreInfoOf(editor: ExtensionEditorView): Promise<[string, string][]> {
  const { moreInfo, moreInfoName, moreInfoValue } = locators().ExtensionEditorDetailsSection;
  const entryFields = { label: fields.text(moreInfoName), value: fields.text(moreInfoValue) };
  const entries = await new Collection({
    owner: pageOf(editor),
    noun: 'entry',
    each: moreInfo,
    fields: entryFields,
  }).all();
  return entries.map(({ label, values }) => [label, values.value ?? '']);
}

/**
 * The editor that shows an extension's page. Open it with `ExtensionsViewSection.openItem`, then get it with
 * `new ExtensionEditorView()`.
 */
export class ExtensionEditorView extends Editor {
  /**
   * Stands for a page that is already open.
   * @param view the editor group that shows the page; by default the one that is active at first use
   */
  constructor(view?: EditorView | EditorGroup) {
    super(view);
  }

  /** The extension's display name, from the page's header. */
  getName(): Promise<string> {
    return this.#text('name');
  }

  /** The version listed on the "Details" tab, such as `1.0.0`. It is `''` unless that tab is showing. */
  @step
  async getVersion(): Promise<string> {
    return (await moreInfoOf(this)).find(([, value]) => /^\d+\.\d+\.\d+/.test(value))?.[1] ?? '';
  }

  /** The publisher's name, as the page's header shows it. */
  getPublisher(): Promise<string> {
    return this.#text('publisher');
  }

  /** The short description in the page's header, or `''` if there is none. */
  getDescription(): Promise<string> {
    return this.#text('description');
  }

  /** The number of installs as the header shows it, or `''` for an extension that is not from a gallery. */
  getCount(): Promise<string> {
    return this.#text('count');
  }

  /** The names of the page's tabs, in order and as shown, which may be in capitals. */
  @step
  async getTabs(): Promise<string[]> {
    return (await textsIn(this, 'tab', locators().ExtensionEditorView.tab).all()).map(({ label }) => label);
  }

  /**
   * Clicks a tab of the page, and waits until it is active. It resolves to false if there is no such tab.
   * @param tabName the whole name, in upper or lower case
   */
  @step
  async switchToTab(tabName: string): Promise<boolean> {
    const tab = await textsIn(this, 'tab', locators().ExtensionEditorView.tab).find(tabName, { anyCase: true });
    if (!tab) return false;
    await activateTab(tab.target);
    return true;
  }

  /** The name of the page's active tab as shown, which may be in capitals. */
  getActiveTab(): Promise<string> {
    return this.#text('activeTab');
  }

  @step
  async #text(part: 'name' | 'publisher' | 'description' | 'count' | 'activeTab'): Promise<string> {
    return readText(pageOf(this), fields.text(locators().ExtensionEditorView[part]));
  }
}

/**
 * An extension's page while its "Details" tab is showing. Get it with `new ExtensionEditorDetailsSection()`, which does
 * not switch to that tab.
 */
export class ExtensionEditorDetailsSection extends ExtensionEditorView {
  /** The names under "Categories", in order, or `[]` if there are none. */
  @step
  async getCategories(): Promise<string[]> {
    return (await textsIn(this, 'category', locators().ExtensionEditorDetailsSection.category).all()).map(
      ({ label }) => label,
    );
  }

  /** The texts of the links under "Resources", in order, or `[]` if there are none. */
  @step
  async getResources(): Promise<string[]> {
    return (await textsIn(this, 'resource', locators().ExtensionEditorDetailsSection.resource).all()).map(
      ({ label }) => label,
    );
  }

  /** The facts listed beside the README, such as `Identifier` and `Version`, keyed by their names as shown. */
  @step
  async getMoreInfo(): Promise<{ [key: string]: string }> {
    return Object.fromEntries(await moreInfoOf(this));
  }

  /**
   * The value of one of the facts that `getMoreInfo` lists. It throws if there is no such entry.
   * @param key the whole name, in upper or lower case
   */
  @step
  async getMoreInfoItem(key: string): Promise<string> {
    const entries = await moreInfoOf(this);
    const entry = bestMatch(entries, ([name]) => name, key, { anyCase: true });
    if (entry) return entry[1];
    throw new Miss(`No entry ${quote(key)} in the extension's details`, {
      details: [`It has: ${quoteAll(entries.map(([name]) => name))}`],
    }).toError();
  }

  /** The webview that shows the README. The driver does not enter it until you use it. */
  getReadme(): Promise<WebView> {
    return Promise.resolve(new WebView(undefined, new LiveElement(pageOf(this))));
  }

  /** The README's rendered text. It waits for the webview to load, and leaves the driver in the frame it was in. */
  @step
  async getReadmeContent(): Promise<string> {
    const readme = await this.getReadme();
    return readme.within(async () =>
      (await readme.findWebElement(locators().ExtensionEditorDetailsSection.readmeContent)).getText(),
    );
  }
}
