// An editor object from `openEditor` stays bound to its tab, even if the tab moves to another group or loses the front.
import { currentCall, withTurn } from '../engine/call';
import { fields } from '../engine/fields';
import { tolerate } from '../engine/leniency';
import { Miss, quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { peek, until, untilNextChange } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { editorArea, groupsOf, type Tab, tabFields, tabsIn } from './layout';

const trackedTabs = new WeakMap<Target, TrackedTab>();

/** Clicks a tab, and waits until it is the active one. */
export async function selectTab(tab: Target): Promise<void> {
  await click(tab.part('title', locators().EditorView.tabTooltip), { mayRunExtension: true });
  await until(tab, tabFields().active, Boolean, 'has not become active');
}

/** The URI of the document that a group is showing, if it shows a plain text editor. */
async function documentShownIn(group: Target): Promise<string | undefined> {
  const { dataUri, plainEditor } = locators().TextEditor;
  return (await peek(group, { uri: fields.attribute(dataUri, plainEditor) }))?.uri ?? undefined;
}

function isDocumentOf({ values }: Tab, uri: string): boolean {
  return (
    decodeURIComponent(uri.replace(/[?#].*/s, ''))
      .split(/[/:]/)
      .at(-1) === values.resource?.split(':').at(-1)
  );
}

async function tabsNow(group: Target): Promise<Tab[]> {
  const tabs = await tabsIn(group).watch((found) => (found instanceof Miss ? [] : found));
  return tabs instanceof Miss ? [] : tabs;
}

/** Follows one tab on behalf of the editor object that `openEditor` has returned. */
export class TrackedTab {
  /** The group that holds the tab, and the parent of the editor's Target. Its first use in a call selects the tab. */
  readonly group: Target;
  /** The URI of the tab's document, if the tab has a plain text editor. */
  uri: string | undefined;
  #lastGroup: Target;
  #lastCheckedTurn: unknown;

  constructor(
    group: Target,
    private readonly tab: Tab,
  ) {
    this.#lastGroup = group;
    const reveal = (): Promise<void> => withTurn(() => this.#reveal());
    this.group = new Target({ name: group.name, parent: group.parent, reveal });
    this.group.become(group);
    trackedTabs.set(this.group, this);
  }

  static of(group: Target): TrackedTab | undefined {
    return trackedTabs.get(group);
  }

  /**
   * Stops following the tab, whose file is about to get another name. The editor object then stands for whatever its
   * group is showing.
   */
  release(): void {
    trackedTabs.delete(this.group);
  }

  /** The tab as it is now, or undefined if it has been closed. */
  async find(): Promise<Tab | undefined> {
    const found = this.#findAmong(await tabsNow(this.#lastGroup));
    if (found) return found;
    for (const { target } of await groupsOf(editorArea()).now()) {
      const moved = this.#findAmong(await tabsNow(target));
      if (!moved) continue;
      this.group.become((this.#lastGroup = target));
      return moved;
    }
    return undefined;
  }

  /** Whether the tab is open, but is not the active tab of its group. */
  async isHidden(): Promise<boolean> {
    return (await this.find())?.values.active === null;
  }

  /**
   * Finds the tab by its resource. A title can change, so it only decides between tabs of one file, such as its text
   * and a diff of it.
   */
  #findAmong(tabs: readonly Tab[]): Tab | undefined {
    const { label, values: original } = this.tab;
    const sameResource = tabs.filter(
      ({ values }) => values.resource === original.resource && values.path === original.path,
    );
    return sameResource.find((tab) => tab.label === label) ?? sameResource[0];
  }

  /**
   * Clicks the tab, and waits for its document: the group goes on showing the previous document while the new one
   * loads.
   */
  async show(tab: Tab): Promise<void> {
    const group = this.#lastGroup;
    this.#lastCheckedTurn = currentCall().outermostTurn;
    const before = tab.values.active ? undefined : await documentShownIn(group);
    await selectTab(tab.target);
    for (;;) {
      const shown = await documentShownIn(group);
      const isOwn = shown !== undefined && isDocumentOf(tab, shown);
      if (isOwn && shown !== before) this.uri = shown;
      if (!shown || shown !== before || isOwn) return;
      await untilNextChange(tab.target, 'has not loaded its document');
    }
  }

  /** Brings the tab to the front, but only once per call: the call's own action may rightly bring up another editor. */
  async #reveal(): Promise<void> {
    const turn = currentCall().outermostTurn;
    if (this.#lastCheckedTurn === turn || !trackedTabs.has(this.group)) return;
    this.#lastCheckedTurn = turn;
    const tab = await this.find();
    if (tab) return tab.values.active ? undefined : this.show(tab);
    const front = (await tabsNow(this.#lastGroup)).find(({ values }) => values.active);
    if (front)
      tolerate({
        problem: `The editor ${quote(this.tab.label)} is no longer open.`,
        fallback: `The call went to ${quote(front.label)}, which is in front.`,
        advice: 'Open an editor by its title again, or use new TextEditor() for whichever is in front.',
      });
  }
}
