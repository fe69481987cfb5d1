// The messages between the run and the companion extension. Each is one line of JSON.

/** Holds `<port>:<extension's secret>:<run's secret>` in the editor's environment. */
export const addressVariable = 'EXTEST_BRIDGE';

/** The extension's first message. The run answers with `HandshakeResponse`, so each side authenticates the other. */
export interface HandshakeRequest {
  secret: string;
  /** When the extension host process started, in ms since the epoch. */
  startedAt: number;
}

export interface HandshakeResponse {
  secret: string;
}

/** The extension's last message. An extension host that ends without sending it has crashed. */
export interface ShutdownMessage {
  goodbye: true;
  /** The id of the last request that the extension has begun, or -1. It begins no more. */
  lastId: number;
}

export interface Request {
  id: number;
  /** The source of a function that takes the `vscode` API, then the arguments. */
  source: string;
  args: unknown;
}

export interface Thrown {
  name: string;
  message: string;
  stack?: string;
  code?: unknown;
}

export type Response = { id: number; value: unknown } | { id: number; thrown: Thrown };

/** A message from code in the extension host that answers no request. It arrives in order with the responses. */
export interface Notice {
  notice: unknown;
}

export type Message = HandshakeRequest | HandshakeResponse | ShutdownMessage | Request | Response | Notice;

/** What an extension host in a web worker reads from `link.json`, beside the extension, as it has no environment. */
export interface WebLink {
  ownSecret: string;
  runSecret: string;
}
