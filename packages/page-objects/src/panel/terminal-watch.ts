import { type BridgeExports, bridgeId, type EditorFunction, type Foreground } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { currentCall } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { Miss, orThrow } from '../engine/miss';
import { observe, retryUntilDeadline } from '../engine/observe';
import type { Target } from '../engine/target';
import { currentWindow } from '../engine/window';
import { raceTimeout } from '../engine/race-timeout';
import { type TerminalSample, normalisePrompt } from './command-end';

/** Polling intervals in ms, doubling from the first. Neither a terminal's text nor its process shows in the DOM. */
const interval = { first: 5, longest: 25 };
/** How long one sample waits for a busy extension host, in ms. */
const hostTimeout = 1000;
const noAnswer: Foreground = { state: 'busy', id: 'unknown' };

const activeProcess: EditorFunction<[number], number | undefined> = async ({ commands, window }, limit) => {
  // After a round trip to the workbench, `activeTerminal` reflects the latest change of focus.
  await commands.executeCommand('noop');
  const terminal = window.activeTerminal;
  if (!terminal || 'pty' in terminal.creationOptions) return undefined;
  return Promise.race([terminal.processId, new Promise<undefined>((resolve) => setTimeout(resolve, limit))]);
};

const foregroundOf: EditorFunction<[string, number], Foreground | undefined> = (vscode, bridge, pid) =>
  (vscode.extensions.getExtension(bridge)?.exports as BridgeExports).foregroundOf?.(pid);

/** Follows one terminal, even after it is hidden or another becomes the active one. */
export class TerminalWatch {
  /** The last sample that was taken while the terminal was open. */
  last: TerminalSample | undefined;
  #pid: number | undefined;
  readonly #since = new Map<string, { value: string; time: number }>();

  private constructor(readonly id: string) {}

  static async of(terminal: Target): Promise<TerminalWatch> {
    const id = await observe({ op: 'watchTerminal', args: {}, target: terminal }, (result) =>
      retryUntilDeadline(result),
    );
    return new TerminalWatch(orThrow(id));
  }

  /**
   * Starts following the terminal's process too. The terminal has to have the focus, since `activeTerminal` is the only
   * link from its DOM element to a `vscode.Terminal`.
   */
  async findProcess(): Promise<void> {
    if (!currentWindow().bridge) return;
    const pid = await inExtensionHost(activeProcess, [currentCall().timeLeft / 2]);
    this.#pid = pid !== undefined && pid > 0 ? pid : undefined;
  }

  /**
   * Polls until `holds` accepts a sample, and resolves to that sample, to `closed`, or to undefined when time runs out.
   * @param limit in ms, to give up before the call's deadline
   */
  async until(
    holds: (sample: TerminalSample) => boolean,
    limit: number = Infinity,
  ): Promise<TerminalSample | 'closed' | undefined> {
    const call = currentCall();
    const giveUpAt = Date.now() + limit;
    this.#since.clear();
    for (let delay = interval.first; ; delay = Math.min(2 * delay, interval.longest)) {
      const sample = await this.sample();
      if (sample === 'closed' || holds(sample)) return sample;
      if (call.expired || Date.now() >= giveUpAt) return undefined;
      await ask({ op: 'timer', args: { delay: Math.min(delay, call.timeLeft) } });
    }
  }

  async sample(): Promise<TerminalSample | 'closed'> {
    // Read the process first, so that the text is at least as recent as the process's state.
    const foreground = await this.#foreground();
    const { result: state = 'closed' } = await ask({ op: 'terminalState', args: { id: this.id } });
    if (state === 'reloaded') throw new Miss('The window has reloaded under the terminal', { type: Error }).toError();
    if (state === 'closed') return state;
    const sameProcessFor = this.#ageOf('foreground', foreground);
    const quietFor = Math.min(
      sameProcessFor,
      this.#ageOf('text', [state.lines, state.phase, normalisePrompt(state.line)]),
    );
    return (this.last = { ...state, foreground, sameProcessFor, quietFor });
  }

  /** The terminal's last lines, formatted as the details of an error. */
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
