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

/** The page that opens for an extension. */
export class ExtensionEditorView extends Editor {
  constructor(view?: EditorView | EditorGroup) {
    super(view);
  }

  getName(): Promise<string> {
    return this.#text('name');
  }

  /** From its details, so their tab has to be showing. */
  @step
  async getVersion(): Promise<string> {
    return (await moreInfoOf(this)).find(([, value]) => /^\d+\.\d+\.\d+/.test(value))?.[1] ?? '';
  }

  getPublisher(): Promise<string> {
    return this.#text('publisher');
  }

  getDescription(): Promise<string> {
    return this.#text('description');
  }

  /** How often it has been installed, which only an extension from a gallery has. */
  getCount(): Promise<string> {
    return this.#text('count');
  }

  /** As shown, which may be in capitals. */
  @step
  async getTabs(): Promise<string[]> {
    return (await textsIn(this, 'tab', locators().ExtensionEditorView.tab).all()).map(({ label }) => label);
  }

  /** Clicks the tab with that name in any case, and says whether there was one. */
  @step
  async switchToTab(tabName: string): Promise<boolean> {
    const tab = await textsIn(this, 'tab', locators().ExtensionEditorView.tab).find(tabName, { anyCase: true });
    if (!tab) return false;
    await activateTab(tab.target);
    return true;
  }

  getActiveTab(): Promise<string> {
    return this.#text('activeTab');
  }

  @step
  async #text(part: 'name' | 'publisher' | 'description' | 'count' | 'activeTab'): Promise<string> {
    return readText(pageOf(this), fields.text(locators().ExtensionEditorView[part]));
  }
}

/** The same page, with its "Details" tab showing. */
export class ExtensionEditorDetailsSection extends ExtensionEditorView {
  @step
  async getCategories(): Promise<string[]> {
    return (await textsIn(this, 'category', locators().ExtensionEditorDetailsSection.category).all()).map(
      ({ label }) => label,
    );
  }

  @step
  async getResources(): Promise<string[]> {
    return (await textsIn(this, 'resource', locators().ExtensionEditorDetailsSection.resource).all()).map(
      ({ label }) => label,
    );
  }

  @step
  async getMoreInfo(): Promise<{ [key: string]: string }> {
    return Object.fromEntries(await moreInfoOf(this));
  }

  @step
  async getMoreInfoItem(key: string): Promise<string> {
    const entries = await moreInfoOf(this);
    const entry = bestMatch(entries, ([name]) => name, key, { anyCase: true });
    if (entry) return entry[1];
    throw new Miss(`No entry ${quote(key)} in the extension's details`, {
      details: [`It has: ${quoteAll(entries.map(([name]) => name))}`],
    }).toError();
  }

  getReadme(): Promise<WebView> {
    return Promise.resolve(new WebView(undefined, new LiveElement(pageOf(this))));
  }

  @step
  async getReadmeContent(): Promise<string> {
    const readme = await this.getReadme();
    return readme.within(async () =>
      (await readme.findWebElement(locators().ExtensionEditorDetailsSection.readmeContent)).getText(),
    );
  }
}
