// One answer to `POST /chat/completions`, in OpenAI's form.
import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import type { MockReply, MockRequest } from './replies';

interface Delta {
  content?: string;
  reasoning_content?: string;
  tool_calls?: object[];
}

export function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

export function errorOf(message: string): object {
  return { error: { message, type: 'mock_error', param: null, code: null } };
}

function deltasOf({ text = [], thinking = [], toolCalls = [] }: MockReply): Delta[] {
  const pieces = (given: string | readonly string[]): readonly string[] =>
    typeof given === 'string' ? (given.match(/\S+\s*|\s+/g) ?? []) : given;
  return [
    ...pieces(thinking).map((piece) => ({ reasoning_content: piece })),
    ...pieces(text).map((content) => ({ content })),
    ...toolCalls.map(({ name, input = {} }, index) => ({
      tool_calls: [
        { index, id: `call_${randomUUID()}`, type: 'function', function: { name, arguments: JSON.stringify(input) } },
      ],
    })),
  ];
}

/** Yields the chunks on a schedule that is fixed from the start, so that a late chunk does not delay the rest. */
async function* onSchedule(
  deltas: readonly Delta[],
  { delay = 0, interval = 10 }: MockReply,
  signal: AbortSignal,
): AsyncGenerator<Delta> {
  const began = performance.now();
  if (delay > 0) await setTimeout(delay, undefined, { signal });
  for (const [index, delta] of deltas.entries()) {
    const wait = began + delay + index * interval - performance.now();
    if (wait > 0) await setTimeout(wait, undefined, { signal });
    yield delta;
  }
}

/** Sends a reply, and resolves to the request's final state. */
export async function complete(
  response: ServerResponse,
  reply: MockReply,
  { model, isStream }: { model: string; isStream: boolean },
): Promise<MockRequest['state']> {
  const cancellation = new AbortController();
  response.on('close', () => cancellation.abort());
  const { error, status = 500, toolCalls = [] } = reply;
  const deltas = deltasOf(reply);
  const head = { id: `chatcmpl-${randomUUID()}`, created: Math.floor(Date.now() / 1000), model };
  const send = (data: object): boolean => response.write(`data: ${JSON.stringify(data)}\n\n`);
  const chunk = (delta: object, reason: string | null): object => ({
    ...head,
    object: 'chat.completion.chunk',
    choices: [{ index: 0, delta, finish_reason: reason }],
  });
  const streams = isStream && (error === undefined || deltas.length > 0);
  if (streams) {
    response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    send(chunk({ role: 'assistant', content: '' }, null));
  }
  try {
    for await (const delta of onSchedule(deltas, reply, cancellation.signal)) if (streams) send(chunk(delta, null));
  } catch {
    return 'cancelled';
  }

  const reason = toolCalls.length > 0 ? 'tool_calls' : 'stop';
  const joined = (key: 'content' | 'reasoning_content'): string => deltas.map((delta) => delta[key] ?? '').join('');
  if (streams) {
    send(error === undefined ? chunk({}, reason) : errorOf(error));
    response.end(error === undefined ? 'data: [DONE]\n\n' : '');
  } else if (error === undefined) {
    const calls = deltas.flatMap((delta) => delta.tool_calls ?? []);
    const message = {
      role: 'assistant',
      content: joined('content'),
      reasoning_content: joined('reasoning_content') || undefined,
      tool_calls: calls.length > 0 ? calls : undefined,
    };
    sendJson(response, 200, {
      ...head,
      object: 'chat.completion',
      choices: [{ index: 0, message, finish_reason: reason }],
    });
  } else sendJson(response, status, errorOf(error));
  return error === undefined ? 'finished' : 'failed';
}
