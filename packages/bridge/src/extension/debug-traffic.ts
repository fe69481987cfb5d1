import type * as vscode from 'vscode';

interface Message {
  type: string;
  command?: string;
  seq: number;
  request_seq?: number;
}

/** The requests of the debug views and toolbar. Others, such as `launch`, may stay open while the program runs. */
const trackedCommands = [
  ...['threads', 'stackTrace', 'scopes', 'variables', 'evaluate', 'setVariable', 'setExpression'],
  ...['continue', 'next', 'stepIn', 'stepOut', 'pause', 'restart'],
];

/**
 * Tracks the workbench's pending requests to debug adapters. Adapters answer in any order, so the response to a request
 * of our own would not show that the earlier requests have been answered.
 */
export class DebugTraffic implements vscode.DebugAdapterTrackerFactory {
  readonly #pending = new Set<string>();
  #waiting: (() => void)[] = [];

  createDebugAdapterTracker({ id }: vscode.DebugSession): vscode.DebugAdapterTracker {
    const forgetAll = (): void => this.#close((key) => key.startsWith(`${id}:`));
    return {
      onWillReceiveMessage: ({ type, command = '', seq }: Message): void => {
        if (type === 'request' && trackedCommands.includes(command)) this.#pending.add(`${id}:${seq}`);
      },
      onDidSendMessage: ({ request_seq: answered }: Message): void => this.#close((key) => key === `${id}:${answered}`),
      onWillStopSession: forgetAll,
      onExit: forgetAll,
    };
  }

  /** Waits until no request is pending. Resolves to whether any was. */
  async untilAnswered(): Promise<boolean> {
    if (this.#pending.size === 0) return false;
    await new Promise<void>((resolve) => this.#waiting.push(resolve));
    return true;
  }

  #close(isOver: (key: string) => boolean): void {
    for (const key of this.#pending) if (isOver(key)) this.#pending.delete(key);
    if (this.#pending.size === 0) for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
