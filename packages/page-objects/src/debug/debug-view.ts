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

/** Older versions have a select box there, and newer ones a button that opens a list. */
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

/** The "Run and Debug" view. */
export class DebugView extends SideBarView {
  @step
  async getLaunchConfiguration(): Promise<string> {
    const box = await selectBoxOf(this);
    return box ? chosenIn(box) : readText(chooserOf(this), fields.text(locators().DebugView.launchLabel));
  }

  /** All that the list offers: the configurations first, then entries such as "Add Configuration...". */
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

  @step
  async selectLaunchConfiguration(title: string): Promise<void> {
    const box = await selectBoxOf(this);
    await (box
      ? choose(box, title)
      : withListOpen(this, async (entries) => click((await entries.get(title)).target, { mayRunExtension: true })));
  }

  /** Clicks the start button. `DebugToolbar.create` waits for the session. */
  @step
  async start(): Promise<void> {
    await click(targetOf(this).part('start button', locators().DebugView.startButton), { mayRunExtension: true });
  }

  getVariablesSection(): Promise<DebugVariableSection> {
    return this.#section('variables section', locators().DebugView.variables, DebugVariableSection);
  }

  getBreakpointSection(): Promise<DebugBreakpointSection> {
    return this.#section('breakpoints section', locators().DebugView.breakpoints, DebugBreakpointSection);
  }

  getCallStackSection(): Promise<DebugCallStackSection> {
    return this.#section('call stack section', locators().DebugView.callStack, DebugCallStackSection);
  }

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
