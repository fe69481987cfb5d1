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

/**
 * The floating toolbar of a debug session, whose methods click its buttons with the real mouse. Get it with
 * `DebugToolbar.create()`, which waits for it to show.
 */
export class DebugToolbar extends AbstractElement {
  /** Stands for the toolbar without waiting for it. See `create`. */
  constructor() {
    super(new LiveElement(Target.inWorkbench('debug toolbar', locators().DebugToolbar.ctor)));
  }

  /**
   * Waits until the toolbar shows, as it does once a debug session starts. It throws when time runs out.
   * @param timeout in ms, 5,000 by default
   */
  static create(timeout: number = appearanceTimeout): Promise<DebugToolbar> {
    return new DebugToolbar().wait(timeout);
  }

  /**
   * Waits until the program is paused, for any reason, and the debug views show where. It throws when time runs out.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @wait
  async waitForBreakPoint(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const paused = fields.shown(locators().DebugToolbar.button('continue'));
    // The toolbar may have been showing a stop that something else had already resumed, so check again after the wait.
    do {
      await until(targetOf(this), paused, Boolean, 'does not show a paused program');
      await untilViewsShowStop();
    } while (!(await peek(targetOf(this), { paused }))?.paused);
  }

  /** Clicks "Continue", and waits for the debugger to respond. To wait for the next stop, call `waitForBreakPoint`. */
  continue(): Promise<void> {
    return this.#pressAndResume('continue');
  }

  /** Clicks "Disconnect", which an attached session has in place of "Stop". It does not wait for the session to end. */
  disconnect(): Promise<void> {
    return this.#press('disconnect');
  }

  /**
   * Clicks "Pause", and waits until the program has paused and the debug views show where, or the session has ended.
   */
  pause(): Promise<void> {
    return this.#pressAndStop('pause');
  }

  /** Clicks "Step Over", and waits until the debug views show the next stop, or the session has ended. */
  stepOver(): Promise<void> {
    return this.#pressAndStop('step-over');
  }

  /** Clicks "Step Into", and waits until the debug views show the next stop, or the session has ended. */
  stepInto(): Promise<void> {
    return this.#pressAndStop('step-into');
  }

  /** Clicks "Step Out", and waits until the debug views show the next stop, or the session has ended. */
  stepOut(): Promise<void> {
    return this.#pressAndStop('step-out');
  }

  /** Clicks "Restart", and waits for the debugger to respond. To wait for the next stop, call `waitForBreakPoint`. */
  restart(): Promise<void> {
    return this.#pressAndResume('restart');
  }

  /** Clicks "Stop". It does not wait for the session to end. */
  stop(): Promise<void> {
    return this.#press('stop');
  }

  @step
  async #press(name: ButtonName): Promise<void> {
    await click(targetOf(this).part(`${name} button`, locators().DebugToolbar.button(name)), { mayRunExtension: true });
  }

  /**
   * Clicks a button, and waits for the adapter to respond and the toolbar to redraw. Until then the toolbar still shows
   * the previous stop, which a wait would mistake for the next one.
   */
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
