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

export type ViewSectionConstructor<T extends ViewSection> = new (rootElement: WebElement, tree: ViewContent) => T;

export function sectionTitle(): Field {
  const { title, titlePattern } = locators().ViewSection;
  return fields.joinedText(title, titlePattern);
}

export function sectionExpanded(): Field {
  const { headerExpanded, header } = locators().ViewSection;
  return fields.attribute(headerExpanded, header);
}

/** The side bar, the panel or the secondary side bar: whichever has the section. */
async function partAround(section: Target): Promise<Target> {
  const places = locators().WebviewView.areas.map((area, index) => [index, fields.placeOfOwner(area)] as const);
  const found = await read(section, Object.fromEntries(places));
  const part = areasOfViews().find((_area, index) => found[index] === '0');
  return part ?? Target.inWorkbench('side bar', locators().SideBarView.constructor);
}

/** The only section of a view has no header: its buttons are in the heading of the part that shows it. */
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

/** A row of a section. */
export abstract class ViewItem extends ElementWithContextMenu {
  /** Clicks it. A key that the test holds down stays down. */
  @step
  async select(): Promise<void> {
    await click(targetOf(this), { mayRunExtension: true, withHeldKeys: true });
  }
}

/** One collapsible part of a view. */
export abstract class ViewSection extends AbstractElement {
  constructor(panel: WebElement, content: ViewContent) {
    super(panel, content);
  }

  abstract getVisibleItems(): Promise<ViewItem[]>;

  abstract findItem(label: string, maxLevel?: number): Promise<ViewItem | undefined>;

  abstract openItem(...path: string[]): Promise<ViewItem[]>;

  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), sectionTitle());
  }

  @step
  async expand(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await setSectionExpanded(targetOf(this), true);
  }

  @step
  async collapse(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    await setSectionExpanded(targetOf(this), false);
  }

  @step
  async isExpanded(): Promise<boolean> {
    return (await readOne(targetOf(this), sectionExpanded())) === 'true';
  }

  /** The text that its extension shows above its rows, if there is one. */
  @step
  async getViewMessage(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.text(locators().ViewSection.message))) || undefined;
  }

  /** The text beside its title, if there is one. */
  @step
  async getViewDescription(): Promise<string | undefined> {
    return (await readOne(targetOf(this), fields.joinedText(locators().ViewSection.description))) || undefined;
  }

  /** Whether its progress bar is running. */
  @step
  async hasProgress(): Promise<boolean> {
    const { header, progress, partProgress } = locators().ViewSection;
    const own = await read(targetOf(this), { header: fields.shown(header), progress: fields.shown(progress) });
    if (own.progress || own.header) return own.progress !== null;
    return readFlag(await partAround(targetOf(this)), fields.shown(partProgress));
  }

  /** What it shows while it has no items, if it is showing that. */
  @step
  async findWelcomeContent(): Promise<WelcomeContentSection | undefined> {
    const { welcomeContent } = locators().ViewSection;
    if (!(await readFlag(targetOf(this), fields.shown(welcomeContent)))) return undefined;
    return new WelcomeContentSection(new LiveElement(targetOf(this).part('welcome content', welcomeContent)), this);
  }

  @step
  async getActions(): Promise<ViewPanelAction[]> {
    const { owner, buttons } = await toolbarOf(targetOf(this));
    const shown = await buttons.all();
    const inMenu = (await this.#buttonsBehind(owner)).filter(
      ({ label }) => !shown.some((each) => each.label === label),
    );
    return [
      ...shown.map((button) => this.#toAction(button)),
      ...inMenu.map((button) => new ActionInMenu(button, this)),
    ];
  }

  @step
  async getAction(label: string): Promise<ViewPanelAction | undefined> {
    const { owner, buttons } = await toolbarOf(targetOf(this));
    const shown = await buttons.find(label, { withShortcut: true });
    if (shown) return this.#toAction(shown);
    const inMenu = bestMatch(await this.#buttonsBehind(owner), (each) => each.label, label, { withShortcut: true });
    return inMenu && new ActionInMenu(inMenu, this);
  }

  /** Opens its "…" menu, if it has one. */
  @step
  async moreActions(): Promise<ContextMenu | undefined> {
    await this.expand();
    const { owner } = await toolbarOf(targetOf(this));
    const { moreActions } = locators().ViewSection;
    return (await readFlag(owner, fields.has(moreActions)))
      ? openMenu(owner.part('"…" button', moreActions))
      : undefined;
  }

  /** A narrow heading moves buttons into its "…" menu. The section's hidden header still has them all. */
  async #buttonsBehind(toolbar: Target): Promise<Button[]> {
    const { shrinkingToolbar, button } = locators().ViewSection;
    if (toolbar === targetOf(this) || !(await readFlag(toolbar, fields.has(shrinkingToolbar)))) return [];
    return (await buttonsIn(targetOf(this), button).now()).filter(({ values }) => !values.opensMenu);
  }

  #toAction({ target, label, values }: Button): ViewPanelAction {
    const action = new (values.opensMenu ? ViewPanelActionDropdown : ViewPanelAction)(new LiveElement(target), this);
    // The only section of a view has each button twice. ExTester gives the one in its hidden header, which suites can
    // click only by script. That matters: the one in the heading may pass on the arguments of the view shown before.
    if (target.parent !== targetOf(this) && !values.opensMenu)
      setScriptTarget(action, async () => {
        const hidden = await buttonsIn(targetOf(this), locators().ViewSection.button).now();
        return hidden.find((button) => button.label === label)?.target;
      });
    return action;
  }
}

/** A button in a section's header. It shows only while the section is expanded. */
export class ViewPanelAction extends ActionButtonElementDropdown {
  constructor(element: WebElement, viewPart: ViewSection) {
    super(element, viewPart);
  }

  @step
  async getLabel(): Promise<string> {
    return labelOf(targetOf(this));
  }

  /** It shows only under the pointer, so this waits only until it is there. */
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

export class ViewPanelActionDropdown extends ViewPanelAction {}

/** A button that there was no room for. Its click goes to its item in the "…" menu. */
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
