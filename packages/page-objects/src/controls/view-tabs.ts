// The activity bar, the panel and the secondary side bar each have a row of tabs, and a menu for those that do not fit.
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { bestMatch } from '../engine/matching';
import { Miss, quote, quoteAll } from '../engine/miss';
import { isShownNow, readOne } from '../engine/read';
import { type Target, withArticle } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, type ContextMenuItem, openMenu } from '../menus/context-menu';
import { activateTab } from './buttons';

function moreButtonOf(part: Target): Target {
  return part.part('button for more views', locators().BottomBarPanel.moreTabs, { closable: true });
}

export function hasHiddenTabs(part: Target): Promise<boolean> {
  return isShownNow(moreButtonOf(part));
}

async function entriesOf(menu: ContextMenu): Promise<{ title: string; item: ContextMenuItem }[]> {
  // An item may end in the number on its tab's badge.
  const titleOf = async (item: ContextMenuItem): Promise<string> => (await item.getLabel()).replace(/ \(\d+\)$/, '');
  return Promise.all((await menu.getItems()).map(async (item) => ({ title: await titleOf(item), item })));
}

/** The titles of the tabs that do not fit. Only the overflow menu lists them, so it is opened and closed again. */
export async function hiddenTabsOf(part: Target): Promise<string[]> {
  if (!(await hasHiddenTabs(part))) return [];
  const menu = await openMenu(moreButtonOf(part));
  const entries = await entriesOf(menu);
  await menu.close();
  return entries.map(({ title }) => title);
}

/** Opens a view through the overflow menu. Its tab then moves into the row, in place of another. */
export async function chooseHiddenTab(part: Target, title: string): Promise<void> {
  const menu = await openMenu(moreButtonOf(part));
  const entries = await entriesOf(menu);
  const entry = bestMatch(entries, (each) => each.title, title, { anyCase: true });
  if (entry) return void (await entry.item.select());
  await menu.close();
  throw new Miss(`No tab ${quote(title)} in ${withArticle(part.name)}`, {
    details: [`Its menu of further tabs has: ${quoteAll(entries.map((each) => each.title))}`],
  }).toError();
}

export async function badgeOf(tab: Target): Promise<string | undefined> {
  return (await readOne(tab, fields.text(locators().ViewControl.badge))) || undefined;
}

function tabsOf(part: Target): Collection<{ label: Field }> {
  const { tabItem, tabLabel } = locators().BottomBarPanel;
  return new Collection({ owner: part, noun: 'tab', each: tabItem, fields: { label: fields.joinedText(tabLabel) } });
}

export async function openTabIn(part: Target, title: string): Promise<void> {
  const tabs = tabsOf(part);
  if (!(await tabs.find(title, { anyCase: true })) && (await hasHiddenTabs(part))) {
    await chooseHiddenTab(part, title);
    // In a very narrow part there is no room even for the tab of the view that is open.
    if (!(await tabs.find(title, { anyCase: true }))) return;
  }
  await activateTab((await tabs.get(title, { anyCase: true })).target);
}

/** The text of a tab's badge. It throws for a tab in the overflow menu, since that shows no badge to read. */
export async function badgeOfTabIn(part: Target, title: string): Promise<string | undefined> {
  return badgeOf((await tabsOf(part).get(title, { anyCase: true })).target);
}
