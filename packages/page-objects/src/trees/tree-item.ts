import { structure } from '@extest-ui/locators';
import { By, type WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { buttonsIn, findButton, labelOf, setToggle } from '../controls/buttons';
import { decorationOf, type FileDecoration } from '../controls/file-decoration';
import { openTooltip } from '../controls/tooltip';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { press } from '../engine/keyboard';
import { tolerate } from '../engine/leniency';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch, normalise } from '../engine/matching';
import { capitalised, Miss } from '../engine/miss';
import { observe } from '../engine/observe';
import { click, drag } from '../engine/pointer';
import { read, readFlag, readOne, readText } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ViewItem } from '../side-bar/view-section';
import { expandedField, setExpanded, type Tree, type TreeRow } from './tree';
import type { TreeSection } from './tree-sections';

/** The tree that contains a row, reading rows by the same fields as the section that returned this one. */
function treeAround(item: TreeItem): Tree {
  return (item.getEnclosingElement() as TreeSection).treeOfRows();
}

function labelIn(item: TreeItem): Target {
  return targetOf(item).part(targetOf(item).name, locators().TreeItem.label);
}

function checkboxOf(item: TreeItem): Target {
  return targetOf(item).part('checkbox', locators().TreeItem.checkbox);
}

/** An inline button at the end of a tree's row. `TreeItem.getActionButton` returns one. */
export class ViewItemAction extends AbstractElement {
  /** Wraps a button's element, or finds it by a locator within the row. */
  constructor(actionConstructor: By | WebElement, viewItem: TreeItem) {
    super(actionConstructor, viewItem);
  }

  /** The button's accessible label, which may end in its shortcut. */
  @step
  async getLabel(): Promise<string> {
    return labelOf(targetOf(this));
  }
}

/**
 * A row of a tree; a section's `findItem` returns one. It is identified by its label and its ancestors, so it stays the
 * same row when the tree scrolls or changes around it.
 */
export abstract class TreeItem extends ViewItem {
  /** The row's label, without its description. For a compact folder it is all the names, with `/` between them. */
  @step
  async getLabel(): Promise<string> {
    const { label, wholeLabel } = locators().TreeItem;
    // These two fields are read along with the tree's rows, so they cost no round trip. Most rows need no third.
    const names = await read(targetOf(this), { whole: fields.joinedText(wholeLabel), first: fields.text(label) });
    const whole = names.whole === names.first ? names.whole : await readOne(targetOf(this), fields.text(wholeLabel));
    return (whole ?? names.first ?? '').replace(/\s*\n\s*/g, '');
  }

  /**
   * The row's tooltip, which by default is its label. Where it may be Markdown or come from `resolveTreeItem`, the real
   * mouse rests on the row to show it. It resolves to `''` if there is none.
   */
  @step
  async getTooltip(): Promise<string | undefined> {
    const { tooltip, label } = locators().TreeItem;
    const texts = await read(targetOf(this), {
      plain: fields.attribute('aria-label', tooltip),
      label: fields.text(label),
    });
    // `aria-label` holds a plain-text tooltip. For any other kind it holds the label, and only hovering shows the text.
    if (!texts.plain || !texts.label || normalise(texts.plain) !== normalise(texts.label)) return texts.plain ?? '';
    const shown = await openTooltip(labelIn(this));
    if (shown instanceof Miss) return texts.plain;
    const text = await shown.getText();
    await shown.close();
    return text;
  }

  /** The badge, colour and tooltip that file decorations give the row, or `undefined` if it has none. */
  @step
  async getDecoration(): Promise<FileDecoration | undefined> {
    return decorationOf(targetOf(this));
  }

  /** The fainter text after the label, or `''` if there is none. */
  @step
  async getDescription(): Promise<string | undefined> {
    return readText(targetOf(this), fields.text(locators().TreeItem.description));
  }

  /**
   * Clicks the row's label with the real mouse, which runs its command or else expands or collapses it. A modifier key
   * that the test is holding down applies to the click.
   */
  @step
  override async select(): Promise<void> {
    const row = targetOf(this);
    const { label } = locators().TreeItem;
    await click((await readFlag(row, fields.shown(label))) ? labelIn(this) : row, {
      mayRunExtension: true,
      withHeldKeys: true,
    });
  }

  /** Types real keys into the row. While the row is being named or renamed, they go into its text field. */
  @step
  override async sendKeys(...keys: Array<string | number | Promise<string | number>>): Promise<void> {
    const field = targetOf(this).part('name field', By.css(structure.rowInput), { closable: true });
    const found = await observe({ op: 'read', args: { fields: {} }, target: field }, (values) => values);
    if (found instanceof Miss) return super.sendKeys(...keys);
    await press(field, (await Promise.all(keys.map(async (key) => key))).join(''), { mayRunExtension: true });
  }

  /** Whether the row has an arrow to expand it. It may still have no children: see `hasChildren`. */
  @step
  async isExpandable(): Promise<boolean> {
    return readFlag(targetOf(this), expandedField());
  }

