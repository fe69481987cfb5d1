import { Collection, type Item } from '../engine/collection';
import { boxOf, fields } from '../engine/fields';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

export type TabFields = Record<'label' | 'resource' | 'path' | 'active' | 'dirty' | 'pinned', Field>;
export type Tab = Item<TabFields>;
type GroupFields = Record<'box' | 'active', Field>;
export type Group = Item<GroupFields>;

export function editorArea(): Target {
  return Target.inWorkbench('editor area', locators().EditorView.constructor);
}

/** The editor group that is active when the returned Target is first used. */
export function activeGroupIn(area: Target): Target {
  return area.part('active editor group', locators().EditorView.activeGroup);
}

export function groupsOf(area: Target): Collection<GroupFields> {
  const groupFields = { box: fields.box(), active: fields.hasClass('active') };
  return new Collection({
    owner: area,
    noun: 'editor group',
    each: locators().EditorView.editorGroup,
    fields: groupFields,
    identity: 'node',
  });
}

export function leftToRight(groups: readonly Group[]): Group[] {
  const leftOf = ({ values }: Group): number => boxOf(values.box).x;
  return groups.toSorted((first, second) => leftOf(first) - leftOf(second));
}

export function tabFields(): TabFields {
  const { tabName, tabResource, tabTooltip, tabPathPattern } = locators().EditorView;
  return {
    label: fields.joinedText(tabName),
    resource: fields.attribute(tabResource),
    path: fields.attribute('aria-label', tabTooltip, tabPathPattern),
    active: fields.hasClass('active'),
    dirty: fields.hasClass('dirty'),
    pinned: fields.hasClass('sticky'),
  };
}

/**
 * The tabs of a group. A tab is identified by its resource, since its title can change and VS Code reuses a tab's DOM
 * node for other tabs.
 */
export function tabsIn(owner: Target): Collection<TabFields> {
  return new Collection({
    owner,
    noun: 'tab',
    each: locators().EditorView.tab,
    fields: tabFields(),
    identity: ['resource', 'path'],
  });
}
