// What other packages may use of the engine: they attach it to a window, run code under it, and make calls.
import { currentCall } from '../engine/call';
import type { Call } from '../engine/call-state';
import type { EditorWindow, WindowOptions } from '../engine/window';
import { attachWindow as attach } from '../driver/attach';

export { asStep, asWait } from '../engine/call';
export { usersPlacesIn } from '../engine/call-site';
export { noteFileChange } from '../engine/file-changes';
export { type Leniency, tolerate } from '../engine/leniency';
export { raceTimeout } from '../engine/race-timeout';
export { currentScope, neverSettles, outsideScope, TestScope } from '../engine/scope';
export { Timeline, type TimelineStep, type TracedAction } from '../engine/timeline';
export { type Clock, defaultTimeout, NoEditorError } from '../engine/window';

/** The part of the engine's state for a window that other packages may see. */
export type AttachedWindow = Pick<
  EditorWindow,
  | 'driver'
  | 'engineDriver'
  | 'processId'
  | 'locators'
  | 'callTimeout'
  | 'calls'
  | 'clock'
  | 'failure'
  | 'page'
  | 'host'
  | 'showedDialog'
>;

/** Makes this the window that page objects act on. */
export function attachWindow(options: WindowOptions): AttachedWindow {
  return attach(options);
}

/** The deadline of the `asStep` or `asWait` that the running code is a part of. */
export function currentDeadline(): Pick<Call, 'limitTo' | 'untimed'> {
  return currentCall();
}
