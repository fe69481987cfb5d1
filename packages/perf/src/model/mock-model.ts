import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { ChatView } from '@extest-ui/page-objects';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import { tolerate } from '@extest-ui/page-objects/engine';
import { current } from '@extest-ui/session/out/current-session';
import { offerModel } from './provider';
import type { MockReply, MockRequest, MockScript } from './replies';
import { serveModel } from './server';

export interface MockModelOptions {
  /** Its id, name and family. By default `mock`. */
  id?: string;
  /** By default, a free one. */
  port?: number;
}

export interface MockModel {
  /** The base address for a client of OpenAI's API, on loopback. */
  readonly url: string;
  /** What it has been asked so far. */
  readonly requests: readonly MockRequest[];
  /** Replaces the script, and begins it at its start. */
  setReplies(replies: MockScript): void;
  /** Makes it a model of `vscode.lm`, with the vendor `extest`, until the window reloads. */
  addToEditor(): Promise<void>;
  /** Adds it, opens the Chat view and chooses it there. */
  chooseInChat(): Promise<void>;
  stop(): Promise<void>;
}

const vendor = 'extest';

/** An assertion's error has a class of its own or, as with `expect`, keys of its own. So has a mistake in the code. */
function mayBeMeantForCaller(error: unknown): error is Error {
  return (
    error instanceof Error && error.constructor === Error && error.name === 'Error' && Object.keys(error).length === 0
  );
}

/** The server would only pass it on to the chat. Left uncaught, it fails the test that is running, under any framework. */
function failTest(error: unknown): void {
  try {
    if (!mayBeMeantForCaller(error)) throw error;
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

function playerOf(script: MockScript): (request: MockRequest) => MockReply {
  if (typeof script !== 'function' && !(Array.isArray(script) && script.length > 0))
    throw new TypeError('A mock model takes a list of replies, or a function that gives one.');
  let turn = 0;
  return (request) => {
    try {
      const reply: string | MockReply | undefined =
        typeof script === 'function' ? script(request) : (script as readonly MockReply[])[turn++ % script.length];
      if (reply === undefined) throw new TypeError("The mock model's script has given no reply.");
      // It would be taken for an empty reply, and its assertions would count for nothing.
      if (reply instanceof Promise)
        throw new TypeError("The mock model's script has to give its reply at once, not a promise.");
      return typeof reply === 'string' ? { text: reply } : reply;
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
  let play = playerOf(replies);
  let isInEditor = false;
  const requests: MockRequest[] = [];
  const server = await serveModel(
    { id, replyTo: (request) => play(requests[requests.push(request) - 1] as MockRequest) },
    port,
  );
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const addToEditor = async (): Promise<void> => {
    await editorApi.evaluate(offerModel, [vendor, id, url]);
    isInEditor = true;
  };
  return {
    url,
    requests,
    addToEditor,
    setReplies: (script) => void (play = playerOf(script)),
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
        await editorApi.evaluate(offerModel, [vendor, id, undefined]);
      isInEditor = false;
    },
  };
}
