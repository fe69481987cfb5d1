import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { ensureState, type Button, buttonsIn, type WantedState, labelOf } from '../controls/buttons';
import { setScriptTarget } from '../driver/send';
import { currentCall, step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch, withoutShortcut } from '../engine/matching';
import { click } from '../engine/pointer';
import { read, readFlag, readOne, readText, until } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from '../menus/context-menu';
import { ActionButtonElementDropdown, ElementWithContextMenu } from '../menus/menu-owners';
import { areasOfViews } from '../webview/frames';
import type { ViewContent } from './view-content';
import { WelcomeContentSection } from './welcome-content';

/** A section class, which `ViewContent.getSection` takes in order to return the section as that class. */
export type ViewSectionConstructor<T extends ViewSection> = new (rootElement: WebElement, tree: ViewContent) => T;

export function sectionTitle(): Field {
  const { title, titlePattern } = locators().ViewSection;
  return fields.joinedText(title, titlePattern);
}

export function sectionExpanded(): Field {
  const { headerExpanded, header } = locators().ViewSection;
  return fields.attribute(headerExpanded, header);
}

/** The part of the workbench that contains the section: the side bar, the panel or the secondary side bar. */
async function partAround(section: Target): Promise<Target> {
  const places = locators().WebviewView.areas.map((area, index) => [index, fields.placeOfOwner(area)] as const);
  const found = await read(section, Object.fromEntries(places));
  const part = areasOfViews().find((_area, index) => found[index] === '0');
  return part ?? Target.inWorkbench('side bar', locators().SideBarView.constructor);
}

/**
 * A section's buttons, and the element that holds them. The only section of a view shows no header: its buttons are in
 * the heading of the side bar or panel.
 */
export async function toolbarOf(section: Target): Promise<{ owner: Target; buttons: ReturnType<typeof buttonsIn> }> {
  if (await readFlag(section, fields.shown(locators().ViewSection.header))) {
    return { owner: section, buttons: buttonsIn(section, locators().ViewSection.button) };
  }
  const heading = (await partAround(section)).part('heading', locators().ViewTitlePart.constructor);
  return { owner: heading, buttons: buttonsIn(heading, locators().ViewTitlePart.action) };
}

export async function setSectionExpanded(section: Target, expanded: boolean): Promise<void> {
  const goal: WantedState = {
    field: sectionExpanded(),
    holds: (value) => (value === 'true') === expanded,
    failure: `has not ${expanded ? 'expanded' : 'collapsed'}`,
  };
  const advice = 'The only section of a view cannot be collapsed.';
  const arrow = section.part('arrow', locators().ViewSection.headerCollapseExpandButton, { advice });
  await ensureState(section, goal, () => click(arrow, { mayRunExtension: expanded }));
}

/** The base class of a row in a view, such as a tree item or an extension. A section's `findItem` returns one. */
export abstract class ViewItem extends ElementWithContextMenu {
  /** Clicks the row with the real mouse. A modifier key that the test is holding down applies to the click. */
  @step
  async select(): Promise<void> {
    await click(targetOf(this), { mayRunExtension: true, withHeldKeys: true });
  }
}

/**
 * One collapsible section of a side bar or of the panel, which the extension API calls a view. `ViewContent.getSection`
 * returns one.
 */
export abstract class ViewSection extends AbstractElement {
  /** Wraps a section's element. Tests use `ViewContent.getSection` instead. */
  constructor(panel: WebElement, content: ViewContent) {
    super(panel, content);
  }

  /** The rows that are scrolled into view, from top to bottom. */
  abstract getVisibleItems(): Promise<ViewItem[]>;

  /**
   * Finds a row by its whole label, or resolves to `undefined` if there is none.
   * @param maxLevel in a tree, the deepest level to look at, counted from 1; 0 means no limit
   */
  abstract findItem(label: string, maxLevel?: number): Promise<ViewItem | undefined>;

  /** Opens the item at the end of a path of labels, and resolves to its children, or to `[]` if it has none. */
  abstract openItem(...path: string[]): Promise<ViewItem[]>;

