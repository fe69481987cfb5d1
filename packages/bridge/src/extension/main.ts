// The companion extension. It does nothing unless a run has put its address into the environment.
import { connect, type Socket } from 'node:net';
import { takeCoverage } from 'node:v8';
import type * as vscode from 'vscode';
import { addressVariable, receive, type Request, type Response, send, type Thrown, type Welcome } from '../protocol';
import { decode, encode, type UriData } from '../values';
import { compile } from './compile';
import { DebugTraffic } from './debug-traffic';

/** What has to be followed from the start, for the engine's functions to ask about later. */
export interface BridgeExports {
  debugTraffic: DebugTraffic;
}

// The compiler's `import *` hands out a copy, made by reading every property. Tests get the API object itself.
const api = module.require('vscode') as typeof vscode;

let link: Socket | undefined;

function reviveUri(uri: UriData | string): vscode.Uri {
  return typeof uri === 'string' ? api.Uri.parse(uri) : api.Uri.from(uri);
}

/** These classes keep their data in private fields with minified names, and have getters that build more of them. */
function simplify(value: object): object {
  if (value instanceof api.Position) return { line: value.line, character: value.character };
  if (!(value instanceof api.Range)) return value;
  const { start, end, isEmpty, isSingleLine } = value;
  const ends = value instanceof api.Selection && {
    anchor: value.anchor,
    active: value.active,
    isReversed: value.isReversed,
  };
  return { start, end, isEmpty, isSingleLine, ...ends };
}

function describe(error: unknown): Thrown {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  return {
    name: error.name,
    message: error.message,
    stack: error.stack,
    code: 'code' in error ? error.code : undefined,
  };
}

async function answer({ id, source, args }: Request): Promise<Response> {
  try {
    return { id, value: encode(await compile(source)(api, ...(decode(args, reviveUri) as unknown[])), { simplify }) };
  } catch (error) {
    return { id, thrown: describe(error) };
  }
}

/** The editor may kill an extension host that is slow to end, and V8 writes coverage only at a proper exit. */
export function deactivate(): void {
  if (link) send(link, { goodbye: true });
  if (process.env.NODE_V8_COVERAGE) takeCoverage();
}

export function activate(context: vscode.ExtensionContext): BridgeExports | undefined {
  const [port, ownSecret, runSecret] = process.env[addressVariable]?.split(':') ?? [];
  if (!ownSecret || !runSecret) return undefined;

  const socket = (link = connect(Number(port), '127.0.0.1'));
  let trusted = false;
  receive(socket, (message) => {
    if (trusted) void answer(message as Request).then((response) => send(socket, response));
    else if ((message as Welcome).secret === runSecret) trusted = true;
    else socket.destroy();
  });
  send(socket, { secret: ownSecret, startedAt: Date.now() - process.uptime() * 1000 });
  const debugTraffic = new DebugTraffic();
  context.subscriptions.push(
    { dispose: () => socket.end() },
    api.debug.registerDebugAdapterTrackerFactory('*', debugTraffic),
  );
  return { debugTraffic };
}
