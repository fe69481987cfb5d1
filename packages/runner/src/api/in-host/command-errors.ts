// If a command has to activate its extension first, VS Code runs it by way of the window, and its caller gets a new
// error that has only the message. This module records the errors that commands throw, to restore their stack frames.
import type { PlainError } from '../../report/plain-error';
import { describeThrown } from './activity-runner';

type Callback = (...args: unknown[]) => unknown;

export interface Commands {
  registerCommand: (id: string, callback: Callback, thisArg?: unknown) => unknown;
  executeCommand: (id: string, ...args: unknown[]) => unknown;
}

const errorsKept = 20;

function withoutMessage({ name, message, stack }: PlainError): string {
  return stack.replace(`${name}: ${message}`, '');
}

export class CommandErrors {
  /** The latest first. Each has the frames of the command, and then those of its caller. */
  readonly #thrown: { original: PlainError; frames: string }[] = [];
  readonly #callers = new Map<string, Error>();

  /** @param commands `vscode.commands`, which the tests share with the extension */
  constructor(commands: Commands) {
    const { registerCommand, executeCommand } = commands;
    commands.registerCommand = (id, callback, thisArg): unknown =>
      registerCommand(id, this.#watched(id, callback), thisArg);
    commands.executeCommand = (id, ...args): unknown => {
      this.#callers.set(id, new Error());
      return executeCommand(id, ...args);
    };
  }

  #watched(id: string, callback: Callback): Callback {
    const note = (error: unknown): void => {
      const original = describeThrown(error);
      const caller = describeThrown(this.#callers.get(id));
      this.#thrown.unshift({ original, frames: `${withoutMessage(original)}\n${caller.stack}` });
      this.#thrown.splice(errorsKept);
    };
    return function (this: unknown, ...args) {
      try {
        const result = callback.apply(this, args);
        if (result instanceof Promise) result.catch(note);
        return result;
      } catch (error) {
        note(error);
        throw error;
      }
    };
  }

  /** Restores the frames of an error whose message matches one that a command threw. Other errors are unchanged. */
  restore(error: PlainError): PlainError {
    const thrown = this.#thrown.find(({ original }) => original.message === error.message);
    if (!thrown) return error;
    const frames = new Set(`${thrown.frames}\n${withoutMessage(error)}`.split('\n'));
    return { ...error, stack: [`${error.name}: ${error.message}`, ...frames].join('\n') };
  }
}