  /** The title in the section's header as written, even where VS Code shows it in capitals. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), sectionTitle());
  }

  /**
   * Clicks the arrow in the header unless the section is expanded, and waits until it is.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @step
  async expand(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await setSectionExpanded(targetOf(this), true);
  }

  /**
   * Clicks the arrow in the header unless the section is collapsed, and waits until it is. It throws for the only
   * section of a view, which has no header to click.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @step
  async collapse(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await setSectionExpanded(targetOf(this), false);
  }

  /** Whether the section is showing its content at this moment, rather than only its header. */
  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), sectionExpanded())) === 'true';
  }

  /** The text above the rows, which an extension sets as `TreeView.message`, or `undefined` if there is none. */
  @step
  async getViewMessage(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().ViewSection.message))) || undefined;
  }

  /** The text beside the title, which an extension sets as `TreeView.description`, or `undefined` if there is none. */
  @step
  async getViewDescription(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.joinedText(locators().ViewSection.description))) || undefined;
  }

  /**
   * Whether the section's progress bar is running at this moment. For the only section of a view, the progress bar of
   * the side bar or panel counts too.
   */
  @step
  async hasProgress(): Promise<boolean> {
    const { header, progress, partProgress } = locators().ViewSection;
    const own = await read(targetOf(this), { header: fields.shown(header), progress: fields.shown(progress) });
    if (own.progress || own.header) return own.progress !== null;
    return readFlag(await partAround(targetOf(this)), fields.shown(partProgress));
  }

  /** The welcome content that the section shows while it has no items, or `undefined` if none is showing now. */
  @step
  async findWelcomeContent(): Promise<WelcomeContentSection | undefined> {
    const { welcomeContent } = locators().ViewSection;
    if (!(await readFlag(targetOf(this), fields.shown(welcomeContent)))) return undefined;
    return new WelcomeContentSection(new LiveElement(targetOf(this).part('welcome content', welcomeContent)), this);
  }

  /**
   * The buttons in the section's header, in order, including those that show only on hover. For the only section of a
   * view, they are the buttons in the heading above it, followed by any that lack of room has moved into the "…" menu.
   */
  @step
  async getActions(): Promise<ViewPanelAction[]> {
    const { owner, buttons } = await toolbarOf(targetOf(this));
    const shown = await buttons.all();
    const inMenu = (await this.#overflowButtons(owner)).filter(
      ({ label }) => !shown.some((each) => each.label === label),
    );
    return [
      ...shown.map((button) => this.#toAction(button)),
      ...inMenu.map((button) => new ActionInMenu(button, this)),
    ];
  }

  /**
   * Finds one of the buttons that `getActions` lists, or resolves to `undefined` if there is none.
   * @param label the whole label, with or without the shortcut that follows it
   */
  @step
  async getAction(label: string): Promise<ViewPanelAction | undefined> {
    const { owner, buttons } = await toolbarOf(targetOf(this));
    const shown = await buttons.find(label, { withShortcut: true });
    if (shown) return this.#toAction(shown);
    const inMenu = bestMatch(await this.#overflowButtons(owner), (each) => each.label, label, { withShortcut: true });
    return inMenu && new ActionInMenu(inMenu, this);
  }

  /**
   * Expands the section, clicks its "…" button and resolves to the menu, or to `undefined` if it has no such button.
   */
  @step
  async moreActions(): Promise<ContextMenu | undefined> {
    await this.expand();
    const { owner } = await toolbarOf(targetOf(this));
    const { moreActions } = locators().ViewSection;
    return (await readFlag(owner, fields.has(moreActions)))
      ? openMenu(owner.part('"…" button', moreActions))
      : undefined;
  }

  /**
   * The buttons that a narrow heading may have moved into its "…" menu. They are read from the section's hidden header,
   * which still has them all.
   */
  async #overflowButtons(toolbar: Target): Promise<Button[]> {
    const { shrinkingToolbar, button } = locators().ViewSection;
    if (toolbar === targetOf(this) || !(await readFlag(toolbar, fields.has(shrinkingToolbar)))) return [];
    return (await buttonsIn(targetOf(this), button).now()).filter(({ values }) => !values.opensMenu);
  }

  #toAction({ target, label, values }: Button): ViewPanelAction {
    const action = new (values.opensMenu ? ViewPanelActionDropdown : ViewPanelAction)(new LiveElement(target), this);
    // The only section of a view has each button twice: in the heading, and in its own hidden header. ExTester returns
    // the hidden one, which suites can click only by script, so scripts get the hidden one here too. The two can differ
    // in effect: the heading's button may pass its command the arguments of the view that was shown before.
    if (target.parent !== targetOf(this) && !values.opensMenu)
      setScriptTarget(action, async () => {
        const hidden = await buttonsIn(targetOf(this), locators().ViewSection.button).now();
        return hidden.find((button) => button.label === label)?.target;
      });
    return action;
  }
}

/**
 * A button in a section's header, which shows only while the section is expanded. `ViewSection.getAction` returns one.
 */
export class ViewPanelAction extends ActionButtonElementDropdown {
  /** Wraps a button's element. Tests use `ViewSection.getAction` instead. */
  constructor(element: WebElement, viewPart: ViewSection) {
    super(element, viewPart);
  }

  /** The button's accessible label, which may end in its shortcut. */
  @step
  async getLabel(): Promise<string> {
    return labelOf(targetOf(this));
  }

  /**
   * Waits until the button exists, and resolves to it. It need not be visible, since it shows only on hover.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  override async wait(timeout?: number): Promise<this> {
    await this.#untilPresent(timeout);
    return this;
  }

  @step
  async #untilPresent(timeout: number | undefined): Promise<void> {
    currentCall().limitTo(timeout);
    await until(targetOf(this), fields.attribute('class'), () => true, '');
  }
}

/**
 * A button in a section's header that opens a menu, through `open()`. `ViewSection.getAction` returns this class for
 * such a button.
 */
export class ViewPanelActionDropdown extends ViewPanelAction {}

/** A button that lack of room has moved into the "…" menu. Its `click` picks its entry in that menu. */
class ActionInMenu extends ViewPanelAction {
  constructor({ target }: Button, section: ViewSection) {
    super(new LiveElement(target), section);
  }

  @step
  override async click(): Promise<void> {
    const { owner } = await toolbarOf(targetOf(this.getEnclosingElement()));
    const title = withoutShortcut(await this.getLabel());
    await (await openMenu(owner.part('"…" button', locators().ViewSection.moreActions))).select(title);
  }
}
