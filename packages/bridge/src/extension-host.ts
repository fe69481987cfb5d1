import type { Duplex } from 'node:stream';
import type * as vscode from 'vscode';
import { send } from './lines';
import type { Notice, Response, Thrown } from './protocol';
import { decode, encode } from './values';

/** The type of the `vscode` module, which a function that runs in the extension host gets as its first argument. */
export type VSCodeApi = typeof vscode;

/**
 * A function to run in the extension host. It gets the `vscode` API, followed by the arguments that were passed with
 * it. It is sent as source text, so it cannot use variables or imports from the test's file.
 */
export type EditorFunction<Args extends unknown[], Result> = (
  vscode: VSCodeApi,
  ...args: Args
) => Result | PromiseLike<Result>;

/** The extension host ended before it answered. */
export class ExtensionHostGoneError extends Error {
  override readonly name: string = 'ExtensionHostGoneError';

  /** @param mayHaveBegun false if the function is known not to have run at all */
  constructor(readonly mayHaveBegun: boolean = true) {
    super('The extension host ended before it answered: the window reloaded, or the extension host crashed.');
  }
}

function rebuild({ name, message, stack = '', code }: Thrown): Error {
  const usesOuterVariable = name === 'ReferenceError' && /^\s+at .*\bevaluate:\d/.test(stack.split('\n')[1] ?? '');
  const hint = '\n  The function runs in the extension host, away from its file. Pass it what it needs as arguments.';
  const error = Object.assign(
    new Error(message + (usesOuterVariable ? hint : '')),
    { name },
    code !== undefined && { code },
  );
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line) && !/extest-ui\.bridge[-/]/.test(line));
  error.stack = [`${name}: ${error.message}`, ...frames].join('\n');
  return error;
}

function refuseFunction(): never {
  throw new TypeError(
    'A function cannot be sent to the extension host as an argument. Write it inside the evaluated function.',
  );
}

/** One extension host, for as long as it lives. */
export class ExtensionHost {
  /** Receives what code in the extension host passes to `BridgeExports.notify`. */
  onNotice: ((notice: unknown) => void) | undefined;
  #nextId = 0;
  #hasEnded = false;
  readonly #pending = new Map<number, { resolve: (value: unknown) => void; reject: (error: Error) => void }>();

  constructor(
    private readonly socket: Duplex,
    readonly startedAt: number,
  ) {
    socket.on('close', () => this.end(Infinity));
  }

  /**
   * Rejects the requests that the extension host has not answered.
   * @param lastId the id of the last request that it may have begun
   * @internal
   */
  end(lastId: number): void {
    this.#hasEnded = true;
    for (const [id, { reject }] of this.#pending) reject(new ExtensionHostGoneError(id <= lastId));
    this.#pending.clear();
  }

  /** The request is on its way by the time this returns its promise, so calls arrive in the order they were made. */
  async evaluate<Args extends unknown[], Result>(fn: EditorFunction<Args, Result>, ...args: Args): Promise<Result> {
    if (typeof fn !== 'function') throw new TypeError('evaluate takes a function: (vscode, ...args) => result.');
    if (this.#hasEnded || this.socket.destroyed) throw new ExtensionHostGoneError(false);
    const id = this.#nextId++;
    send(this.socket, { id, source: fn.toString(), args: encode(args, { onFunction: refuseFunction }) });
    return (await new Promise<unknown>((resolve, reject) => this.#pending.set(id, { resolve, reject }))) as Result;
  }

  /** @internal */
  accept(response: Response | Notice): void {
    if ('notice' in response) return this.onNotice?.(response.notice);
    const call = this.#pending.get(response.id);
    this.#pending.delete(response.id);
    if ('thrown' in response) call?.reject(rebuild(response.thrown));
    else call?.resolve(decode(response.value));
  }
}
