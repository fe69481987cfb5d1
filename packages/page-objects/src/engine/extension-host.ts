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
      // One that has taken another's place has yet to activate its extensions.
      if (host && host === window.page?.host) return host;
      await untilReady(window);
    }
  });
}

const noAnswer = new Miss('The extension host has not answered', {
  details: ['An extension may be busy in a loop, or a dialog may be waiting for an answer.'],
});

/**
 * Does the work again, in the next extension host, if the last one has ended before it began.
 * @param isRepeatable do so even if it had begun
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
  silence: Miss = noAnswer,
): Promise<Result> {
  return acrossRestarts(async () => {
    const host = await currentHost();
    checkDeadline('call the extension host');
    const result = await raceTimeout(currentCall().timeLeft, host.evaluate(fn, ...args), silence);
    if (result === silence) throw silence.with({ retry: 'untilDeadline' }).toError();
    return result as Result;
  });
}

/** The same for a function that does no harm if it runs twice, and so is run again if a restart cuts it off. */
export function inAnyExtensionHost<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  return acrossRestarts(() => inExtensionHost(fn, args), true);
}
