import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { ChatView } from '@extest-ui/page-objects';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import { tolerate } from '@extest-ui/page-objects/engine';
import { current } from '@extest-ui/session/out/current-session';
import { setModelRegistration } from './provider';
import type { MockReply, MockRequest, MockScript } from './replies';
import { serveModel } from './server';

/** The options of `startMockModel`. */
export interface MockModelOptions {
  /** The model's id, which is also its name and family in `vscode.lm`. The default is `mock`. */
  id?: string;
  /** The port on which the model's server listens, on 127.0.0.1. By default, a free port is chosen. */
  port?: number;
}

/** A fake language model that gives scripted replies. `startMockModel` returns one. */
export interface MockModel {
  /** The base URL for a client of OpenAI's API, such as `http://127.0.0.1:4321/v1`. */
  readonly url: string;
  /** The chat requests that the model has received, oldest first. The array grows as further requests arrive. */
  readonly requests: readonly MockRequest[];
  /**
   * Replaces the script. The next request gets the new script's first reply, and `requests` is not cleared.
   * @throws `TypeError` if the script is neither a function nor an array with at least one reply
   */
  setReplies(replies: MockScript): void;
  /**
   * Registers the model with `vscode.lm`, through the bridge, under the vendor `extest`. The registration lasts until
   * `stop` is called or the window reloads.
   */
  addToEditor(): Promise<void>;
  /** Registers the model as `addToEditor` does, opens the Chat view, and runs the command that selects the model. */
  chooseInChat(): Promise<void>;
  /**
   * Stops the server, cuts off any reply that is still streaming, and removes the model from `vscode.lm`. It is safe to
   * call more than once, or after the editor has closed.
   */
  stop(): Promise<void>;
}

const vendor = 'extest';

/**
 * Whether a script may have thrown this to simulate a failure of the model. Only a plain `Error` qualifies: a failed
 * assertion or a programming error has a class of its own or, as with `expect`, properties of its own.
 */
function isPlainError(error: unknown): error is Error {
  return (
    error instanceof Error && error.constructor === Error && error.name === 'Error' && Object.keys(error).length === 0
  );
}

/**
 * Rethrows a script's error as an uncaught exception, which fails the running test under any framework. The server
 * would only pass it on to the chat. A plain `Error` is a leniency, and so fails the test only in strict mode.
 */
function failTest(error: unknown): void {
  try {
    if (!isPlainError(error)) throw error;
    tolerate({
      problem: `The mock model's script has thrown "${error.message.split('\n')[0]}".`,
      fallback: "It was sent as the model's error.",
      advice: 'To make the model fail, return { error }.',
    });
  } catch (failure) {
    queueMicrotask(() => {
      throw failure;
    });
  }
}

function createResponder(script: MockScript): (request: MockRequest) => MockReply {
  if (typeof script !== 'function' && !(Array.isArray(script) && script.length > 0))
    throw new TypeError('A mock model takes a list of replies, or a function that gives one.');
  let replyCount = 0;
  return (request) => {
    try {
      const reply: unknown =
        typeof script === 'function' ? script(request) : (script as readonly MockReply[])[replyCount++ % script.length];
      if (typeof reply === 'string') return { text: reply };
      if (typeof reply !== 'object' || reply === null)
        throw new TypeError("The mock model's script has given no reply.");
      // A promise would be taken for an empty reply, and an async script's assertions would be ignored.
      if (reply instanceof Promise)
        throw new TypeError("The mock model's script has to give its reply at once, not a promise.");
      return reply;
    } catch (error) {
      failTest(error);
      throw error;
    }
  };
}

export async function startMockModel(
  replies: MockScript,
  { id = 'mock', port = 0 }: MockModelOptions,
): Promise<MockModel> {
  let respond = createResponder(replies);
  let isInEditor = false;
  const requests: MockRequest[] = [];
  const server = await serveModel(
    { id, replyTo: (request) => respond(requests[requests.push(request) - 1] as MockRequest) },
    port,
  );
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const addToEditor = async (): Promise<void> => {
    await editorApi.evaluate(setModelRegistration, [vendor, id, url]);
    isInEditor = true;
  };
  return {
    url,
    requests,
    addToEditor,
    setReplies: (script) => void (respond = createResponder(script)),
    async chooseInChat(): Promise<void> {
      await addToEditor();
      await new ChatView().open();
      await editorApi.runCommand('workbench.action.chat.changeModel', [{ vendor, id, family: id }]);
    },
    async stop(): Promise<void> {
      const closed = server.listening && once(server, 'close');
      server.close().closeAllConnections();
      await closed;
      if (isInEditor && current.session && !current.session.loss)
        await editorApi.evaluate(setModelRegistration, [vendor, id, undefined]);
      isInEditor = false;
    },
  };
}
