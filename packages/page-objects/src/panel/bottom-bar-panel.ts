import { AbstractElement } from '../abstract-element';
import { activateTab } from '../controls/buttons';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { Miss, quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { isShownNow, readFlag, until, untilGone, untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { openMenu } from '../menus/context-menu';
import { arrange } from '../workbench/arrange';
import { DebugConsoleView } from './debug-console-view';
import { OutputView } from './output-view';
import { panel } from './panel';
import { ProblemsView } from './problems-view';
import { TerminalView } from './terminal-view';

async function show<View extends AbstractElement>(view: View, command: string): Promise<View> {
  if (!(await isShownNow(targetOf(view)))) await arrange(command);
  await untilShown(targetOf(view));
  return view;
}

/** The chosen one takes the place of another tab. */
async function chooseHiddenTab(more: Target, title: string): Promise<void> {
  const menu = await openMenu(more);
  const items = await menu.getItems();
  // An item ends in the number on its tab's badge.
  const labels = (await Promise.all(items.map((item) => item.getLabel()))).map((label) =>
    label.replace(/ \(\d+\)$/, ''),
  );
  const item = bestMatch(items, (each) => labels[items.indexOf(each)] ?? '', title, { anyCase: true });
  if (item) return void (await item.select());
  await menu.close();
  throw new Miss(`No tab ${quote(title)} in the panel`, {
    details: [`Its menu of further tabs has: ${quoteAll(labels)}`],
  }).toError();
}

/** The panel below the editors. The built-in views are opened by command, so that works in any display language. */
export class BottomBarPanel extends AbstractElement {
  constructor() {
    super(new LiveElement(panel()));
  }

  @step
  async toggle(open: boolean): Promise<void> {
    await (open ? show(this, 'workbench.action.togglePanel') : this.closePanel());
  }

  /** Clicks its close button, if it is open. */
  @step
  async closePanel(): Promise<void> {
    if (!(await isShownNow(targetOf(this)))) return;
    await click(targetOf(this).part('close button', locators().BottomBarPanel.closeAction));
    await untilGone(targetOf(this));
  }

  @step
  async openProblemsView(): Promise<ProblemsView> {
    return show(new ProblemsView(this), 'workbench.panel.markers.view.focus');
  }

  @step
  async openOutputView(): Promise<OutputView> {
    return show(new OutputView(this), 'workbench.panel.output.focus');
  }

  @step
  async openDebugConsoleView(): Promise<DebugConsoleView> {
    return show(new DebugConsoleView(this), 'workbench.panel.repl.view.focus');
  }

  @step
  async openTerminalView(): Promise<TerminalView> {
    return show(new TerminalView(this), 'terminal.focus');
  }

  maximize(): Promise<void> {
    return this.#resize(true);
  }

  restore(): Promise<void> {
    return this.#resize(false);
  }

  /** Opens the panel, and clicks the tab with that title in any case, or its item in the menu of further tabs. */
  @step
  async openTab(title: string): Promise<void> {
    await this.toggle(true);
    const { tabItem, tabLabel, moreTabs } = locators().BottomBarPanel;
    const tabs = new Collection({
      owner: targetOf(this),
      noun: 'tab',
      each: tabItem,
      fields: { label: fields.joinedText(tabLabel) },
    });
    const more = targetOf(this).part('button for more tabs', moreTabs, { closable: true });
    if (!(await tabs.find(title, { anyCase: true })) && (await isShownNow(more))) await chooseHiddenTab(more, title);
    await activateTab((await tabs.get(title, { anyCase: true })).target);
  }

  @step
  async #resize(maximized: boolean): Promise<void> {
    await this.toggle(true);
    const { resize, maximizedClass } = locators().BottomBarPanel;
    const [workbench, state] = [
      Target.inWorkbench('workbench', locators().Workbench.constructor),
      fields.hasClass(maximizedClass),
    ];
    if ((await readFlag(workbench, state)) === maximized) return;
    await click(targetOf(this).part('maximize button', resize));
    await until(workbench, state, (value) => (value !== null) === maximized, 'has not resized the panel');
  }
}
