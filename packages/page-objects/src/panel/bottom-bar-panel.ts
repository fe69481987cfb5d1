import type { AbstractElement } from '../abstract-element';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { isShownNow, readFlag, until, untilGone, untilShown } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { TabbedPart } from '../side-bar/tabbed-part';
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

/** The panel below the editors. The built-in views are opened by command, so that works in any display language. */
export class BottomBarPanel extends TabbedPart {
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

  @step
  async #resize(maximized: boolean): Promise<void> {
    await this.toggle(true);
    const { resize, maximizedClass } = locators().BottomBarPanel;
    const workbench = Target.inWorkbench('workbench', locators().Workbench.constructor);
    const state = fields.hasClass(maximizedClass);
    if ((await readFlag(workbench, state)) === maximized) return;
    await click(targetOf(this).part('maximize button', resize));
    await until(workbench, state, (value) => (value !== null) === maximized, 'has not resized the panel');
  }
}
