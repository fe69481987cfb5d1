import { type BridgeExports, bridgeId, type EditorFunction, type Foreground } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { Miss, orThrow } from '../engine/miss';
import { observe, retryUntilDeadline } from '../engine/observe';
import type { Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import { raceTimeout } from '../engine/race-timeout';
import { type Look, shapeOf } from './command-end';

/** Neither a terminal's text nor its process leaves a trace in the DOM, so they are polled, at first more often. In ms. */
const interval = { first: 5, longest: 25 };
/** How long one look waits for an extension host that is busy. */
const hostTimeout = 1000;
const noAnswer: Foreground = { state: 'busy', id: 'unknown' };

const activeProcess: EditorFunction<[number], number | undefined> = async ({ commands, window }, limit) => {
  // After a round trip this side has heard which terminal has the focus.
  await commands.executeCommand('noop');
  const terminal = window.activeTerminal;
  if (!terminal || 'pty' in terminal.creationOptions) return undefined;
  return Promise.race([terminal.processId, new Promise<undefined>((resolve) => setTimeout(resolve, limit))]);
};

const foregroundOf: EditorFunction<[string, number], Foreground | undefined> = (vscode, bridge, pid) =>
  (vscode.extensions.getExtension(bridge)?.exports as BridgeExports).foregroundOf?.(pid);

/** Follows one terminal, whichever becomes the active one, and whether it is showing or not. */
export class TerminalWatch {
  /** What it showed when it was last seen open. */
  last: Look | undefined;
  #pid: number | undefined;
  readonly #since = new Map<string, { value: string; time: number }>();

  private constructor(readonly id: string) {}

  static async of(terminal: Target): Promise<TerminalWatch> {
    const id = await observe({ op: 'watchTerminal', args: {}, target: terminal }, (result) =>
      retryUntilDeadline(result),
    );
    return new TerminalWatch(orThrow(id));
  }

  /** Follows its process too. It has to have the focus, since that is all that links it to a terminal of the API. */
  async findProcess(): Promise<void> {
    if (!currentWindow().bridge) return;
    const pid = await inExtensionHost(activeProcess, [currentCall().timeLeft / 2]);
    this.#pid = pid !== undefined && pid > 0 ? pid : undefined;
  }

  /**
   * Looks until `holds`, and resolves to that look, or to `closed`. It gives undefined when the time is up.
   * @param limit in ms, if that is to be before the call's deadline
   */
  async until(holds: (look: Look) => boolean, limit: number = Infinity): Promise<Look | 'closed' | undefined> {
    const call = currentCall();
    const giveUpAt = Date.now() + limit;
    this.#since.clear();
    for (let delay = interval.first; ; delay = Math.min(2 * delay, interval.longest)) {
      const look = await this.look();
      if (look === 'closed' || holds(look)) return look;
      if (call.expired || Date.now() >= giveUpAt) return undefined;
      await ask({ op: 'timer', args: { delay: Math.min(delay, call.timeLeft) } });
    }
  }

  async look(): Promise<Look | 'closed'> {
    // In this order, so that the text is no older than the news of the process.
    const foreground = await this.#foreground();
    const { result: state = 'closed' } = await ask({ op: 'terminalState', args: { id: this.id } });
    if (state === 'reloaded') throw new Miss('The window has reloaded under the terminal', { type: Error }).toError();
    if (state === 'closed') return state;
    const heldFor = this.#ageOf('foreground', foreground);
    const quietFor = Math.min(heldFor, this.#ageOf('text', [state.lines, state.phase, shapeOf(state.line)]));
    return (this.last = { ...state, foreground, heldFor, quietFor });
  }

  /** For an error. */
  get lastOutput(): string[] {
    const lines = this.last?.lastLines ?? [];
    return lines.length > 0 ? ['Its last output:', ...lines.map((line) => `| ${line}`)] : ['It has printed nothing.'];
  }

  async #foreground(): Promise<Foreground | undefined> {
    if (this.#pid === undefined) return undefined;
    // An extension host that is restarting does not end the command.
    const answer = currentWindow()
      .host?.evaluate(foregroundOf, bridgeId, this.#pid)
      .catch(() => noAnswer);
    return answer ? raceTimeout(hostTimeout, answer, noAnswer) : noAnswer;
  }

  #ageOf(name: string, thing: unknown): number {
    const value = JSON.stringify([thing]);
    const now = performance.now();
    const known = this.#since.get(name);
    if (known?.value === value) return now - known.time;
    this.#since.set(name, { value, time: now });
    return 0;
  }
}
