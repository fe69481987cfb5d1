import { type EditorFunction, type ExtensionHost, ExtensionHostGoneError } from '@extest-ui/bridge';
import { ask } from './ask';
import { currentCall, withTurn } from './call';
import { checkDeadline, Miss } from './miss';
import { untilReady } from './readiness';
import { currentWindow } from './window';
import { raceTimeout } from './race-timeout';

/** The extension host of the page that the window shows now. */
export function currentHost(): Promise<ExtensionHost> {
  const window = currentWindow();
  if (!window.bridge) throw new Error('This needs the vscode API, which only an editor started by extest provides.');
  return withTurn(async () => {
    await ask({ op: 'restored', args: {} });
    for (;;) {
      const { host } = window;
      // A host that has just replaced another has yet to activate its extensions, so it is not ready.
      if (host && host === window.page?.host) return host;
      await untilReady(window);
    }
  });
}

const noAnswer = new Miss('The extension host has not answered', {
  details: ['An extension may be busy in a loop, or a dialog may be waiting for an answer.'],
});

/**
 * Runs `work`, and retries it in the next extension host if the current host ended before the work began.
 * @param isRepeatable retry even if the work had begun
 */
export async function acrossRestarts<T>(work: () => Promise<T>, isRepeatable: boolean = false): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      const mayRepeat = error instanceof ExtensionHostGoneError && (isRepeatable || !error.mayHaveBegun);
      if (!mayRepeat || currentWindow().failure || currentCall().expired) throw error;
    }
  }
}

/** Runs a function of ours in the extension host, under the current deadline. */
export function inExtensionHost<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
  timeoutMiss: Miss = noAnswer,
): Promise<Result> {
  return acrossRestarts(async () => {
    const host = await currentHost();
    checkDeadline('call the extension host');
    const result = await raceTimeout(currentCall().timeLeft, host.evaluate(fn, ...args), timeoutMiss);
    if (result === timeoutMiss) throw timeoutMiss.with({ retry: 'untilDeadline' }).toError();
    return result as Result;
  });
}

/** Like `inExtensionHost`, but retries if a restart cuts the function off. Use it only where running twice is safe. */
export function inAnyExtensionHost<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  return acrossRestarts(() => inExtensionHost(fn, args), true);
}
