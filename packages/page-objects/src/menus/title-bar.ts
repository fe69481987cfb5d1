import { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readText } from '../engine/read';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { type ContextMenu, openMenu } from './context-menu';
import { Menu, MenuItem } from './menu';

const advice = 'The web host and macOS have no such buttons in the page.';

function labelField(): Field {
  return fields.attribute(locators().TitleBar.itemLabel);
}

/** The title bar and its menus. On macOS the menus are the system's: see `MacTitleBar`. */
export class TitleBar extends Menu {
  constructor() {
    super(new LiveElement(Target.inWorkbench('title bar', locators().TitleBar.constructor)));
  }

  @step
  async getItem(name: string): Promise<TitleBarItem | undefined> {
    const item = await this.#items().find(name);
    return item && new TitleBarItem(item.label, this);
  }

  /** The menus that fit into the bar. */
  @step
  async getItems(): Promise<TitleBarItem[]> {
    return (await this.#items().all()).map(({ label }) => new TitleBarItem(label, this));
  }

  @step
  async getTitle(): Promise<string> {
    return readText(targetOf(this), fields.joinedText(locators().TitleBar.title));
  }

  getWindowControls(): WindowControls {
    return new WindowControls(this);
  }

  #items(): Collection<{ label: Field }> {
    return new Collection({
      owner: targetOf(this),
      noun: 'menu',
      each: locators().TitleBar.itemElement,
      fields: { label: labelField() },
    });
  }
}

export class TitleBarItem extends MenuItem {
  constructor(label: string, parent: Menu) {
    const found = {
      query: requireQuery(locators().TitleBar.itemElement),
      key: [{ field: labelField(), value: label }],
    };
    super(
      new LiveElement(new Target({ name: `menu ${JSON.stringify(label)}`, parent: targetOf(parent), segment: found })),
      parent,
    );
    this.parent = parent;
    this.label = label;
  }

  @step
  override async select(): Promise<ContextMenu> {
    return openMenu(targetOf(this).part('title', locators().TitleBar.itemTitle));
  }
}

/** The buttons of the window frame. Only desktop VS Code on Linux and Windows draws them. */
export class WindowControls extends AbstractElement {
  constructor(bar: TitleBar = new TitleBar()) {
    super(
      new LiveElement(targetOf(bar).part('window controls', locators().WindowControls.constructor, { advice })),
      bar,
    );
  }

  minimize(): Promise<void> {
    return this.#press('minimize');
  }

  maximize(): Promise<void> {
    return this.#press('maximize');
  }

  restore(): Promise<void> {
    return this.#press('restore');
  }

  /** This ends the session. */
  close(): Promise<void> {
    return this.#press('close');
  }

  @step
  async #press(button: 'minimize' | 'maximize' | 'restore' | 'close'): Promise<void> {
    await click(targetOf(this).part(`${button} button`, locators().WindowControls[button], { advice }));
  }
}
