import { AbstractElement } from '../abstract-element';
import { currentCall, step } from '../engine/call';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss, orThrow } from '../engine/miss';
import type { Editor } from './editor';
import type { EditorAction } from './editor-action';
import { type ActionFilter, EditorGroup } from './editor-group';
import type { EditorTab } from './editor-tab';
import { editorArea, type Group, groupsOf, leftToRight } from './layout';

/**
 * The editor area, with all its groups and tabs. Get it with `new EditorView()`. Groups are counted from the left, from
 * 0, and the index of a group that does not exist is an error. Tabs are found by their whole title, or failing that by
 * the name of their file.
 */
export class EditorView extends AbstractElement {
  /** Stands for the editor area. Nothing is looked up until a method is called. */
  constructor() {
    super(new LiveElement(editorArea()));
  }

  /**
   * Clicks the tab with this title, and returns the page object that fits its editor, such as a `TextEditor`, a
   * `DiffEditor` or a `WebView`. That object stays bound to the tab for as long as the tab is open.
   * @param groupIndex the group to look in; the default is the first
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async openEditor(title: string, groupIndex: number = 0): Promise<Editor> {
    return (await this.getEditorGroup(groupIndex)).openEditor(title);
  }

  /**
   * Clicks the close button of the tab with this title, and waits until the tab has closed. If the editor has unsaved
   * changes, it returns as soon as VS Code shows the dialog that asks about them.
   * @param groupIndex the group to look in; the default is the first
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async closeEditor(title: string, groupIndex: number = 0): Promise<void> {
    await (await this.getEditorGroup(groupIndex)).closeEditor(title);
  }

  /**
   * Closes every tab by clicking its close button. An editor with unsaved changes is reverted and closed through the
   * `vscode` API instead, so no dialog appears.
   * @param groupIndex the group to empty; the default is all groups
   */
  @step
  async closeAllEditors(groupIndex?: number): Promise<void> {
    for (const group of await this.#groups(groupIndex)) await group.closeAllEditors();
  }

  /**
   * Returns the titles of the tabs from left to right, or `[]` if no editor is open.
   * @param groupIndex the group to read; the default is all groups
   */
  @step
  async getOpenEditorTitles(groupIndex?: number): Promise<string[]> {
    const titles: string[] = [];
    for (const group of await this.#groups(groupIndex)) titles.push(...(await group.getOpenEditorTitles()));
    return titles;
  }

  /**
   * Returns the tab with this title, without selecting it.
   * @param groupIndex the group to look in; the default is the first
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async getTabByTitle(title: string, groupIndex: number = 0): Promise<EditorTab> {
    return (await this.getEditorGroup(groupIndex)).getTabByTitle(title);
  }

  /**
   * Returns the tabs from left to right, or `[]` if no editor is open.
   * @param groupIndex the group to read; the default is all groups
   */
  @step
  async getOpenTabs(groupIndex?: number): Promise<EditorTab[]> {
    const tabs: EditorTab[] = [];
    for (const group of await this.#groups(groupIndex)) tabs.push(...(await group.getOpenTabs()));
    return tabs;
  }

  /** Returns the active tab of the active group, or `undefined` if that group is empty. */
  @step
  async getActiveTab(): Promise<EditorTab | undefined> {
    const groups = leftToRight(await groupsOf(targetOf(this)).now());
    return groups
      .flatMap((group, index) => (group.values.active ? this.#toGroup(group, index) : []))[0]
      ?.getActiveTab();
  }

  /** Returns the groups that exist now, from left to right. An editor area with no editors still has one group. */
  @step
  async getEditorGroups(): Promise<EditorGroup[]> {
    return leftToRight(await groupsOf(targetOf(this)).now()).map((group, index) => this.#toGroup(group, index));
  }

  /** Returns the group at this index, counted from the left, from 0. Throws if there is no such group. */
  @step
  async getEditorGroup(index: number): Promise<EditorGroup> {
    const found = await groupsOf(targetOf(this)).watch((groups) => {
      if (groups instanceof Miss) return groups;
      return (
        leftToRight(groups)[index] ??
        new Miss(`No editor group ${index}`, { details: [`There are ${groups.length}, counted from 0.`] })
      );
    });
    return this.#toGroup(orThrow(found), index);
  }

  /**
   * Returns the toolbar buttons beside a group's tabs. Items of the "More Actions..." menu are not included.
   * @param groupIndex the group to read; the default is the first
   */
  @step
  async getActions(groupIndex: number = 0): Promise<EditorAction[]> {
    return (await this.getEditorGroup(groupIndex)).getActions();
  }

  /**
   * Returns the toolbar button with this title, or the first that the predicate accepts, or `undefined` if there is
   * none. A title may leave out the button's keyboard shortcut.
   * @param groupIndex the group to look in; the default is the first
   * @param timeout how long to wait for the button, in ms; by default it waits only while the window is changing
   */
  @step
  async getAction(
    predicateOrTitle: ActionFilter,
    groupIndex: number = 0,
    timeout?: number,
  ): Promise<EditorAction | undefined> {
    currentCall().limitTo(timeout);
    const group = await this.getEditorGroup(groupIndex);
    let action: EditorAction | undefined;
    do action = await group.getAction(predicateOrTitle);
    while (!action && timeout !== undefined && !currentCall().expired);
    return action;
  }

  async #groups(index: number | undefined): Promise<EditorGroup[]> {
    return index === undefined ? this.getEditorGroups() : [await this.getEditorGroup(index)];
  }

  #toGroup({ target }: Group, index: number): EditorGroup {
    return new EditorGroup(new LiveElement(target), this, index);
  }
}