  /** Whether the row is expanded at this moment. It is false for a row that cannot be expanded. */
  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), expandedField())) === 'true';
  }

  /**
   * Clicks the row's arrow unless it is expanded, which does not run its command, and waits for its children to load.
   * For a row that cannot be expanded it does nothing, or throws in strict mode.
   */
  @step
  async expand(): Promise<void> {
    const state = await readOne(targetOf(this), expandedField());
    if (state === 'false') await treeAround(this).untilLoaded(targetOf(this));
    if (state === null)
      tolerate({
        problem: `${capitalised(targetOf(this).name)} cannot be expanded.`,
        fallback: 'Nothing was done.',
        advice: 'Ask isExpandable() first.',
      });
  }

  /** Clicks the row's arrow if it is expanded, and waits until it has collapsed. Otherwise it does nothing. */
  @step
  async collapse(): Promise<void> {
    await setExpanded(targetOf(this), false);
  }

  /** Whether the row has at least one child. It expands the row to find out, and leaves it expanded. */
  @step
  async hasChildren(): Promise<boolean> {
    return treeAround(this).untilLoaded(targetOf(this));
  }

  /**
   * Expands the row, waits for its children to load, and resolves to them in order, including those scrolled out of
   * view. It resolves to `[]` for a row that has none.
   */
  @step
  async getChildren(): Promise<TreeItem[]> {
    return (await treeAround(this).childrenOf(targetOf(this))).map((row) => this.#toItem(row));
  }

  /** Expands the row, and finds its direct child with that whole label, or `undefined` if there is none. */
  @step
  async findChildItem(name: string): Promise<TreeItem | undefined> {
    const child = bestMatch(await treeAround(this).childrenOf(targetOf(this), name), ({ label }) => label, name);
    return child && this.#toItem(child);
  }

  /** The row's inline buttons, in order, including those that show only on hover, or `[]` if it has none. */
  @step
  async getActionButtons(): Promise<ViewItemAction[]> {
    return (await buttonsIn(targetOf(this), locators().TreeItem.actionLabel).now()).map(
      ({ target }) => new ViewItemAction(new LiveElement(target), this),
    );
  }

  /**
   * Finds one of the row's inline buttons, or resolves to `undefined` if there is none.
   * @param label the whole label, with or without the shortcut that follows it
   */
  @step
  async getActionButton(label: string): Promise<ViewItemAction | undefined> {
    const button = await findButton(targetOf(this), locators().TreeItem.actionLabel, label);
    return button && new ViewItemAction(new LiveElement(button.target), this);
  }

  /** Whether the row's checkbox is ticked. It throws if the row has no checkbox. */
  @step
  async isChecked(): Promise<boolean> {
    return (await readOne(checkboxOf(this), fields.attribute('aria-checked'))) === 'true';
  }

  /** Clicks the row's checkbox unless it is in that state, and waits until it is. It throws if there is no checkbox. */
  @step
  async setChecked(checked: boolean): Promise<void> {
    await setToggle(checkboxOf(this), checked);
  }

  /** Drags the row onto another with the real mouse. It does not check that the tree has accepted the drop. */
  @step
  async dragTo(destination: TreeItem): Promise<void> {
    await drag(targetOf(this), targetOf(destination));
  }

  /** The result of `getChildren` as plain elements, for a subclass to wrap. The locator is ignored. */
  protected async getChildItems(_locator?: By): Promise<WebElement[]> {
    return this.getChildren();
  }

  /** The arrow that expands and collapses the row. It is not looked up until it is used. */
  protected findTwistie(): Promise<WebElement> {
    return Promise.resolve(new LiveElement(targetOf(this).part('arrow', locators().TreeItem.twistie)));
  }

  #toItem(row: TreeRow): TreeItem {
    return (this.getEnclosingElement() as TreeSection).itemFor(row.target);
  }
}

/** A row of a tree that an extension contributes. The methods of `CustomTreeSection` return these. */
export class CustomTreeItem extends TreeItem {
  /** Wraps a row's element. Tests use the section's `findItem` instead. */
  constructor(element: WebElement, viewPart: TreeSection) {
    super(element, viewPart);
  }

  /**
   * The row's tooltip, which by default is its label, or `''` if there is none. Where it may be Markdown or come from
   * `resolveTreeItem`, the real mouse rests on the row to show it.
   */
  override async getTooltip(): Promise<string> {
    return (await super.getTooltip()) ?? '';
  }

  /** The fainter text after the label, which an extension sets as `TreeItem.description`, or `''` if there is none. */
  override async getDescription(): Promise<string> {
    return (await super.getDescription()) ?? '';
  }
}

/** A file or a folder in the Explorer. The methods of `DefaultTreeSection` return these. */
export class DefaultTreeItem extends TreeItem {
  /** Wraps a row's element. Tests use the section's `findItem` instead. */
  constructor(element: WebElement, viewPart: TreeSection) {
    super(element, viewPart);
  }

  /** The path of the file or folder, followed by the tooltips of its decorations. */
  override async getTooltip(): Promise<string> {
    return (await super.getTooltip()) ?? '';
  }
}
