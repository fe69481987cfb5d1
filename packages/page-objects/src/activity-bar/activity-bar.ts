import type { Locator, WebElement } from 'selenium-webdriver';
import { ensureState, type WantedState } from '../controls/buttons';
import { badgeOf, chooseHiddenTab, hasHiddenTabs, hiddenTabsOf } from '../controls/view-tabs';
import { DebugView } from '../debug/debug-view';
import { step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch, checkUnambiguous } from '../engine/matching';
import { quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow, read, readText, untilShown } from '../engine/read';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from '../menus/context-menu';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { NewScmView } from '../scm/scm-view';
import { SearchView } from '../search/search-view';
import { SideBarView } from '../side-bar/side-bar-view';
import { TestingView } from '../testing/testing-view';

type ControlFields = Record<'label' | 'title' | 'icon', Field>;

function controlFields(): ControlFields {
  const { label, itemLabel, namePattern } = locators().ActivityBar;
  return {
    label: fields.attribute(label, itemLabel, namePattern),
    title: fields.attribute(label, itemLabel),
    icon: fields.attribute('class', itemLabel),
  };
}

function controlsIn(bar: ActivityBar, each: Locator): Collection<ControlFields> {
  return new Collection({ owner: targetOf(bar), noun: 'item', each, fields: controlFields() });
}

function known(controls: readonly Item<ControlFields>[], name: string): Item<ControlFields> | undefined {
  const icon = locators().ActivityBar.icons[name];
  return (
    bestMatch(controls, ({ label }) => label, name) ??
    controls.find(({ values }) => icon && values.icon?.split(' ').includes(icon))
  );
}

function firstStartingWith<T>(items: readonly T[], titleOf: (item: T) => string, name: string): T | undefined {
  const alike = items.filter((item) => name !== '' && titleOf(item).startsWith(name));
  checkUnambiguous(
    name,
    alike.map((item) => titleOf(item).replace(new RegExp(locators().ActivityBar.namePattern), '$1')),
  );
  return alike[0];
}

function named(controls: readonly Item<ControlFields>[], name: string): Item<ControlFields> | undefined {
  return known(controls, name) ?? firstStartingWith(controls, ({ values }) => values.title ?? '', name);
}

const names = new WeakMap<ViewControl, string>();

/** @param icon its icon, if that is in the bar now */
function controlFor(bar: ActivityBar, name: string, icon?: Target): ViewControl {
  const key = [{ field: controlFields().label, value: name }];
  const segment = { query: requireQuery(locators().ActivityBar.viewControl), key };
  const advice = 'The bar has no room for its icon. openView() brings that back.';
  const target = icon ?? new Target({ name: `item ${quote(name)}`, parent: targetOf(bar), segment, advice });
  const control = new ViewControl(new LiveElement(target), bar);
  names.set(control, name);
  return control;
}

function barOf(control: ViewControl): Target {
  return targetOf(control.getEnclosingElement());
}

/** Its name, if it is in the menu of further views now. An icon moves there and back as others come and go. */
async function nameInMenu(control: ViewControl): Promise<string | undefined> {
  const name = names.get(control);
  const isHidden =
    name !== undefined && !(await isShownNow(targetOf(control))) && (await hasHiddenTabs(barOf(control)));
  return isHidden ? name : undefined;
}

/** The bar of icons beside the side bar. The built-in ones answer to their English names in any display language. */
export class ActivityBar extends ElementWithContextMenu {
  constructor() {
    super(new LiveElement(Target.inWorkbench('activity bar', locators().ActivityBar.constructor)));
  }

  /** Its icons, followed by the views that there is no room for. Their menu is opened for a moment. */
  @step
  async getViewControls(): Promise<ViewControl[]> {
    const shown = await controlsIn(this, locators().ActivityBar.viewControl).all();
    const hidden = await hiddenTabsOf(targetOf(this));
    return [...shown.map(({ label }) => label), ...hidden].map((name, index) =>
      controlFor(this, name, shown[index]?.target),
    );
  }

