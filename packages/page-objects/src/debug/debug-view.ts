import { Key, type Locator } from 'selenium-webdriver';
import { actionWidget, entriesIn } from '../controls/action-widget';
import { choose, chosenIn, optionsOf } from '../controls/select-box';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { pressShortcut } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText, untilGone, untilShown } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { SideBarView } from '../side-bar/side-bar-view';
import type { ViewSection, ViewSectionConstructor } from '../side-bar/view-section';
import { DebugBreakpointSection, DebugCallStackSection, DebugVariableSection, WatchSection } from './debug-sections';

function chooserOf(view: DebugView): Target {
  const advice = 'The view has it only when the workspace has a launch configuration.';
  return targetOf(view).part('choice of launch configurations', locators().DebugView.launchCombo, { advice });
}

/** The select box of launch configurations, or undefined in newer versions, which have a button that opens a list. */
async function selectBoxOf(view: DebugView): Promise<Target | undefined> {
  const { constructor: box } = locators().SelectBox;
  return (await readFlag(chooserOf(view), fields.has(box))) ? chooserOf(view).part('select box', box) : undefined;
}

async function withListOpen<T>(
  view: DebugView,
  work: (entries: ReturnType<typeof entriesIn>) => Promise<T>,
): Promise<T> {
  const list = actionWidget('list of launch configurations');
  await click(chooserOf(view));
  await untilShown(list);
  try {
    return await work(entriesIn(list));
  } catch (error) {
    await pressShortcut(Key.ESCAPE);
    throw error;
  } finally {
    await untilGone(list);
  }
}

/**
 * The "Run and Debug" view. Open it with `openView()` on the activity bar's control of that name; `new DebugView()`
 * stands for it while it is open.
 */
export class DebugView extends SideBarView {
  /** The name of the selected launch configuration. It throws if the workspace has no launch configuration. */
  @step
  async getLaunchConfiguration(): Promise<string> {
    const box = await selectBoxOf(this);
    return box ? chosenIn(box) : readText(chooserOf(this), fields.text(locators().DebugView.launchLabel));
  }

  /**
   * Everything in the drop-down of launch configurations: the configurations first, then entries such as "Add
   * Configuration...". It may open the drop-down for a moment, and throws if the workspace has no launch configuration.
   */
  @step
  async getLaunchConfigurations(): Promise<string[]> {
    const box = await selectBoxOf(this);
    if (box) return optionsOf(box);
    return withListOpen(this, async (entries) => {
      const labels = (await entries.all()).map(({ label }) => label);
      await pressShortcut(Key.ESCAPE);
      return labels;
    });
  }

  /** Picks the launch configuration with that whole name from the drop-down. It throws if there is none. */
  @step
  async selectLaunchConfiguration(title: string): Promise<void> {
    const box = await selectBoxOf(this);
    await (box
      ? choose(box, title)
      : withListOpen(this, async (entries) => click((await entries.get(title)).target, { mayRunExtension: true })));
  }

  /** Clicks the start button. It does not wait for the session to start: `DebugToolbar.create` does. */
  @step
  async start(): Promise<void> {
    await click(targetOf(this).part('start button', locators().DebugView.startButton), { mayRunExtension: true });
  }

  /** The Variables section. It throws if the view does not have that section at present. */
  getVariablesSection(): Promise<DebugVariableSection> {
    return this.#section('variables section', locators().DebugView.variables, DebugVariableSection);
  }

  /** The Breakpoints section. It throws if the view does not have that section at present. */
  getBreakpointSection(): Promise<DebugBreakpointSection> {
    return this.#section('breakpoints section', locators().DebugView.breakpoints, DebugBreakpointSection);
  }

  /** The Call Stack section. It throws if the view does not have that section at present. */
  getCallStackSection(): Promise<DebugCallStackSection> {
    return this.#section('call stack section', locators().DebugView.callStack, DebugCallStackSection);
  }

  /** The Watch section. It throws if the view does not have that section at present. */
  getWatchSection(): Promise<WatchSection> {
    return this.#section('watch section', locators().DebugView.watch, WatchSection);
  }

  @step
  async #section<T extends ViewSection>(name: string, locator: Locator, type: ViewSectionConstructor<T>): Promise<T> {
    const section = targetOf(this).part(name, locator);
    await readFlag(section, fields.shown());
    return new type(new LiveElement(section), this.getContent());
  }
}
