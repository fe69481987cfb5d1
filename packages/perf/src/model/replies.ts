export interface MockToolCall {
  name: string;
  input?: object;
}

/** One answer of the model. It streams its thinking, then its text, then its tool calls. */
export interface MockReply {
  /** A text is sent word by word, and a list piece by piece. */
  text?: string | readonly string[];
  thinking?: string | readonly string[];
  toolCalls?: readonly MockToolCall[];
  /** The ms before the first piece. By default 0. */
  delay?: number;
  /** The ms between two pieces. By default 10. */
  interval?: number;
  /** Fails with this message: at once, or after the pieces if there are any. */
  error?: string;
  /** The HTTP status of an error that comes at once. By default 500. */
  status?: number;
}

export interface MockMessage {
  role: string;
  /** For the role `tool`, the result of the call. */
  text: string;
}

export interface MockRequest {
  messages: MockMessage[];
  /** The names of the tools that it offers. */
  tools: string[];
  state: 'streaming' | 'finished' | 'failed' | 'cancelled';
}

/** A list is used in its order, and then from the start again. */
export type MockScript = readonly (string | MockReply)[] | ((request: MockRequest) => string | MockReply);

function numbered(count: number, piece: (number: number) => string): string[] {
  return Array.from({ length: count }, (_, index) => piece(index + 1));
}

/** Replies that each strain a chat in another way. */
export const mockReplies = {
  plainText: (words: number = 100): MockReply => ({
    text: numbered(words, (number) => (number % 40 === 0 ? 'end.\n\n' : `word${number} `)),
  }),
  codeBlock: (lines: number = 500): MockReply => ({
    text: [
      '```typescript\n',
      ...numbered(lines, (number) => `const value${number} = compute(${number}, "text");\n`),
      '```\n',
    ],
    interval: 2,
  }),
  rapidStream: (pieces: number = 2000): MockReply => ({
    text: numbered(pieces, (number) => `${number} `),
    interval: 0,
  }),
  thinking: (steps: number = 20): MockReply => ({
    thinking: numbered(steps, (number) => `Step ${number} follows. `),
    text: 'That settles it.',
  }),
};
