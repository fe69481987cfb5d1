import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import type { Message } from './protocol';

export function send(stream: Duplex, message: Message): void {
  stream.write(`${JSON.stringify(message)}\n`);
}

/** Hands over each line of JSON. A peer that sends anything else is cut off. */
export function receive(stream: Duplex, onMessage: (message: object) => void): void {
  stream.on('error', () => stream.destroy());
  const lines = createInterface({ input: stream }).on('error', () => stream.destroy());
  lines.on('line', (line) => {
    let message: unknown;
    try {
      message = JSON.parse(line);
    } catch {
      // Handled below, as no message at all.
    }
    if (typeof message !== 'object' || message === null) stream.destroy();
    else if (!stream.destroyed) onMessage(message);
  });
}
