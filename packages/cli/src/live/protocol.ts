// The messages between a command and the daemon that keeps a project's editor open: one JSON object per line.
import { statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { GivenOptions } from '../options/given';

export type DaemonCommand =
  /** For an agent, the result is a text in place of a reporter's output. */
  | { kind: 'tests'; setsUp: boolean; isForAgent?: boolean }
  | { kind: 'api-tests' }
  | { kind: 'code'; code: string }
  | { kind: 'start' | 'snapshot' | 'screenshot' | 'logs' | 'reload' | 'close' };

export interface Request {
  secret: string;
  order: DaemonCommand;
  given: GivenOptions;
  env: NodeJS.ProcessEnv;
  /** Whether to restart an editor that was launched with other options. If false, `given` is used only to start one. */
  insists: boolean;
  hasColours: boolean;
}

export interface CommandResult {
  exitCode: number;
  text?: string;
  /** A PNG, in Base64. */
  image?: string;
}

/** A message from the daemon. `accepted` is sent at once, to show that the daemon is responsive. */
export type Reply =
  { accepted: true } | { stream: 'stdout' | 'stderr'; text: string } | { outcome: CommandResult } | { error: string };

/** What the daemon publishes, so that a command can find it and connect to it. */
export interface DaemonInfo {
  /** The working directory of the daemon, and of the commands that it serves. */
  folder: string;
  address: string;
  secret: string;
  /** See `installationFingerprint`. */
  installation: string;
}

/** A value that changes with this package, Node.js or `NODE_OPTIONS`. Any such change needs a new daemon. */
export function installationFingerprint(): string {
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

/** Yields the messages from a socket, until the connection closes or fails. It never throws. */
export async function* messagesFrom<Message>(socket: Socket): AsyncGenerator<Message> {
  const lines = createInterface({ input: socket, crlfDelay: Infinity });
  socket.on('error', () => undefined).once('close', () => lines.close());
  try {
    for await (const line of lines) yield JSON.parse(line) as Message;
  } catch {
    socket.destroy();
  }
}
