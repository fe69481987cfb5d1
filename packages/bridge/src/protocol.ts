import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';

/** Holds `<port>:<extension's secret>:<run's secret>` in the editor's environment. */
export const addressVariable = 'EXTEST_BRIDGE';

/** The extension's first message. The run answers with `Welcome`, so each side proves itself to the other. */
export interface Hello {
  secret: string;
  /** When the extension host process started, in ms since the epoch. */
  startedAt: number;
}

export interface Welcome {
  secret: string;
}

/** Its last message. An extension host that ends without it has crashed. */
export interface Goodbye {
  goodbye: true;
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

export function send(socket: Socket, message: Hello | Welcome | Goodbye | Request | Response): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** Hands over each line of JSON. A peer that sends anything else is cut off. */
export function receive(socket: Socket, onMessage: (message: object) => void): void {
  socket.setNoDelay(true).on('error', () => socket.destroy());
  const lines = createInterface({ input: socket }).on('error', () => socket.destroy());
  lines.on('line', (line) => {
    let message: unknown;
    try {
      message = JSON.parse(line);
    } catch {
      // Handled below, as no message at all.
    }
    if (typeof message !== 'object' || message === null) socket.destroy();
    else if (!socket.destroyed) onMessage(message);
  });
}
