import { type Locator, WebElement } from 'selenium-webdriver';
import { step } from '../engine/call';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { Breadcrumbs } from './breadcrumbs';
import type { EditorGroup } from './editor-group';
import { EditorTab } from './editor-tab';
import type { EditorView } from './editor-view';
import { activeGroupIn, editorArea, type Tab, tabsIn } from './layout';
import { TrackedTab } from './tracked-tab';

const groups = new WeakMap<Editor, Target>();

export function groupOf(editor: Editor): Target {
  return groups.get(editor) as Target;
}

/** The tab that an editor from `openEditor` is bound to, or else the active tab of the editor's group. */
export async function tabOf(editor: Editor): Promise<Tab> {
  const tracked = await TrackedTab.of(groupOf(editor))?.find();
  if (tracked) return tracked;
  const found = await tabsIn(groupOf(editor)).watch((tabs) =>
    tabs instanceof Miss ? tabs : (tabs.find(({ values }) => values.active) ?? new Miss('No editor is open')),
  );
  return orThrow(found);
}

/**
 * The base class of all editors. An editor made with `new` stands for whatever its group is showing. An editor returned
 * by `openEditor()` is bound to its tab instead, and brings that tab to the front when a call needs it.
 */
export abstract class Editor extends ElementWithContextMenu {
  /**
   * Stands for the editor that a group is showing. Nothing is looked up until a method is called.
   * @param view the editor's group; with an `EditorView` or nothing, the group that is active at first use
   * @param base the editor's element, or its locator within the group
   */
  constructor(view?: EditorView | EditorGroup, base: Locator | WebElement = locators().Editor.constructor) {
    const isGroup = view !== undefined && !('getEditorGroups' in view);
    const group = isGroup ? targetOf(view) : activeGroupIn(view ? targetOf(view) : editorArea());
    const advice = 'Open a file first, for example with VSBrowser.instance.openResources(path).';
    super(
      base instanceof WebElement ? base : new LiveElement(group.part('editor', base, { advice })),
      view ?? new LiveElement(editorArea()),
    );
    groups.set(this, group);
  }

  /** Returns the title on the editor's tab. Throws if no editor is open. */
  @step
  async getTitle(): Promise<string> {
    return (await tabOf(this)).label;
  }

  /** Returns the path that is shown above the editor. It does not check that breadcrumbs are showing. */
  getBreadcrumbs(): Breadcrumbs {
    const path = groupOf(this).part('breadcrumbs', locators().Breadcrumbs.constructor, { closable: true });
    return new Breadcrumbs(new LiveElement(path), this);
  }

  /** Returns the editor's tab, without selecting it. Throws if no editor is open. */
  @step
  async getTab(): Promise<EditorTab> {
    return new EditorTab(new LiveElement((await tabOf(this)).target), this.enclosingItem as EditorView);
  }
}
