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

/** Matches a whole name, or the English name of a built-in item by its icon, which is the same in any language. */
function matchByName(controls: readonly Item<ControlFields>[], name: string): Item<ControlFields> | undefined {
  const icon = locators().ActivityBar.icons[name];
  return (
    bestMatch(controls, ({ label }) => label, name) ??
    controls.find(({ values }) => icon && values.icon?.split(' ').includes(icon))
  );
}

function firstStartingWith<T>(items: readonly T[], titleOf: (item: T) => string, name: string): T | undefined {
  const matches = items.filter((item) => name !== '' && titleOf(item).startsWith(name));
  checkUnambiguous(
    name,
    matches.map((item) => titleOf(item).replace(new RegExp(locators().ActivityBar.namePattern), '$1')),
  );
  return matches[0];
}

function matchByNameOrPrefix(controls: readonly Item<ControlFields>[], name: string): Item<ControlFields> | undefined {
  return matchByName(controls, name) ?? firstStartingWith(controls, ({ values }) => values.title ?? '', name);
}

const names = new WeakMap<ViewControl, string>();

/** @param icon the control's icon, unless the control is in the overflow menu */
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

/**
 * The control's name if it is in the overflow menu now, or else undefined. It has to be checked at each use, since an
 * icon moves between the bar and the menu as other icons come and go.
 */
async function nameInMenu(control: ViewControl): Promise<string | undefined> {
  const name = names.get(control);
  const isHidden =
    name !== undefined && !(await isShownNow(targetOf(control))) && (await hasHiddenTabs(barOf(control)));
  return isHidden ? name : undefined;
}

/**
 * The bar of icons beside the side bar. Get it with `new ActivityBar()` or `Workbench.getActivityBar()`. Built-in items
 * can be found by their English names in any display language.
 */
export class ActivityBar extends ElementWithContextMenu {
  /** Stands for the window's activity bar. Nothing is looked up until a method is called. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('activity bar', locators().ActivityBar.constructor)));
  }

  /**
   * The controls of all view containers: the icons in the bar, in order, then those in its overflow menu. If there is
   * such a menu, it is opened with the mouse and closed again.
   */
  @step
  async getViewControls(): Promise<ViewControl[]> {
    const shown = await controlsIn(this, locators().ActivityBar.viewControl).all();
    const hidden = await hiddenTabsOf(targetOf(this));
    return [...shown.map(({ label }) => label), ...hidden].map((name, index) =>
      controlFor(this, name, shown[index]?.target),
    );
  }

  /**
   * Finds the control of a view container, in the bar or in its overflow menu, which it may open for a moment. It
   * resolves to `undefined` if there is none.
   * @param name the whole name, such as `Explorer`, or failing that the start of a title. A start that fits several is
   * an error in strict mode; otherwise the first is taken.
   */
  @step
  async getViewControl(name: string): Promise<ViewControl | undefined> {
    const controls = controlsIn(this, locators().ActivityBar.viewControl);
    // An exact name in the menu beats the start of a title in the bar.
    const isShown = matchByName(await controls.now(), name) !== undefined;
    const hidden = isShown ? [] : await hiddenTabsOf(targetOf(this));
    const exact = bestMatch(hidden, String, name);
    const found = exact ? undefined : await controls.choose((shown) => matchByNameOrPrefix(shown, name));
    if (found) return controlFor(this, found.label, found.target);
    const title = exact ?? firstStartingWith(hidden, String, name);
    return title === undefined ? undefined : controlFor(this, title);
  }

  /** The buttons at the end of the bar, such as "Accounts" and "Manage", in order. */
  @step
  async getGlobalActions(): Promise<ActionsControl[]> {
    return (await controlsIn(this, locators().ActivityBar.globalAction).all()).map(
      ({ target }) => new ActionsControl(new LiveElement(target), this),
    );
  }

  /**
   * Finds a button at the end of the bar, or resolves to `undefined` if there is none.
   * @param name the whole name, such as `Manage`, or failing that the start of a title
   */
  @step
  async getGlobalAction(name: string): Promise<ActionsControl | undefined> {
    const found = await controlsIn(this, locators().ActivityBar.globalAction).choose((controls) =>
      matchByNameOrPrefix(controls, name),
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

/**
 * The icon of a view container in the activity bar, or its entry in the bar's overflow menu.
 * `ActivityBar.getViewControl` returns one.
 */
export class ViewControl extends ElementWithContextMenu {
  /** Wraps an icon's element. Tests use `ActivityBar.getViewControl` instead. */
  constructor(element: WebElement, bar: ActivityBar) {
    super(element, bar);
  }

  /**
   * Clicks the control unless its view is open, and waits until the side bar shows. For those built-in views the result
   * is a `NewScmView`, `DebugView`, `SearchView` or `TestingView`.
   */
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

  /** Clicks the control if its view is open, which hides the side bar, and waits until the view has closed. */
  @step
  async closeView(): Promise<void> {
    // The icon of an open view is always in the bar.
    if ((await nameInMenu(this)) === undefined) await setOpen(targetOf(this), false);
  }

  /** Clicks the icon, or the control's entry in the overflow menu. A click on the icon of an open view closes it. */
  @step
  override async click(): Promise<void> {
    const name = await nameInMenu(this);
    await (name === undefined ? super.click() : chooseHiddenTab(barOf(this), name));
  }

  /**
   * The text of the icon's badge, such as `'3'`, or `undefined` if it has none. It throws while the control is in the
   * overflow menu, so open the view first.
   */
  @step
  async getBadge(): Promise<string | undefined> {
    return badgeOf(targetOf(this));
  }

  /**
   * The icon's accessible label: the view's name, followed by any shortcut and badge description. While the control is
   * in the overflow menu, it is the name alone.
   */
  @step
  async getTitle(): Promise<string> {
    return (await nameInMenu(this)) ?? readText(targetOf(this), controlFields().title);
  }
}

/**
 * A button at the end of the activity bar, such as "Accounts" or "Manage". `ActivityBar.getGlobalAction` returns one.
 */
export class ActionsControl extends ElementWithContextMenu {
  /** Wraps a button's element. Tests use `ActivityBar.getGlobalAction` instead. */
  constructor(element: WebElement, bar: ActivityBar) {
    super(element, bar);
  }

  /** Clicks the button, and waits for its menu to open. */
  @step
  async openActionMenu(): Promise<ContextMenu> {
    return openMenu(targetOf(this));
  }

  /** The button's accessible label: its name, followed by any badge description. */
  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), controlFields().title);
  }
}
