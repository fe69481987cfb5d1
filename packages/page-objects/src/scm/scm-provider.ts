import { Key, type WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { findButton } from '../controls/buttons';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { controlKey, press, replaceEditorText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { Miss } from '../engine/miss';
import { click } from '../engine/pointer';
import { readOne, readText, untilGone } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from '../menus/context-menu';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { toolbarOf } from '../side-bar/view-section';
import { expandedField, setExpanded, Tree, type TreeRow } from '../trees/tree';
import type { ScmView } from './scm-view';

type ScmFields = Record<'isProvider' | 'isInput' | 'isGroup' | 'isStaged' | 'count' | 'description', Field>;
type ScmRow = TreeRow<ScmFields>;

export function scmTreeIn(section: Target): Tree<ScmFields> {
  const { provider, input, group, stagedGroup, changeCount } = locators().ScmView;
  const scmFields = {
    isProvider: fields.has(provider),
    isInput: fields.has(input),
    isGroup: fields.has(group),
    isStaged: fields.has(stagedGroup),
    count: fields.joinedText(changeCount),
    description: fields.text(locators().TreeItem.description),
  };
  return new Tree(section, { fields: scmFields, identity: ['description', 'isInput'] });
}

async function clickAction(owner: Target, title: string): Promise<boolean> {
  const button = await findButton(owner, locators().TreeItem.actionLabel, title);
  if (button) await click(button.target, { mayRunExtension: true });
  return button !== undefined;
}

/** One repository in the Source Control view. `ScmView.getProvider` returns one. */
export class ScmProvider extends AbstractElement {
  /** Wraps a repository's element. Tests use `ScmView.getProvider` instead. */
  constructor(element: WebElement, view: ScmView) {
    super(element, view);
  }

  /** The repository's name, or `''` if it is the only repository, which has no row to show a name. */
  @step
  async getTitle(): Promise<string> {
    return this.#hasRow ? readText(targetOf(this), fields.text(locators().TreeItem.label)) : '';
  }

  /** The kind of source control, such as `Git`, or `''` if this is the only repository, which has no row to show it. */
  @step
  async getType(): Promise<string> {
    const { providerLabel, providerTypePattern } = locators().ScmView;
    return this.#hasRow
      ? readText(targetOf(this), fields.attribute('aria-label', providerLabel, providerTypePattern))
      : '';
  }

  /**
   * Clicks one of the repository's buttons, and resolves to false if there is no such button.
   * @param title the whole title, with or without the shortcut that follows it
   */
  @step
  async takeAction(title: string): Promise<boolean> {
    if (this.#hasRow) return clickAction(targetOf(this), title);
    const button = await (await toolbarOf(targetOf(this))).buttons.find(title, { withShortcut: true });
    if (button) await click(button.target, { mayRunExtension: true });
    return button !== undefined;
  }

  /** Clicks the repository's "…" button, and resolves to its menu. It throws if there is no such button. */
  @step
  async openMoreActions(): Promise<ContextMenu> {
    const owner = this.#hasRow ? targetOf(this) : (await toolbarOf(targetOf(this))).owner;
    return openMenu(owner.part('"…" button', locators().ScmView.more));
  }

  /**
   * Types the message into the commit box, and presses Ctrl+Enter, or Cmd+Enter on macOS. It does not wait for the
   * commit to finish, and throws if the repository has no commit box.
   */
  @step
  async commitChanges(message: string): Promise<void> {
    const row = (await this.#rows()).find(({ values }) => values.isInput);
    if (!row) throw new Miss('No field for a commit message in the repository').toError();
    const input = row.target.part('message field', locators().Editor.inputArea);
    await click(row.target.part('message field', locators().ScmView.input));
    await replaceEditorText(input, message);
    await settle();
    await press(input, controlKey + Key.ENTER, { mayRunExtension: true });
  }

  /**
   * The rows of the changes, including those scrolled out of view, or `[]` if there are none. It expands their groups.
   * @param staged true for the staged changes; by default those of all the other groups
   */
  @step
  async getChanges(staged: boolean = false): Promise<ScmChange[]> {
    const changes: ScmChange[] = [];
    for (const { target } of await this.#groups(staged)) {
      changes.push(
        ...(await this.#tree.rowsBeneath(target)).map((row) => new ScmChange(new LiveElement(row.target), this)),
      );
    }
    return changes;
  }

  /**
   * The number of changes, as the badges of their groups show it, or 0 if there are none.
   * @param staged true for the staged changes; by default those of all the other groups
   */
  @step
  async getChangeCount(staged: boolean = false): Promise<number> {
    return (await this.#groups(staged)).reduce((sum, { values }) => sum + Number(values.count), 0);
  }

  get #hasRow(): boolean {
    return targetOf(this).branch !== undefined;
  }

  get #tree(): Tree<ScmFields> {
    return scmTreeIn((this.#hasRow && targetOf(this).parent) || targetOf(this));
  }

  #rows(): Promise<ScmRow[]> {
    return this.#hasRow ? this.#tree.rowsBeneath(targetOf(this)) : this.#tree.rows.all();
  }

  async #groups(staged: boolean): Promise<ScmRow[]> {
    return (await this.#rows()).filter(
      ({ values }) => values.isGroup && Boolean(values.isStaged) === staged && Number(values.count) > 0,
    );
  }
}

/** A repository that is alone in the view, and so has no row, title or type. `ScmView.getProvider` returns it. */
export class SingleScmProvider extends ScmProvider {}

/** A repository that has a row of its own, as when there are several. `ScmView.getProvider` returns one. */
export class MultiScmProvider extends ScmProvider {}

/**
 * A changed file in the Source Control view, or in tree mode a folder of them. `ScmProvider.getChanges` returns these.
 */
export class ScmChange extends ElementWithContextMenu {
  /** Wraps a row's element. Tests use `ScmProvider.getChanges` instead. */
  constructor(row: WebElement, provider: ScmProvider) {
    super(row, provider);
  }

  /** The name of the file or folder, as the row shows it. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().TreeItem.wholeLabel));
  }

  /** The fainter text after the name, which is usually the file's folder, or `''` if there is none. */
  @step
  async getDescription(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().TreeItem.description));
  }

  /** The status from the change's tooltip, such as `Modified`. It is `folder` for a row that has none. */
  @step
  async getStatus(): Promise<string> {
    const { status, resource } = locators().ScmView;
    return (await readText(targetOf(this), fields.attribute(status, resource))) || 'folder';
  }

  /** Whether a folder is expanded. It is always true for a file. */
  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), expandedField())) !== 'false';
  }

  /**
   * Expands or collapses a folder by clicking its arrow. It resolves to false if the folder was in that state already,
   * or if the row is a file.
   */
  @step
  async toggleExpand(expand: boolean): Promise<boolean> {
    return setExpanded(targetOf(this), expand);
  }

  /**
   * Waits for any refresh of the view to end, and clicks one of the row's inline buttons. It resolves to false if there
   * is no such button.
   * @param title the whole title, with or without the shortcut that follows it
   */
  @step
  async takeAction(title: string): Promise<boolean> {
    // A refresh invalidates each row's resource before the row is redrawn, and VS Code ignores a click in between.
    await untilGone(Target.inWorkbench('progress bar of Source Control', locators().ScmView.progress));
    await settle();
    return clickAction(targetOf(this), title);
  }
}
