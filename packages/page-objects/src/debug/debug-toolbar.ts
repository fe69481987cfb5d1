import { AbstractElement, appearanceTimeout } from '../abstract-element';
import { currentCall, step, wait } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { peek, until, untilNextChange } from '../engine/read';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { untilAdapterHasAnswered, untilViewsRedrawn, untilViewsShowStop } from './adapter';

type ButtonName = 'continue' | 'disconnect' | 'pause' | 'step-over' | 'step-into' | 'step-out' | 'restart' | 'stop';

/** The floating toolbar of a debug session. Its methods click its buttons; a step returns when the program has stopped again. */
export class DebugToolbar extends AbstractElement {
  constructor() {
    super(new LiveElement(Target.inWorkbench('debug toolbar', locators().DebugToolbar.ctor)));
  }

  /** Waits for it to show. */
  static create(timeout: number = appearanceTimeout): Promise<DebugToolbar> {
    return new DebugToolbar().wait(timeout);
  }

  /** Waits until the program is paused, and the debug views show where. */
  @wait
  async waitForBreakPoint(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const paused = fields.shown(locators().DebugToolbar.button('continue'));
    // Something else may have resumed the program while the toolbar still showed its stop.
    do {
      await until(targetOf(this), paused, Boolean, 'does not show a paused program');
      await untilViewsShowStop();
    } while (!(await peek(targetOf(this), { paused }))?.paused);
  }

  continue(): Promise<void> {
    return this.#pressAndResume('continue');
  }

  disconnect(): Promise<void> {
    return this.#press('disconnect');
  }

  pause(): Promise<void> {
    return this.#pressAndStop('pause');
  }

  stepOver(): Promise<void> {
    return this.#pressAndStop('step-over');
  }

  stepInto(): Promise<void> {
    return this.#pressAndStop('step-into');
  }

  stepOut(): Promise<void> {
    return this.#pressAndStop('step-out');
  }

  restart(): Promise<void> {
    return this.#pressAndResume('restart');
  }

  stop(): Promise<void> {
    return this.#press('stop');
  }

  @step
  async #press(name: ButtonName): Promise<void> {
    await click(targetOf(this).part(`${name} button`, locators().DebugToolbar.button(name)), { mayRunExtension: true });
  }

  /** Until the adapter has answered and the toolbar is redrawn, that still shows the stop before, which would pass for the next. */
  @step
  async #pressAndResume(name: ButtonName): Promise<void> {
    await this.#press(name);
    await untilAdapterHasAnswered();
    await untilViewsRedrawn();
  }

  @step
  async #pressAndStop(name: ButtonName): Promise<void> {
    await this.#pressAndResume(name);
    const states = { shown: fields.shown(), paused: fields.shown(locators().DebugToolbar.button('continue')) };
    // The step may also have ended the program.
    for (
      let state = await peek(targetOf(this), states);
      state?.shown && !state.paused;
      state = await peek(targetOf(this), states)
    ) {
      await untilNextChange(targetOf(this), 'shows a program that is still running');
    }
    await untilViewsShowStop();
  }
}
