import { type EditorFunction, ExtensionHostGoneError } from '@extest-ui/bridge';
import { ask } from '../engine/ask';
import { asWait, currentCall, withTurn } from '../engine/call';
import { currentHost } from '../engine/extension-host';
import { checkDeadline } from '../engine/miss';
import { untilReady } from '../engine/readiness';
import { expectEffects, makeRoomForToasts, settle } from '../engine/settle';
import { currentWindow } from '../engine/window';

/**
 * Starts a function in the extension host in its turn, and then lets other calls go on: the function may be
 * waiting for an input box that the test has yet to fill in. It has no deadline of its own, only its caller's.
 */
async function runUserCode<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  const { result } = await withTurn(async () => {
    const host = await currentHost();
    await makeRoomForToasts();
    checkDeadline('call the extension host');
    const started = host.evaluate(fn, ...args);
    started.catch(() => undefined); // It is awaited once the turn has been handed on.
    expectEffects();
    return { result: started };
  });
  return currentCall().untimed(2 ** 31, () => result);
}

export function evaluate<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  return asWait(
    async () => {
      const result = await runUserCode(fn, args);
      await settle();
      expectEffects();
      return result;
    },
    { name: 'evaluate', args: [fn, ...args] },
  );
}

export function runCommand(command: string, args: unknown[]): Promise<unknown> {
  return asWait(
    async () => {
      if (typeof command !== 'string') throw new TypeError('runCommand takes the id of a command.');
      const window = currentWindow();
      await ask({ op: 'restored', args: {} });
      const pageBefore = window.page?.id;
      let result: unknown;
      try {
        result = await runUserCode((vscode, id, rest) => vscode.commands.executeCommand(id, ...rest), [
          command,
          args,
        ] as [string, unknown[]]);
      } catch (error) {
        // A command that reloads the window takes the extension host with it.
        if (!(error instanceof ExtensionHostGoneError)) throw error;
        await withTurn(() => untilReady(window));
      }
      if (window.page?.id === pageBefore) await settle({ openEnded: true, command });
      return result;
    },
    { name: 'runCommand', args: [command, ...args] },
  );
}
