import { type EditorFunction, type ExtensionHost, ExtensionHostGoneError } from '@extest-ui/bridge';
import { asWait, withTurn } from '../engine/call';
import { catchUpWithExtensionHost } from '../engine/catch-up';
import { acrossRestarts, currentHost } from '../engine/extension-host';
import { checkDeadline } from '../engine/miss';
import { whileAnswering } from '../engine/while-answering';
import { untilReady } from '../engine/readiness';
import { expectEffects, prepareForNotifications, settle } from '../engine/settle';
import { pingHost } from '../engine/health-checks';
import { currentWindow } from '../engine/window';

/**
 * Runs a test's function in the extension host. The call holds its turn only until the function ends or the host has
 * caught up, and then lets other calls run: the function may be waiting for an input box that the test has yet to fill
 * in. The function's time does not count towards the deadline for as long as the extension host responds.
 * @param finish waits for the effects of the function once it has ended
 */
async function runUserCode<Args extends unknown[], Result, Final>(
  fn: EditorFunction<Args, Result>,
  args: Args,
  finish: (result: Promise<Result>, hostBefore: ExtensionHost) => Promise<Final>,
): Promise<Final> {
  const first = await withTurn(async () => {
    const host = await currentHost();
    await prepareForNotifications();
    checkDeadline('call the extension host');
    const result = whileAnswering(host.evaluate(fn, ...args), () => pingHost(currentWindow()));
    const ended = Promise.allSettled([result]).then(() => true);
    expectEffects();
    const hasEnded = await Promise.race([ended, catchUpWithExtensionHost(2).then(() => false)]);
    const rest = (): Promise<Final> => finish(result, host);
    return hasEnded ? { final: await rest() } : { ended, rest };
  });
  if (!first.ended) return first.final;
  await first.ended;
  return withTurn(first.rest);
}

export function evaluate<Args extends unknown[], Result>(
  fn: EditorFunction<Args, Result>,
  args: Args,
): Promise<Result> {
  return evaluateThen(fn, args, (result) => result);
}

/**
 * Runs a function in the extension host, and passes its result to `interpret`.
 * @param interpret runs in this process within the same call, so an error that it throws points at the test's line
 */
export function evaluateThen<Args extends unknown[], Result, Final>(
  fn: EditorFunction<Args, Result>,
  args: Args,
  interpret: (result: Result) => Final,
): Promise<Final> {
  const finish = async (ended: Promise<Result>): Promise<Final> => {
    const result = interpret(await ended);
    await settle();
    expectEffects();
    return result;
  };
  return asWait(() => acrossRestarts(() => runUserCode(fn, args, finish)), {
    name: 'evaluate',
    args: [fn, ...args],
    mayOutliveTest: true,
  });
}

const executeCommand: EditorFunction<[string, unknown[]], unknown> = (vscode, id, args) =>
  vscode.commands.executeCommand(id, ...args);

export function runCommand(command: string, args: unknown[]): Promise<unknown> {
  const finish = async (ended: Promise<unknown>, hostBefore: ExtensionHost): Promise<unknown> => {
    const window = currentWindow();
    const result = await ended.catch(async (error: unknown) => {
      // A command that reloads the window takes the extension host with it.
      if (!(error instanceof ExtensionHostGoneError && error.mayHaveBegun)) throw error;
      await untilReady(window);
    });
    if (window.page?.host === hostBefore) await settle({ mayRunExtension: true, command });
    return result;
  };
  return asWait(
    async () => {
      if (typeof command !== 'string') throw new TypeError('runCommand takes the id of a command.');
      return acrossRestarts(() => runUserCode(executeCommand, [command, args], finish));
    },
    { name: 'runCommand', args: [command, ...args], mayOutliveTest: true },
  );
}
