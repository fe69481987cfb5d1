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

/** The tree that a row lies in, read as that row was. */
function treeAround(item: TreeItem): Tree {
  return (item.getEnclosingElement() as TreeSection).treeOfRows();
}

function labelIn(item: TreeItem): Target {
  return targetOf(item).part(targetOf(item).name, locators().TreeItem.label);
}

function checkboxOf(item: TreeItem): Target {
  return targetOf(item).part('checkbox', locators().TreeItem.checkbox);
}

/** A button at the end of a row. */
export class ViewItemAction extends AbstractElement {
  constructor(actionConstructor: By | WebElement, viewItem: TreeItem) {
    super(actionConstructor, viewItem);
  }

  @step
  async getLabel(): Promise<string> {
    return labelOf(targetOf(this));
  }
}

/** A row of a tree. It is known by its label and its ancestors, so it stays the same row when the tree changes around it. */
export abstract class TreeItem extends ViewItem {
  /** For a compact folder, all its names with `/` between them. */
  @step
  async getLabel(): Promise<string> {
    const { label, wholeLabel } = locators().TreeItem;
    // These two are read with the tree's rows, and for most rows they agree.
    const names = await read(targetOf(this), { whole: fields.joinedText(wholeLabel), first: fields.text(label) });
    const whole = names.whole === names.first ? names.whole : await readOne(targetOf(this), fields.text(wholeLabel));
    return (whole ?? names.first ?? '').replace(/\s*\n\s*/g, '');
  }

  /** Its tooltip, which by default is its label. For one in Markdown, or one that is resolved late, the pointer rests on it. */
  @step
  async getTooltip(): Promise<string | undefined> {
    const { tooltip, label } = locators().TreeItem;
    const texts = await read(targetOf(this), {
      plain: fields.attribute('aria-label', tooltip),
      label: fields.text(label),
    });
    // The page has a tooltip of plain text at hand, and the label in place of any other.
    if (!texts.plain || !texts.label || normalise(texts.plain) !== normalise(texts.label)) return texts.plain ?? '';
    const shown = await openTooltip(labelIn(this));
    if (shown instanceof Miss) return texts.plain;
    const text = await shown.getText();
    await shown.close();
    return text;
  }

  /** The badge, colour and tooltip that file decorations give it, if any do. */
  @step
  async getDecoration(): Promise<FileDecoration | undefined> {
    return decorationOf(targetOf(this));
  }

  @step
  async getDescription(): Promise<string | undefined> {
    return readText(targetOf(this), fields.text(locators().TreeItem.description));
  }

  /** Clicks its label, which runs its command or else expands or collapses it. A key that the test holds down stays down. */
  @step
  override async select(): Promise<void> {
    const row = targetOf(this);
    const { label } = locators().TreeItem;
    await click((await readFlag(row, fields.shown(label))) ? labelIn(this) : row, {
      mayRunExtension: true,
      withHeldKeys: true,
    });
  }

  /** While it is being named or renamed, the keys go into the field that it then has. */
  @step
  override async sendKeys(...keys: Array<string | number | Promise<string | number>>): Promise<void> {
    const field = targetOf(this).part('name field', By.css(structure.rowInput), { closable: true });
    const found = await observe({ op: 'read', args: { fields: {} }, target: field }, (values) => values);
    if (found instanceof Miss) return super.sendKeys(...keys);
    await press(field, (await Promise.all(keys.map(async (key) => key))).join(''), { mayRunExtension: true });
  }

  @step
  async isExpandable(): Promise<boolean> {
    return readFlag(targetOf(this), expandedField());
  }

  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), expandedField())) === 'true';
  }

  /** Clicks its arrow, which does not run its command, and waits for its children. */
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

  @step
  async collapse(): Promise<void> {
    await setExpanded(targetOf(this), false);
  }

  /** Expands it to find out. */
  @step
  async hasChildren(): Promise<boolean> {
    return treeAround(this).untilLoaded(targetOf(this));
  }

  /** Expands it, and gives all its children, in view or not. */
  @step
  async getChildren(): Promise<TreeItem[]> {
    return (await treeAround(this).childrenOf(targetOf(this))).map((row) => this.#toItem(row));
  }

  @step
  async findChildItem(name: string): Promise<TreeItem | undefined> {
    const child = bestMatch(await treeAround(this).childrenOf(targetOf(this), name), ({ label }) => label, name);
    return child && this.#toItem(child);
  }

  @step
  async getActionButtons(): Promise<ViewItemAction[]> {
    return (await buttonsIn(targetOf(this), locators().TreeItem.actionLabel).now()).map(
      ({ target }) => new ViewItemAction(new LiveElement(target), this),
    );
  }

  @step
  async getActionButton(label: string): Promise<ViewItemAction | undefined> {
    const button = await findButton(targetOf(this), locators().TreeItem.actionLabel, label);
    return button && new ViewItemAction(new LiveElement(button.target), this);
  }

  /** Whether its checkbox is on. A row with none is an error. */
  @step
  async isChecked(): Promise<boolean> {
    return (await readOne(checkboxOf(this), fields.attribute('aria-checked'))) === 'true';
  }

  @step
  async setChecked(checked: boolean): Promise<void> {
    await setToggle(checkboxOf(this), checked);
  }

  /** Drags it onto another row with the real pointer. */
  @step
  async dragTo(destination: TreeItem): Promise<void> {
    await drag(targetOf(this), targetOf(destination));
  }

  /** The rows of its children, for a subclass to wrap. */
  protected async getChildItems(_locator?: By): Promise<WebElement[]> {
    return this.getChildren();
  }

  protected findTwistie(): Promise<WebElement> {
    return Promise.resolve(new LiveElement(targetOf(this).part('arrow', locators().TreeItem.twistie)));
  }

  #toItem(row: TreeRow): TreeItem {
    return (this.getEnclosingElement() as TreeSection).itemFor(row.target);
  }
}

/** A row of a tree that an extension contributes. */
export class CustomTreeItem extends TreeItem {
  constructor(element: WebElement, viewPart: TreeSection) {
    super(element, viewPart);
  }

  override async getTooltip(): Promise<string> {
    return (await super.getTooltip()) ?? '';
  }

  override async getDescription(): Promise<string> {
    return (await super.getDescription()) ?? '';
  }
}

/** A file or a folder in the Explorer. */
export class DefaultTreeItem extends TreeItem {
  constructor(element: WebElement, viewPart: TreeSection) {
    super(element, viewPart);
  }

  /** Its path, followed by its decorations. */
  override async getTooltip(): Promise<string> {
    return (await super.getTooltip()) ?? '';
  }
}
