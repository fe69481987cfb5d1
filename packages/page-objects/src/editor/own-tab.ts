// An editor that was opened by its title stays with its tab, wherever that goes and whatever comes in front of it.
import { currentCall, withTurn } from '../engine/call';
import { fields } from '../engine/fields';
import { tolerate } from '../engine/leniency';
import { Miss, quote } from '../engine/miss';
import { click } from '../engine/pointer';
import { peek, until, untilNextChange } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { editorArea, groupsOf, type Tab, tabFields, tabsIn } from './layout';

const ownTabs = new WeakMap<Target, OwnTab>();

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

export class OwnTab {
  /** The group that has the tab, for the editor to lie in. The first question about it in a call selects the tab. */
  readonly group: Target;
  /** Of its text document, if it is a plain text editor. */
  uri: string | undefined;
  #lastGroup: Target;
  #checkedIn: unknown;

  constructor(
    group: Target,
    private readonly tab: Tab,
  ) {
    this.#lastGroup = group;
    const reveal = (): Promise<void> => withTurn(() => this.#reveal());
    this.group = new Target({ name: group.name, parent: group.parent, reveal });
    this.group.become(group);
    ownTabs.set(this.group, this);
  }

  static of(group: Target): OwnTab | undefined {
    return ownTabs.get(group);
  }

  /** For when its file is about to get another name. Its editor then follows the front. */
  release(): void {
    ownTabs.delete(this.group);
  }

  /** The tab as it is now, or undefined if it has been closed. */
  async find(): Promise<Tab | undefined> {
    const found = this.#among(await tabsNow(this.#lastGroup));
    if (found) return found;
    for (const { target } of await groupsOf(editorArea()).now()) {
      const moved = this.#among(await tabsNow(target));
      if (!moved) continue;
      this.group.become((this.#lastGroup = target));
      return moved;
    }
    return undefined;
  }

  /** Whether it is open behind another. */
  async isHidden(): Promise<boolean> {
    return (await this.find())?.values.active === null;
  }

  /** A title can change, so it only decides between tabs of one file, such as its text and a diff of it. */
  #among(tabs: readonly Tab[]): Tab | undefined {
    const { label, values: own } = this.tab;
    const alike = tabs.filter(({ values }) => values.resource === own.resource && values.path === own.path);
    return alike.find((tab) => tab.label === label) ?? alike[0];
  }

  /** Clicks the tab, and waits for its document: the group goes on showing the last one while that loads. */
  async show(tab: Tab): Promise<void> {
    const group = this.#lastGroup;
    this.#checkedIn = currentCall().outermostTurn;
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

  /** Only once in a call, whose own action may bring another editor to the front. */
  async #reveal(): Promise<void> {
    const turn = currentCall().outermostTurn;
    if (this.#checkedIn === turn || !ownTabs.has(this.group)) return;
    this.#checkedIn = turn;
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
