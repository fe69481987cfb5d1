import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { messageOf } from '@extest-ui/setup';
import { complete, errorOf, sendJson } from './completion';
import type { MockReply, MockRequest } from './replies';

interface Body {
  stream?: boolean;
  messages?: { role: string; content?: string | { text?: string }[] | null }[];
  tools?: { function?: { name?: string } }[];
}

export interface Model {
  id: string;
  replyTo(request: MockRequest): MockReply;
}

/** The origins that may call the server: the editor's own pages and webviews, and no web site. */
const ownOrigins = /^(vscode-(webview|file):\/\/.*|http:\/\/(127\.0\.0\.1|([\w-]+\.)?localhost)(:\d+)?)$/;

function requestOf({ messages = [], tools = [] }: Body): MockRequest {
  return {
    messages: messages.map(({ role, content }) => ({
      role,
      text: typeof content === 'string' ? content : (content ?? []).map(({ text = '' }) => text).join(''),
    })),
    tools: tools.flatMap((tool) => tool.function?.name ?? []),
    state: 'streaming',
  };
}

async function answer(model: Model, incoming: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const { method, url = '', headers } = incoming;
  if (headers.origin !== undefined && !ownOrigins.test(headers.origin))
    return sendJson(response, 403, errorOf('This origin is not allowed.'));
  response
    .setHeader('access-control-allow-origin', headers.origin ?? '')
    .setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '');
  if (method === 'OPTIONS') return response.writeHead(204).end();
  const route = `${method} ${url.replace(/^\/v1|\?.*/g, '')}`;
  if (route === 'GET /models')
    return sendJson(response, 200, {
      object: 'list',
      data: [{ id: model.id, object: 'model', created: 0, owned_by: 'extest-ui' }],
    });
  if (route !== 'POST /chat/completions')
    return sendJson(response, 404, errorOf(`There is no ${route}. There are GET /models and POST /chat/completions.`));

  const body = (await json(incoming).catch(() => undefined)) as Body | undefined;
  if (!Array.isArray(body?.messages))
    return sendJson(response, 400, errorOf('The body has to be JSON with a list of "messages".'));
  const request = requestOf(body);
  try {
    request.state = await complete(response, model.replyTo(request), {
      model: model.id,
      isStream: body.stream === true,
    });
  } finally {
    if (request.state === 'streaming') request.state = 'failed';
  }
  return undefined;
}

export async function serveModel(model: Model, port: number): Promise<Server> {
  const server = createServer({ noDelay: true }, (incoming, response) => {
    answer(model, incoming, response).catch((error: unknown) =>
      response.headersSent ? response.destroy() : sendJson(response, 500, errorOf(messageOf(error))),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  // A server that a test forgets to stop must not keep the process alive.
  return server.unref();
}
