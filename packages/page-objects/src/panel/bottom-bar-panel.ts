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

/**
 * The panel below the editors. Get it with `new BottomBarPanel()` or `Workbench.getBottomBar()`. It opens the built-in
 * views by command, so that works in any display language.
 */
export class BottomBarPanel extends TabbedPart {
  /** Stands for the window's panel, and does not open it. */
  constructor() {
    super(new LiveElement(panel()));
  }

  /** Shows the panel through the bridge, or hides it as `closePanel` does, and waits until it is in that state. */
  @step
  async toggle(open: boolean): Promise<void> {
    await (open ? show(this, 'workbench.action.togglePanel') : this.closePanel());
  }

  /** Clicks the panel's close button if it is open, and waits until it has gone. */
  @step
  async closePanel(): Promise<void> {
    if (!(await isShownNow(targetOf(this)))) return;
    await click(targetOf(this).part('close button', locators().BottomBarPanel.closeAction));
    await untilGone(targetOf(this));
  }

  /** Opens the Problems view through the bridge unless it is showing, and waits until it is. */
  @step
  async openProblemsView(): Promise<ProblemsView> {
    return show(new ProblemsView(this), 'workbench.panel.markers.view.focus');
  }

  /** Opens the Output view through the bridge unless it is showing, and waits until it is. */
  @step
  async openOutputView(): Promise<OutputView> {
    return show(new OutputView(this), 'workbench.panel.output.focus');
  }

  /** Opens the Debug Console through the bridge unless it is showing, and waits until it is. */
  @step
  async openDebugConsoleView(): Promise<DebugConsoleView> {
    return show(new DebugConsoleView(this), 'workbench.panel.repl.view.focus');
  }

  /**
   * Opens the Terminal view through the bridge unless it is showing, and waits until it is. It does not wait for the
   * shell to start.
   */
  @step
  async openTerminalView(): Promise<TerminalView> {
    return show(new TerminalView(this), 'terminal.focus');
  }

  /** Shows the panel, clicks its maximise button unless it is maximised, and waits until it is. */
  maximize(): Promise<void> {
    return this.#resize(true);
  }

  /** Shows the panel, clicks its restore button if it is maximised, and waits until it no longer is. */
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
