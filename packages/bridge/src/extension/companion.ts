// What the companion extension does on any connection, in Node.js and in a web worker.
import type * as vscode from 'vscode';
import type { ShutdownMessage, Message, Request, Response, Thrown, WebLink, HandshakeResponse } from '../protocol';
import { decode, encode, type UriData } from '../values';
import { api } from './api';
import { compile } from './compile';
import { DebugTraffic } from './debug-traffic';
import { FileEvents } from './file-events';
import type { Foreground } from './foreground';
import { LanguageEvents } from './language-events';
import { QuickInputs } from './quick-inputs';
import { Secrets } from './secrets';
import type { serviceBehind } from './services';
import type { SignInFakes } from './sign-in-fakes';
import { WindowRequests } from './window-requests';

/** The companion extension's exports, for our own functions that are evaluated in the extension host. */
export interface BridgeExports {
  debugTraffic: DebugTraffic;
  fileEvents: FileEvents;
  languageEvents: LanguageEvents;
  quickInputs: QuickInputs;
  secrets: Secrets;
  windowRequests: WindowRequests;
  /** Absent in a web worker, which cannot reach the services that the fakes patch. */
  signInFakes?: SignInFakes;
  /** Whether this extension host has a file operation pending. */
  readsFiles: () => boolean;
  /** What the terminal of that process is running. A web worker has no processes. */
  foregroundOf?: (pid: number) => Promise<Foreground | undefined>;
  /** The workspace file that this extension host has started with, if any. */
  firstWorkspaceFile: vscode.Uri | undefined;
  /** The companion's own folder in the profile, `User/globalStorage/<id>`. */
  globalStorageUri: vscode.Uri;
  /** Sends JSON to the run. */
  notify: (notice: unknown) => void;
}

export interface Connection extends WebLink, Pick<BridgeExports, 'readsFiles' | 'foregroundOf' | 'signInFakes'> {
  startedAt: number;
  serviceBehind?: typeof serviceBehind;
  send: (message: Message) => void;
  receive: (onMessage: (message: object) => void) => void;
  close: () => void;
}

let lastId = -1;
let hasEnded = false;

function reviveUri(uri: UriData | string): vscode.Uri {
  return typeof uri === 'string' ? api.Uri.parse(uri) : api.Uri.from(uri);
}

/**
 * Turns a `Position`, `Range` or `Selection` into plain data. These classes keep their data in private fields with
 * minified names, and have getters that create further instances.
 */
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
  lastId = id;
  try {
    return { id, value: encode(await compile(source)(api, ...(decode(args, reviveUri) as unknown[])), { simplify }) };
  } catch (error) {
    return { id, thrown: describe(error) };
  }
}

/** Stops the handling of new requests, and returns the message that tells the run of the shutdown. */
export function beginShutdown(): ShutdownMessage {
  hasEnded = true;
  return { goodbye: true, lastId };
}

/** Starts the handshake, and serves the run's requests once the run has sent the right secret. */
export function serve(context: vscode.ExtensionContext, connection: Connection): BridgeExports {
  const { ownSecret, runSecret, startedAt, send, receive, close, readsFiles, foregroundOf, signInFakes } = connection;
  let trusted = false;
  receive((message) => {
    if (hasEnded) return;
    if (trusted) void answer(message as Request).then(send);
    else if ((message as HandshakeResponse).secret === runSecret) trusted = true;
    else close();
  });
  send({ secret: ownSecret, startedAt });
  const debugTraffic = new DebugTraffic();
  context.subscriptions.push(api.debug.registerDebugAdapterTrackerFactory('*', debugTraffic));
  const fileEvents = new FileEvents();
  const languageEvents = new LanguageEvents();
  context.subscriptions.push(fileEvents, languageEvents);
  return {
    debugTraffic,
    fileEvents,
    languageEvents,
    readsFiles,
    foregroundOf,
    signInFakes,
    quickInputs: new QuickInputs(connection.serviceBehind),
    secrets: new Secrets(context),
    windowRequests: new WindowRequests(connection.serviceBehind),
    firstWorkspaceFile: api.workspace.workspaceFile,
    globalStorageUri: context.globalStorageUri,
    notify: (notice) => send({ notice }),
  };
}
