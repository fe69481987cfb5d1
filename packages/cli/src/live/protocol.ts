// What a command and the process that keeps a project's editor open say to each other: one JSON object to a line.
import { statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Given } from '../options/given';

export type Order =
  /** For an agent, the result is a text in place of a reporter's output. */
  | { kind: 'tests'; setsUp: boolean; isForAgent?: boolean }
  | { kind: 'api-tests' }
  | { kind: 'code'; code: string }
  | { kind: 'start' | 'snapshot' | 'screenshot' | 'logs' | 'reload' | 'close' };

export interface Request {
  secret: string;
  order: Order;
  given: Given;
  env: NodeJS.ProcessEnv;
  /** Whether an editor that was started with other options has to be replaced. If not, `given` only serves to start one. */
  insists: boolean;
  hasColours: boolean;
}

export interface Outcome {
  exitCode: number;
  text?: string;
  /** A PNG, in Base64. */
  image?: string;
}

/** The first comes at once, and shows that the process answers. */
export type Reply =
  { accepted: true } | { stream: 'stdout' | 'stderr'; text: string } | { outcome: Outcome } | { error: string };

/** How a command finds that process. */
export interface Whereabouts {
  /** The working directory of both. */
  folder: string;
  address: string;
  secret: string;
  /** See `installation`. */
  installation: string;
}

/** Differs when this package, Node.js or its options have changed, none of which a running process can take on. */
export function installation(): string {
  return JSON.stringify([
    __filename,
    statSync(__filename).ctimeMs,
    process.execPath,
    process.version,
    process.env.NODE_OPTIONS,
  ]);
}

export function send(socket: Socket, message: Request | Reply): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** Ends when the connection does, however it does. */
export async function* messagesFrom<Message>(socket: Socket): AsyncGenerator<Message> {
  const lines = createInterface({ input: socket, crlfDelay: Infinity });
  socket.on('error', () => undefined).once('close', () => lines.close());
  try {
    for await (const line of lines) yield JSON.parse(line) as Message;
  } catch {
    socket.destroy();
  }
}
