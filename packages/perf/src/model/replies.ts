/** A call of a tool that the mock model asks for in a reply. */
export interface MockToolCall {
  /** The tool's name. It is not checked against the tools that the request offers. */
  name: string;
  /** The tool's arguments, which are sent as JSON. The default is `{}`. */
  input?: object;
}

/** One reply of the mock model. It streams `thinking`, then `text`, then `toolCalls`. */
export interface MockReply {
  /** The answer. A string is streamed word by word, and an array element by element. */
  text?: string | readonly string[];
  /** Reasoning, which comes before the answer. A string is streamed word by word, and an array element by element. */
  thinking?: string | readonly string[];
  /** The tools that the model asks to have called. Each is one chunk, after the text. */
  toolCalls?: readonly MockToolCall[];
  /** The time before the first chunk, in ms. The default is 0. */
  delay?: number;
  /** The time between two chunks, in ms. The default is 10. */
  interval?: number;
  /** Makes the request fail with this message: after the reply's chunks if it has any, and otherwise at once. */
  error?: string;
  /**
   * The HTTP status that goes with `error`. The default is 500. It has no effect on a streamed reply that has chunks,
   * since status 200 has been sent by the time that fails.
   */
  status?: number;
}

/** One message of the conversation that was sent to the mock model. */
export interface MockMessage {
  /** Who the message is from: `system`, `user`, `assistant`, `tool`, or any other role that an HTTP client sends. */
  role: string;
  /** The message's text parts, joined. For the role `tool`, it is the result of the tool call. */
  text: string;
}

/** A chat request that the mock model has received. `MockModel.requests` lists them, and a script function gets one. */
export interface MockRequest {
  /** The conversation so far, oldest message first. */
  messages: MockMessage[];
  /** The names of the tools that the request offers to the model. */
  tools: string[];
  /**
   * `streaming` until the reply ends, when it is updated in place. `failed` means that the reply had an `error` or the
   * script threw, and `cancelled` that the connection was closed before the last chunk.
   */
  state: 'streaming' | 'finished' | 'failed' | 'cancelled';
}

/**
 * The replies of a mock model, where a string is short for `{ text }`. An array is used in order, and then from the
 * start again. A function is called for each request and has to return synchronously; a failed assertion in it fails
 * the running test.
 */
export type MockScript = readonly (string | MockReply)[] | ((request: MockRequest) => string | MockReply);

function numbered(count: number, piece: (number: number) => string): string[] {
  return Array.from({ length: count }, (_, index) => piece(index + 1));
}

/** Ready-made replies for load tests, each of which stresses a chat UI in a different way. */
export const mockReplies = {
  /** Plain text in paragraphs of 40 words, streamed word by word. The default is 100 words. */
  plainText: (words: number = 100): MockReply => ({
    text: numbered(words, (number) => (number % 40 === 0 ? 'end.\n\n' : `word${number} `)),
  }),
  /** One TypeScript code block, streamed at one line every 2 ms. The default is 500 lines. */
  codeBlock: (lines: number = 500): MockReply => ({
    text: [
      '```typescript\n',
      ...numbered(lines, (number) => `const value${number} = compute(${number}, "text");\n`),
      '```\n',
    ],
    interval: 2,
  }),
  /** Many small chunks, with no pause between them. The default is 2000 chunks. */
  rapidStream: (pieces: number = 2000): MockReply => ({
    text: numbered(pieces, (number) => `${number} `),
    interval: 0,
  }),
  /** Reasoning, one sentence to a chunk, followed by a short answer. The default is 20 sentences. */
  thinking: (steps: number = 20): MockReply => ({
    thinking: numbered(steps, (number) => `Step ${number} follows. `),
    text: 'That settles it.',
  }),
};