  /** The control with that name, or else the first whose title starts with it. It may be one that there is no room for. */
  @step
  async getViewControl(name: string): Promise<ViewControl | undefined> {
    const controls = controlsIn(this, locators().ActivityBar.viewControl);
    // An exact name in the menu beats the start of a title in the bar.
    const isShown = known(await controls.now(), name) !== undefined;
    const hidden = isShown ? [] : await hiddenTabsOf(targetOf(this));
    const exact = bestMatch(hidden, String, name);
    const found = exact ? undefined : await controls.choose((shown) => named(shown, name));
    if (found) return controlFor(this, found.label, found.target);
    const title = exact ?? firstStartingWith(hidden, String, name);
    return title === undefined ? undefined : controlFor(this, title);
  }

  @step
  async getGlobalActions(): Promise<ActionsControl[]> {
    return (await controlsIn(this, locators().ActivityBar.globalAction).all()).map(
      ({ target }) => new ActionsControl(new LiveElement(target), this),
    );
  }

  @step
  async getGlobalAction(name: string): Promise<ActionsControl | undefined> {
    const found = await controlsIn(this, locators().ActivityBar.globalAction).choose((controls) =>
      named(controls, name),
    );
    return found && new ActionsControl(new LiveElement(found.target), this);
  }
}

async function setOpen(control: Target, open: boolean): Promise<void> {
  const goal: WantedState = {
    field: fields.hasClass(locators().ViewControl.klass),
    holds: (value) => (value !== null) === open,
    failure: `has not ${open ? 'opened' : 'closed'} its view`,
  };
  await ensureState(control, goal, () => click(control, { mayRunExtension: true }));
}

export class ViewControl extends ElementWithContextMenu {
  constructor(element: WebElement, bar: ActivityBar) {
    super(element, bar);
  }

  /** Clicks it unless its view is open. For source control, debugging, search and testing, the view is of that class. */
  @step
  async openView(): Promise<SideBarView> {
    const name = await nameInMenu(this);
    if (name !== undefined) await chooseHiddenTab(barOf(this), name);
    await setOpen(targetOf(this), true);
    const view = new SideBarView();
    await untilShown(targetOf(view));
    const { scmId, debugId, searchId, testingId } = locators().ViewControl;
    const shows = await read(targetOf(view), {
      scm: fields.shown(scmId),
      debug: fields.shown(debugId),
      search: fields.shown(searchId),
      testing: fields.shown(testingId),
    });
    if (shows.scm) return new NewScmView();
    if (shows.debug) return new DebugView();
    if (shows.search) return new SearchView();
    return shows.testing ? new TestingView() : view;
  }

  /** Clicks it if its view is open. */
  @step
  async closeView(): Promise<void> {
    // The icon of an open view is always in the bar.
    if ((await nameInMenu(this)) === undefined) await setOpen(targetOf(this), false);
  }

  /** Clicks its icon, or its item in the menu of further views. */
  @step
  override async click(): Promise<void> {
    const name = await nameInMenu(this);
    await (name === undefined ? super.click() : chooseHiddenTab(barOf(this), name));
  }

  /** The number on its icon, if it has one. With no room for the icon, that is an error: open the view first. */
  @step
  async getBadge(): Promise<string | undefined> {
    return badgeOf(targetOf(this));
  }

  /** Its name, with its shortcut and its badge if its icon is in the bar. */
  @step
  async getTitle(): Promise<string> {
    return (await nameInMenu(this)) ?? readText(targetOf(this), controlFields().title);
  }
}

/** "Accounts" or "Manage". */
export class ActionsControl extends ElementWithContextMenu {
  constructor(element: WebElement, bar: ActivityBar) {
    super(element, bar);
  }

  @step
  async openActionMenu(): Promise<ContextMenu> {
    return openMenu(targetOf(this));
  }

  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), controlFields().title);
  }
}
