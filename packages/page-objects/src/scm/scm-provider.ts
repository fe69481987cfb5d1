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

/** One repository. Where there is only one, it has no row of its own, and so no title or type. */
export class ScmProvider extends AbstractElement {
  constructor(element: WebElement, view: ScmView) {
    super(element, view);
  }

  @step
  async getTitle(): Promise<string> {
    return this.#hasRow ? readText(targetOf(this), fields.text(locators().TreeItem.label)) : '';
  }

  /** Such as `Git`. */
  @step
  async getType(): Promise<string> {
    const { providerLabel, providerTypePattern } = locators().ScmView;
    return this.#hasRow
      ? readText(targetOf(this), fields.attribute('aria-label', providerLabel, providerTypePattern))
      : '';
  }

  /** Clicks the button with that title, and says whether there was one. */
  @step
  async takeAction(title: string): Promise<boolean> {
    if (this.#hasRow) return clickAction(targetOf(this), title);
    const button = await (await toolbarOf(targetOf(this))).buttons.find(title, { withShortcut: true });
    if (button) await click(button.target, { mayRunExtension: true });
    return button !== undefined;
  }

  @step
  async openMoreActions(): Promise<ContextMenu> {
    const owner = this.#hasRow ? targetOf(this) : (await toolbarOf(targetOf(this))).owner;
    return openMenu(owner.part('"…" button', locators().ScmView.more));
  }

  /** Types the message, and presses the shortcut that commits. */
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

  /** Its staged or its other changes, in view or not. */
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

export class SingleScmProvider extends ScmProvider {}

export class MultiScmProvider extends ScmProvider {}

/** A changed file, or in tree mode a folder of them. */
export class ScmChange extends ElementWithContextMenu {
  constructor(row: WebElement, provider: ScmProvider) {
    super(row, provider);
  }

  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().TreeItem.wholeLabel));
  }

  @step
  async getDescription(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().TreeItem.description));
  }

  /** Such as `Modified`, or `folder`. */
  @step
  async getStatus(): Promise<string> {
    const { status, resource } = locators().ScmView;
    return (await readText(targetOf(this), fields.attribute(status, resource))) || 'folder';
  }

  /** True for a file. */
  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), expandedField())) !== 'false';
  }

  /** Says whether that changed anything. */
  @step
  async toggleExpand(expand: boolean): Promise<boolean> {
    return setExpanded(targetOf(this), expand);
  }

  /** Clicks the button with that title once no refresh is showing, and says whether there was one. */
  @step
  async takeAction(title: string): Promise<boolean> {
    // A refresh retires each row's resource before the row is redrawn, and VS Code drops a click in between.
    await untilGone(Target.inWorkbench('progress bar of Source Control', locators().ScmView.progress));
    await settle();
    return clickAction(targetOf(this), title);
  }
}
