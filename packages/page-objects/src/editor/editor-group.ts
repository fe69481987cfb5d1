import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { type Button, buttonsIn } from '../controls/buttons';
import { modalDialog } from '../dialog/modal-dialog';
import { currentCall, step } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatches, checkUnambiguous } from '../engine/matching';
import { Miss, orThrow, quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import type { Editor } from './editor';
import { EditorAction, EditorActionDropdown } from './editor-action';
import { editorShownIn } from './editor-kinds';
import { EditorTab } from './editor-tab';
import type { EditorView } from './editor-view';
import { type Tab, tabsIn } from './layout';
import { TrackedTab } from './tracked-tab';

/** Chooses an editor toolbar button: by its title, with or without the keyboard shortcut, or by a predicate. */
export type ActionFilter = string | ((action: EditorAction) => boolean | PromiseLike<boolean>);

/** Thrown when an editor group has no tab with the title that was asked for. */
export class EditorTabNotFound extends Error {
  /** Always `'EditorTabNotFound'`. */
  override readonly name: string = 'EditorTabNotFound';

  /**
   * Creates the error for a missing tab.
   * @param group the index of the editor group that was searched, counted from 0
   */
  constructor(title: string, group: number) {
    super(`No tab ${quote(title)} in editor group ${group}.`);
  }
}

/** The tabs of a group at this moment. A group that has closed with its last tab has none. */
async function tabsLeft(group: Target): Promise<Tab[]> {
  return orThrow(await tabsIn(group).watch((tabs) => (tabs instanceof Miss ? [] : tabs)));
}

/** Waits until the group has fewer tabs, or VS Code asks whether to save. */
async function untilClosed(group: Target, { target }: Tab, tabCount: number): Promise<void> {
  const stillOpen = new Miss(`The editor of ${target.name} has not closed`, { retry: 'untilDeadline' });
  orThrow(
    await tabsIn(group).watch(
      async (tabs) => tabs instanceof Miss || tabs.length < tabCount || (await isShownNow(modalDialog())) || stillOpen,
    ),
  );
}

async function closeTab(group: Target, tab: Tab, tabCount: number): Promise<void> {
  const button = tab.target.part('close button', locators().EditorView.closeTab);
  if (tab.values.pinned) await click(button); // On a pinned tab, the first click only unpins.
  await click(button, { mayRunExtension: tab.values.dirty !== null });
  await untilClosed(group, tab, tabCount);
}

/**
 * One column or row of the editor area, with its tabs. Get one from `EditorView.getEditorGroup()` or
 * `getEditorGroups()`. Tabs are found by their whole title, or failing that by the name of their file.
 */
export class EditorGroup extends AbstractElement {
  readonly #index: number;

  /**
   * Wraps a group's element. Tests get a group from `EditorView` instead.
   * @param index the group's position, counted from 0; used only in error messages
   */
  constructor(element: WebElement, view?: EditorView, index: number = 0) {
    super(element, view);
    this.#index = index;
  }

  /**
   * Clicks the tab with this title, and returns the page object that fits its editor, such as a `TextEditor`, a
   * `DiffEditor` or a `WebView`. That object stays bound to the tab for as long as the tab is open.
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async openEditor(title: string): Promise<Editor> {
    const tab = await this.#tabTitled(title);
    const tracked = new TrackedTab(targetOf(this), tab);
    await tracked.show(tab);
    return editorShownIn(
      new EditorGroup(new LiveElement(tracked.group), this.enclosingItem as EditorView, this.#index),
    );
  }

  /**
   * Clicks the close button of the tab with this title, and waits until the tab has closed. If the editor has unsaved
   * changes, it returns as soon as VS Code shows the dialog that asks about them.
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async closeEditor(title: string): Promise<void> {
    const tab = await this.#tabTitled(title);
    await closeTab(targetOf(this), tab, (await tabsLeft(targetOf(this))).length);
  }

  /**
   * Closes every tab of the group by clicking its close button. An editor with unsaved changes is reverted and closed
   * through the `vscode` API instead, so no dialog appears.
   */
  @step
  async closeAllEditors(): Promise<void> {
    const group = targetOf(this);
    // Each tab that is open now gets a call timeout of its own. Tabs that open later add no time, so that an extension
    // that keeps reopening one cannot hold the call for ever.
    let tabs = await tabsLeft(group);
    for (let timeoutsLeft = tabs.length; tabs[0]; tabs = await tabsLeft(group)) {
      // Close the active tab last, so that no editor is loaded only to be closed.
      const tab = tabs.find(({ values }) => !values.active) ?? tabs[0];
      const { length } = tabs;
      await currentCall().untimed(--timeoutsLeft > 0 ? currentWindow().callTimeout : 0, () =>
        tab.values.dirty ? this.#discard(tab, length) : closeTab(group, tab, length),
      );
    }
  }

  /** Returns the titles of the group's tabs from left to right, or `[]` if it has none. */
  @step
  async getOpenEditorTitles(): Promise<string[]> {
    return (await tabsIn(targetOf(this)).all()).map(({ label }) => label);
  }

  /**
   * Returns the tab with this title, without selecting it.
   * @throws `EditorTabNotFound` if the group has no such tab
   */
  @step
  async getTabByTitle(title: string): Promise<EditorTab> {
    return this.#toTab(await this.#tabTitled(title));
  }

  /** Returns the group's tabs from left to right, or `[]` if it has none. */
  @step
  async getOpenTabs(): Promise<EditorTab[]> {
    return (await tabsIn(targetOf(this)).all()).map((tab) => this.#toTab(tab));
  }

  /** Returns the tab whose editor the group is showing, or `undefined` if the group is empty. */
  @step
  async getActiveTab(): Promise<EditorTab | undefined> {
    const active = (await tabsIn(targetOf(this)).all()).find(({ values }) => values.active);
    return active && this.#toTab(active);
  }

  /** Returns the toolbar buttons beside the group's tabs. Items of the "More Actions..." menu are not included. */
  @step
  async getActions(): Promise<EditorAction[]> {
    return (await this.#actions().all()).map((button) => this.#toAction(button));
  }

  /**
   * Returns the toolbar button with this title, or the first that the predicate accepts, or `undefined` if there is
   * none. A title may leave out the button's keyboard shortcut.
   */
  @step
  async getAction(predicateOrTitle: ActionFilter): Promise<EditorAction | undefined> {
    if (typeof predicateOrTitle === 'string') {
      const found = await this.#actions().find(predicateOrTitle, { withShortcut: true });
      return found && this.#toAction(found);
    }
    for (const action of await this.getActions()) if (await predicateOrTitle(action)) return action;
    return undefined;
  }

  async #discard(tab: Tab, tabCount: number): Promise<void> {
    await this.#toTab(tab).select();
    await inExtensionHost(
      (vscode) => vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor'),
      [],
    );
    await settle();
    await untilClosed(targetOf(this), tab, tabCount);
  }

  #actions(): ReturnType<typeof buttonsIn> {
    return buttonsIn(targetOf(this), locators().EditorView.actionItem);
  }

  #toAction({ target, values }: Button): EditorAction {
    return new (values.opensMenu ? EditorActionDropdown : EditorAction)(new LiveElement(target), this);
  }

  #toTab({ target }: Tab): EditorTab {
    return new EditorTab(new LiveElement(target), this.enclosingItem as EditorView);
  }

  async #tabTitled(title: string): Promise<Tab> {
    const collection = tabsIn(targetOf(this));
    const found = await collection.watch((tabs) => {
      if (tabs instanceof Miss) return tabs;
      // An untitled editor shows its first line in place of its name.
      const titled = bestMatches(tabs, ({ label }) => label, title);
      checkUnambiguous(
        title,
        titled.map(({ label, values }) => values.path ?? label),
        'Choose among getOpenTabs().',
      );
      const tab = titled[0] ?? tabs.find(({ values }) => values.resource === title);
      return tab ?? collection.missOf(title, tabs);
    });
    if (!(found instanceof Miss)) return found;
    throw found.toError((message) => Object.assign(new EditorTabNotFound(title, this.#index), { message }));
  }
}
